//! The story of a true ∀*∃* formula: a simulation, a prophecy, or the need to guess.

use super::{
    cloud::{Referee, Tuple},
    foresight::Seer,
    guess::{Need, need_to_guess},
    script::{Beat, Effort, MOST_FRAMES, Script, Stage},
    story::{Foresight, Heading, Relation, Story, Telling},
    tour::tours,
    words,
};
use crate::{engine::check::Answer, evidence::Simulation, logic::Question};
use std::collections::BTreeSet;

const MOST_RELATION_LINES: usize = 300;

/// The step at which the traces stand on this pair.
pub fn beat(question: &Question, simulation: &Simulation, seer: &Seer, pair: usize) -> Beat {
    let (outer, inner) = question.traces.split_at(seer.outer.len());
    let pair = &simulation.pairs[pair];
    let states = &simulation.arena.positions[pair.position as usize].states;
    let foretold = seer.foretold(pair.position);
    let mut caption = format!("With {}", words::places(outer, states));
    if let Some(text) = foretold.as_ref().and_then(|foretold| foretold.text.as_ref()) {
        caption += &format!(", foretelling {text}");
    }
    if inner.is_empty() {
        caption += ", nothing goes wrong.";
    } else {
        caption += &format!(
            ", {} can answer with {}.",
            words::side(inner),
            words::tuple(inner, &pair.states)
        );
    }
    Beat { fixed: [&states[..], &pair.states].concat(), cloud: None, caption, foretold }
}

pub fn tell_simulation(stage: &Stage, answer: &Answer, simulation: &Simulation) -> Story {
    let question = stage.question;
    let seer = Seer::new(question, answer, simulation);
    let (outer, inner) = question.traces.split_at(seer.outer.len());
    let (all, some, upheld) = (words::side(outer), words::side(inner), words::upheld(question));
    let prophecy = answer.prophecy.as_deref().filter(|_| seer.foretold(0).is_some());
    let prophecy =
        prophecy.map(|text| seer.drawn.map_or_else(|| words::typeset_lookahead(text), Into::into));
    let mut paragraphs = vec![match &prophecy {
        _ if inner.is_empty() => format!("Wherever {all} may go, {upheld}."),
        None => format!("Wherever {all} may go, {some} can answer at once, so that {upheld}."),
        Some(name) => format!(
            "Wherever {all} may go, {some} can answer so that {upheld}, if told a \
             little of the future: the prophecy {name}."
        ),
    }];
    let used: BTreeSet<&Tuple> = simulation.pairs.iter().map(|pair| &pair.states).collect();
    let mut unused = Vec::new();
    if let [trace] = inner {
        let (count, least) =
            (trace.model.state_count(), if answer.minimal { ", the fewest possible" } else { "" });
        let states = words::count(count, "state");
        let model = &trace.model_name;
        paragraphs.push(match (used.len() == count, answer.minimal) {
            (true, true) => format!("{some} needs every state of {model}."),
            _ => {
                format!("{some} uses {} of {model}’s {states}{least}.", words::grouped(used.len()))
            }
        });
        let is_shared = outer.iter().any(|other| other.model_name == trace.model_name);
        if stage.is_drawn[outer.len()] && !is_shared {
            let idle = trace.model.graph.states().filter(|&state| !used.contains(&vec![state]));
            unused =
                idle.map(|state| (outer.len(), trace.model.state_name(state).into())).collect();
        }
    }
    let runs = tours(simulation, MOST_FRAMES).into_iter().enumerate().map(|(index, tour)| {
        stage.run(Script {
            label: format!("Run {}", index + 1),
            beats: tour.pairs.iter().map(|&pair| beat(question, simulation, &seer, pair)).collect(),
            loop_start: tour.loop_start,
            is_cut_short: tour.loop_start.is_none(),
        })
    });
    Story {
        headline: match &prophecy {
            _ if inner.is_empty() => "on every path".into(),
            Some(name) if name.chars().count() <= 16 => format!("simulation with prophecy {name}"),
            Some(_) => "simulation with a prophecy".into(),
            None => format!("{some} can follow {all}"),
        },
        technique: match prophecy {
            Some(_) => "SIM_AE from the product of the ∀ model and the prophecy.".into(),
            None if inner.is_empty() => "SIM_AE, with no ∃ trace to choose: an invariant.".into(),
            None => "SIM_AE: a simulation from the ∀ model into the ∃ model.".into(),
        },
        telling: Telling { paragraphs, runs: runs.collect() },
        relation: relation(question, simulation, &seer, used),
        unused,
        foresight: prophecy.map(|name| Foresight {
            name,
            product: seer.product(),
            automaton: seer.automaton(),
            without: tell_guess(stage),
        }),
        losing_side: Some(all),
    }
}

/// How the ∃ side fares when it may not look ahead. `None` if that cannot be worked out.
pub fn tell_guess(stage: &Stage) -> Option<Telling> {
    // Where a model is too large to draw, there would be little to see.
    let effort =
        if stage.is_drawn.iter().all(|&drawn| drawn) { stage.effort } else { Effort::Sketch };
    let mut referee = Referee::new(&Stage { effort, ..*stage })?;
    Some(match need_to_guess(&mut referee)? {
        Need::None => {
            let some = words::side(referee.inner);
            let paragraph =
                format!("{some} can also answer move by move, with no prophecy at all.");
            Telling { paragraphs: vec![paragraph], runs: Vec::new() }
        }
        Need::Guess { explanation, scripts } => Telling {
            paragraphs: vec![explanation],
            runs: scripts.into_iter().map(|script| stage.run(script)).collect(),
        },
    })
}

fn relation(
    question: &Question,
    simulation: &Simulation,
    seer: &Seer,
    used: BTreeSet<&Tuple>,
) -> Option<Relation> {
    let (outer, inner) = question.traces.split_at(seer.outer.len());
    let columns: Vec<Tuple> = match inner {
        [] => return None,
        [trace] if trace.model.state_count() <= 2 * used.len() + 4 => {
            trace.model.graph.states().map(|state| vec![state]).collect()
        }
        _ => used.into_iter().cloned().collect(),
    };
    let positions = &simulation.arena.positions;
    if positions.len().max(columns.len()) > MOST_RELATION_LINES {
        return None;
    }
    let row = |id: u32| Heading {
        states: words::state_names(outer, &positions[id as usize].states),
        remark: seer.foretold(id).and_then(|foretold| foretold.text),
    };
    let cells = simulation.pairs.iter().filter_map(|pair| {
        Some((pair.position as usize, columns.binary_search(&pair.states).ok()?))
    });
    Some(Relation {
        rows: simulation.arena.moves.states().map(row).collect(),
        cells: cells.collect(),
        columns: (columns.iter())
            .map(|tuple| Heading { states: words::state_names(inner, tuple), remark: None })
            .collect(),
    })
}
