//! Paths of the outer block, as tuples, as words, and as steps of a run.

use super::outline::{MOST_FRAMES, OutlineStep, RunOutline};
use super::replay::InnerTuples;
use crate::logic::{JointLasso, Quantifier, Question, Trace};
use crate::model::kripke::{Kripke, Path, StateId};
use crate::{base::joined, evidence::Tuple, page::playback::words};

pub fn tuple_at(paths: &[Path], step: usize) -> Tuple {
    paths.iter().map(|path| path.state_at(step)).collect()
}

/// "s1 → s2, then s3 → s4 for ever".
pub fn describe_path(trace: &Trace, path: &Path) -> String {
    let route = |states: &[StateId]| {
        words::route(states.iter().map(|&state| trace.model.state_name(state).into()).collect())
    };
    match path.split() {
        (prefix, []) => route(prefix),
        ([], lap) => format!("{} for ever", route(lap)),
        (prefix, lap) => format!("{}, then {} for ever", route(prefix), route(lap)),
    }
}

/// "A goes s1 → s2; B goes q1 → q2".
pub fn describe_paths(traces: &[Trace], paths: &[Path]) -> String {
    let each = traces.iter().zip(paths);
    let each =
        each.map(|(trace, path)| format!("{} goes {}", trace.name, describe_path(trace, path)));
    joined(each, "; ")
}

pub fn step_against_inner(
    question: &Question,
    fixed: Tuple,
    reached: Option<InnerTuples>,
) -> OutlineStep {
    let (outer, inner) = question.traces.split_at(fixed.len());
    let place = format!("With {}", words::places(outer, &fixed));
    let other = words::side(inner);
    let caption = match (&reached, inner.first().map(|trace| trace.quantifier)) {
        (Some(reached), None) if reached.alive.is_empty() => {
            format!("{place}, the formula breaks.")
        }
        (None, _) | (_, None) => format!("{place}."),
        (Some(reached), Some(quantifier)) => {
            let mut alive: Vec<&Tuple> = reached.alive.iter().map(|(tuple, _)| tuple).collect();
            alive.dedup();
            let failed: Vec<&Tuple> = reached.failed.iter().collect();
            let either = |tuples: &[&Tuple]| {
                words::list_of(tuples, |tuple| words::tuple(inner, tuple), "or")
            };
            match (quantifier, either(&alive)) {
                (Quantifier::Exists, _) if alive.is_empty() => {
                    format!("{place}, {other} has no answer left.")
                }
                (Quantifier::Exists, alive) => format!("{place}, {other} can still be at {alive}."),
                (_, alive) if failed.is_empty() => {
                    format!("{place}, all is well with {other} at {alive}.")
                }
                _ => format!("{place}, {other} can break the formula from {}.", either(&failed)),
            }
        }
    };
    OutlineStep { fixed, reached, caption, foretold: None }
}

/// The path of each trace in a sequence of tuples.
pub fn paths_of(steps: &[Tuple], loop_start: Option<usize>) -> Vec<Path> {
    let path =
        |trace: usize| Path { states: steps.iter().map(|step| step[trace]).collect(), loop_start };
    (0..steps.first().map_or(0, Vec::len)).map(path).collect()
}

/// The block of quantifiers that starts at trace `first`. Empty past the last.
pub fn block_at(question: &Question, first: usize) -> &[Trace] {
    let mut blocks = question.traces[first..].chunk_by(|a, b| a.quantifier == b.quantifier);
    blocks.next().unwrap_or_default()
}

/// Lassos for the first few traces, walked together.
pub fn lasso_outline(question: &Question, lassos: &[Path]) -> RunOutline {
    let joint = JointLasso::new(lassos, MOST_FRAMES);
    let entry = |step| {
        let fixed = tuple_at(lassos, step);
        let places = question.traces.iter().zip(&fixed);
        let places = places.map(|(trace, &state)| {
            format!("{} is at {}", trace.name, trace.model.state_name(state))
        });
        let caption = format!("{}.", words::list(&places.collect::<Vec<_>>(), "and"));
        OutlineStep { fixed, caption, ..OutlineStep::default() }
    };
    RunOutline {
        label: String::new(),
        entries: (0..joint.as_ref().map_or(MOST_FRAMES, |joint| joint.length)).map(entry).collect(),
        loop_start: joint.as_ref().map(|joint| joint.loop_start),
        is_cut_short: joint.is_none(),
    }
}

pub fn is_fair(model: &Kripke, lap: &[StateId]) -> bool {
    model.fairness.iter().all(|set| lap.iter().any(|&state| set[state as usize]))
}
