//! Paths of the first few traces, as steps of a run.

use super::outline::{KeyMoment, OutlineStep, RunOutline, StoryContext};
use crate::logic::{JointLasso, Quantifier, Question};
use crate::reason::{InnerTuples, words};
use crate::{evidence::Tuple, model::kripke::Path};

/// Several loops may take longer than this to come round together. The page counts no further.
const LONGEST_RUN: usize = 1_000_000_000;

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
        (None, _) | (_, None) => format!("Now we have {}.", words::places(outer, &fixed)),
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
    OutlineStep { fixed, reached, caption, ..OutlineStep::default() }
}

/// The step at which the first few traces simply are somewhere.
pub fn plain_step(question: &Question, fixed: Tuple) -> OutlineStep {
    let places = question.traces.iter().zip(&fixed);
    let places = places
        .map(|(trace, &state)| format!("{} is at {}", trace.name, words::state(trace, state)));
    let caption = format!("{}.", words::list(&places.collect::<Vec<_>>(), "and"));
    OutlineStep { fixed, caption, ..OutlineStep::default() }
}

/// Lassos for the first few traces, walked together.
pub fn lasso_outline(
    context: &StoryContext,
    lassos: &[Path],
    key: Option<KeyMoment>,
) -> RunOutline {
    let joint = JointLasso::new(lassos, LONGEST_RUN);
    let outline = RunOutline {
        paths: lassos.to_vec(),
        length: joint.as_ref().map_or(LONGEST_RUN, |joint| joint.length),
        loop_start: joint.as_ref().map(|joint| joint.loop_start),
        is_cut_short: joint.is_none(),
        key,
        ..RunOutline::default()
    };
    context.fill(outline, |step| plain_step(context.question, Path::tuple_at(lassos, step)))
}
