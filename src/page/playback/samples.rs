//! Examples to watch, for an answer that has no finite witness: a few lassos of the outer block,
//! each with the reply that the complete procedure finds.

use super::{
    script::{Effort, Script, Stage},
    story::Run,
    tell::lasso_script,
};
use crate::{
    base::budget::Budget,
    engine::automata,
    model::kripke::{Kripke, Path, StateId},
};
use std::time::Duration;

const MOST_SAMPLES: usize = 3;
const LONGEST_SAMPLE: usize = 24;
/// The verdict waits for the samples, so they get little time and memory.
const PATIENCE: Duration = Duration::from_millis(250);
const MEMORY_BYTES: usize = 32 << 20;

pub fn sample_runs(stage: &Stage) -> Vec<Run> {
    let question = stage.question;
    let is_worth_it = stage.effort != Effort::Sketch && stage.is_drawn.iter().all(|&drawn| drawn);
    let mut samples: Vec<Vec<Path>> = Vec::new();
    for turn in (0..2 * MOST_SAMPLES).filter(|_| is_worth_it) {
        let traces = question.outer_block().iter().enumerate();
        let lassos = traces.map(|(index, trace)| wander(&trace.model, turn + index * (turn + 1)));
        let lassos: Option<Vec<Path>> = lassos.collect();
        samples.extend(lassos.filter(|lassos| !samples.contains(lassos)));
    }
    let budget = Budget::new(PATIENCE, MEMORY_BYTES, |_| {});
    let answered = |(index, mut lassos): (usize, Vec<Path>)| {
        let reply = automata::decide_with_fixed(question, &lassos, &budget).ok()?.lassos;
        lassos.extend(reply.unwrap_or_default());
        let label = format!("Example {}", index + 1);
        Some(stage.run(Script { label, ..lasso_script(question, &lassos) }))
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

pub fn is_fair(model: &Kripke, lap: &[StateId]) -> bool {
    model.fairness.iter().all(|set| lap.iter().any(|&state| set[state as usize]))
}
