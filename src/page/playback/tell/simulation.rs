//! What the page shows of a winner who answers move by move: runs, the relation, the prophecy, and
//! the need to guess without it.

use super::guess::{NeedToGuess, need_to_guess};
use crate::base::Idx;
use crate::evidence::{Simulation, Tuple, VertexId};
use crate::model::kripke::Path;
use crate::page::playback::runs::outline::{Effort, RunOutline, StoryContext};
use crate::page::playback::runs::prophecy::{ProphecyView, step_at_pair};
use crate::page::playback::runs::tour::{Tour, tours};
use crate::page::playback::story::{Explanation, Heading, MOST_RELATION_LINES, Relation};
use crate::page::playback::{ShownProphecy, ShownRun, Story};
use crate::reason::words;
use std::{collections::BTreeSet, rc::Rc};

/// Adds what the page draws of the winner's replies. Only a simulation is a relation.
pub fn show_replies(
    context: &StoryContext,
    replies: &Simulation,
    view: &ProphecyView,
    is_simulation: bool,
    mut story: Story,
) -> Story {
    let question = context.question;
    story.prophecy = view.words.name.clone().map(|name| ShownProphecy {
        name,
        product: view.product(),
        automaton: view.automaton(),
        without: (question.is_forall_exists() && words::fair(question.split().1).is_empty())
            .then(|| tell_guess(context))
            .flatten(),
    });
    if !is_simulation {
        return story;
    }
    let (outer, inner) = question.split();
    let used: BTreeSet<&Tuple> = replies.pairs.iter().map(|pair| &pair.states).collect();
    if let [trace] = inner
        && context.is_drawn[outer.len()]
        && outer.iter().all(|other| other.model_name != trace.model_name)
    {
        let idle = trace.model.graph.states().filter(|&state| !used.contains(&vec![state]));
        story.unused =
            idle.map(|state| (outer.len(), trace.model.state_name(state).into())).collect();
    }
    Story { relation: relation(context, replies, view, used), ..story }
}

pub fn tour_runs(
    context: &StoryContext,
    simulation: &Simulation,
    view: &ProphecyView,
) -> Vec<Rc<ShownRun>> {
    let run = |(number, tour): (usize, Tour)| {
        let steps = Vec::from_iter(tour.pairs.iter().map(|&pair| simulation.states_at(pair)));
        let outline = RunOutline {
            label: format!("Run {number}"),
            paths: Path::of_each_trace(&steps, tour.loop_start),
            length: steps.len(),
            loop_start: tour.loop_start,
            is_cut_short: tour.loop_start.is_none(),
            ..RunOutline::default()
        };
        let entry =
            |step: usize| step_at_pair(context.question, simulation, view, tour.pairs[step]);
        context.run(context.fill(outline, entry))
    };
    (1..).zip(tours(simulation)).map(run).collect()
}

/// How the ∃ side fares when it may not look ahead. `None` if that cannot be worked out.
pub fn tell_guess(context: &StoryContext) -> Option<Explanation> {
    if context.question.has_submodels() {
        return None;
    }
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
        NeedToGuess::Guess { explanation, guesses } => {
            let run = |(label, steps): (String, Vec<_>)| {
                context.run(RunOutline { label, ..context.outline(&steps, None, None) })
            };
            Explanation {
                paragraphs: vec![context.valuations.annotate_fully(&explanation)],
                runs: guesses.into_iter().map(run).collect(),
            }
        }
    })
}

fn relation(
    context: &StoryContext,
    simulation: &Simulation,
    view: &ProphecyView,
    used: BTreeSet<&Tuple>,
) -> Option<Relation> {
    let (outer, inner) = context.question.split();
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
        remark: view.foretold(id).and_then(|foretold| foretold.text),
        ..Heading::new(context.valuations, 0, &vertices[id].states)
    };
    let cells = simulation
        .pairs
        .iter()
        .filter_map(|pair| Some((pair.vertex.index(), columns.binary_search(&pair.states).ok()?)));
    Some(Relation {
        rows: simulation.outer.moves.states().map(row).collect(),
        cells: cells.collect(),
        columns: (columns.iter())
            .map(|tuple| Heading::new(context.valuations, outer.len(), tuple))
            .collect(),
    })
}
