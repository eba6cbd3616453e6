//! The story of a true ∀*∃* formula: a simulation, a prophecy, or the need to guess.

use super::guess::{NeedToGuess, need_to_guess};
use crate::base::{Idx, with_commas};
use crate::evidence::{Simulation, Tuple, VertexId};
use crate::page::playback::runs::outline::{Effort, MOST_FRAMES, RunOutline, StoryContext};
use crate::page::playback::runs::prophecy::{ProphecyView, step_at_pair};
use crate::page::playback::runs::tour::tours;
use crate::page::playback::story::{Explanation, Heading, MOST_RELATION_LINES, Relation};
use crate::page::playback::story::{ShownProphecy, Story};
use crate::page::playback::words;
use crate::{engine::Answer, logic::Question};
use std::collections::BTreeSet;

pub fn tell_simulation(context: &StoryContext, answer: &Answer, simulation: &Simulation) -> Story {
    let question = context.question;
    let view = ProphecyView::new(question, answer.prophecy.as_deref(), simulation);
    let (outer, inner) = question.split();
    let (all, some, upheld) = (words::side(outer), words::side(inner), words::upheld(question));
    let prophecy = answer.prophecy.as_deref().filter(|_| view.foretold(VertexId(0)).is_some());
    let prophecy =
        prophecy.map(|text| view.drawn.map_or_else(|| words::typeset_lookahead(text), Into::into));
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
                format!("{some} uses {} of {model}’s {states}{least}.", with_commas(used.len()))
            }
        });
        let is_shared = outer.iter().any(|other| other.model_name == trace.model_name);
        if context.is_drawn[outer.len()] && !is_shared {
            let idle = trace.model.graph.states().filter(|&state| !used.contains(&vec![state]));
            unused =
                idle.map(|state| (outer.len(), trace.model.state_name(state).into())).collect();
        }
    }
    let runs = tours(simulation, MOST_FRAMES).into_iter().enumerate().map(|(index, tour)| {
        context.run(RunOutline {
            label: format!("Run {}", index + 1),
            entries: tour
                .pairs
                .iter()
                .map(|&pair| step_at_pair(question, simulation, &view, pair))
                .collect(),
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
        explanation: Explanation { paragraphs, runs: runs.collect() },
        relation: relation(question, simulation, &view, used),
        unused,
        prophecy: prophecy.map(|name| ShownProphecy {
            name,
            product: view.product(),
            automaton: view.automaton(),
            without: tell_guess(context),
        }),
        losing_side: Some(all),
        ..Story::default()
    }
}

/// How the ∃ side fares when it may not look ahead. `None` if that cannot be worked out.
pub fn tell_guess(context: &StoryContext) -> Option<Explanation> {
    // Where a model is too large to draw, there would be little to see.
    let effort =
        if context.is_drawn.iter().all(|&drawn| drawn) { context.effort } else { Effort::Sketch };
    let mut replay = StoryContext { effort, ..*context }.replay()?;
    Some(match need_to_guess(&mut replay)? {
        NeedToGuess::None => {
            let some = words::side(replay.inner);
            let paragraph =
                format!("{some} can also answer move by move, with no prophecy at all.");
            Explanation { paragraphs: vec![paragraph], runs: Vec::new() }
        }
        NeedToGuess::Guess { explanation, outlines } => Explanation {
            paragraphs: vec![explanation],
            runs: outlines.into_iter().map(|outline| context.run(outline)).collect(),
        },
    })
}

fn relation(
    question: &Question,
    simulation: &Simulation,
    view: &ProphecyView,
    used: BTreeSet<&Tuple>,
) -> Option<Relation> {
    let (outer, inner) = question.split();
    let columns: Vec<Tuple> = match inner {
        [] => return None,
        [trace] if trace.model.state_count() <= 2 * used.len() + 4 => {
            trace.model.graph.states().map(|state| vec![state]).collect()
        }
        _ => used.into_iter().cloned().collect(),
    };
    let vertices = &simulation.outer.vertices;
    if vertices.len().max(columns.len()) > MOST_RELATION_LINES {
        return None;
    }
    let row = |id: VertexId| Heading {
        states: words::state_names(outer, &vertices[id].states),
        remark: view.foretold(id).and_then(|foretold| foretold.text),
        slot: None,
    };
    let cells = simulation
        .pairs
        .iter()
        .filter_map(|pair| Some((pair.vertex.index(), columns.binary_search(&pair.states).ok()?)));
    Some(Relation {
        rows: simulation.outer.moves.states().map(row).collect(),
        cells: cells.collect(),
        columns: (columns.iter())
            .map(|tuple| Heading {
                states: words::state_names(inner, tuple),
                remark: None,
                slot: None,
            })
            .collect(),
    })
}
