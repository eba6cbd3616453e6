//! Examples to watch, for an answer that no single path shows: a few lassos of the outer block,
//! each with the reply that the complete procedure finds.

use crate::base::{Budget, Work};
use crate::engine::automata;
use crate::model::kripke::{Kripke, Path, StateId};
use crate::page::playback::runs::outline::{Effort, RunOutline, StoryContext};
use crate::page::playback::runs::paths::{is_fair, lasso_outline};
use crate::page::playback::story::ShownRun;

const MOST_SAMPLES: usize = 3;
const LONGEST_SAMPLE: usize = 24;
/// The verdict waits for the samples, so they get little work and memory.
const WORK: Work = 6_000_000;
const MEMORY_BYTES: usize = 32 << 20;

pub fn sample_runs(context: &StoryContext) -> Vec<ShownRun> {
    let question = context.question;
    let is_worth_it =
        context.effort != Effort::Sketch && context.is_drawn.iter().all(|&drawn| drawn);
    let mut samples: Vec<Vec<Path>> = Vec::new();
    for turn in (0..2 * MOST_SAMPLES).filter(|_| is_worth_it) {
        let traces = question.outer_block().iter().enumerate();
        let lassos = traces.map(|(index, trace)| wander(&trace.model, turn + index * (turn + 1)));
        let lassos: Option<Vec<Path>> = lassos.collect();
        samples.extend(lassos.filter(|lassos| !samples.contains(lassos)));
    }
    let budget = Budget::unlimited().with_work(WORK).with_memory(MEMORY_BYTES);
    let answered = |(index, mut lassos): (usize, Vec<Path>)| {
        let reply = automata::decide(question, &lassos, &budget).ok()?.lassos;
        lassos.extend(reply.unwrap_or_default());
        let label = format!("Example {}", index + 1);
        Some(context.run(RunOutline { label, ..lasso_outline(question, &lassos) }))
    };
    samples.into_iter().take(MOST_SAMPLES).enumerate().map_while(answered).collect()
}

/// A fair lasso that goes to new states while it can. The digits of `choices` settle its forks.
fn wander(model: &Kripke, mut choices: usize) -> Option<Path> {
    let mut states: Vec<StateId> = Vec::new();
    while states.len() < LONGEST_SAMPLE {
        let next = states.last().map_or(&model.initial[..], |&last| model.successors(last));
        let visits = |state: &StateId| states.iter().filter(|&seen| seen == state).count();
        let fewest = next.iter().map(visits).min()?;
        let closes =
            |&start: &usize| next.contains(&states[start]) && is_fair(model, &states[start..]);
        if let Some(start) = (0..states.len()).find(closes).filter(|_| fewest > 0) {
            return Some(Path { states, loop_start: Some(start) });
        }
        let rarest: Vec<StateId> = next.iter().copied().filter(|s| visits(s) == fewest).collect();
        states.push(rarest[choices % rarest.len()]);
        choices /= rarest.len();
    }
    None
}
