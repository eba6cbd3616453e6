//! The runs of witnesses that are paths of the outer block, against all that the inner can do.

use crate::evidence::{Refutation, Tuple};
use crate::model::kripke::Path;
use crate::page::playback::runs::outline::{KeyMoment, RunOutline, StoryContext};
use crate::page::playback::{run::ShownRun, runs::paths::step_against_inner};
use crate::reason::{InnerTuples, breakage, moves};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const MOST_ATTEMPTS: usize = 6;
const MOST_SEARCHED: usize = 2_000;

/// Walks paths of one shape with the inner block's reachable set, and a lasso until that repeats too.
/// The sets stop where the work allowed for them ends.
fn follow(context: &StoryContext, paths: &[Path]) -> (RunOutline, Vec<InnerTuples>) {
    let (shape, mut sets) = (&paths[0], Vec::<InnerTuples>::new());
    let mut replay = context.replay_of(shape.states.len());
    let (mut seen, mut repeated) = (FxHashMap::default(), None);
    for step in (0..).take_while(|&step| shape.loop_start.is_some() || step < shape.states.len()) {
        let fixed = Path::tuple_at(paths, step);
        let Some(reached) = replay.as_mut().and_then(|it| it.advance(sets.last(), &fixed)) else {
            break;
        };
        if shape.loop_start.is_some_and(|start| start <= step) {
            repeated = seen.insert((shape.position(step), reached.clone()), step);
        }
        if repeated.is_some() {
            break;
        }
        sets.push(reached);
    }
    let (length, loop_start) = match (shape.loop_start, repeated) {
        (_, Some(start)) => (sets.len(), Some(start)),
        (Some(own), _) => (own.max(sets.len()) + shape.split().1.len(), Some(own.max(sets.len()))),
        (None, _) => (shape.states.len(), None),
    };
    (RunOutline { paths: paths.to_vec(), length, loop_start, ..RunOutline::default() }, sets)
}

/// Where finite paths end, the reason has said why the body breaks, so the last frame does not.
pub fn witness_run(
    context: &StoryContext,
    paths: &[Path],
    key_step: Option<usize>,
    label: String,
) -> Rc<ShownRun> {
    let mut run = keyed_run(context, paths, key_step, label);
    if paths[0].loop_start.is_none() && run.stretch().end == run.length {
        Rc::make_mut(&mut run).frames.last_mut().into_iter().for_each(|it| it.details.clear());
    }
    run
}

fn keyed_run(
    context: &StoryContext,
    paths: &[Path],
    key_step: Option<usize>,
    label: String,
) -> Rc<ShownRun> {
    let (question, (outline, sets)) = (context.question, follow(context, paths));
    let key = key_step.map(|step| {
        // With no inner block, finite paths break the body even if they were too long to follow.
        let is_whole = paths.len() == question.traces.len() && paths[0].loop_start.is_none();
        let failed = sets.get(step).and_then(|it| it.failed.first().cloned());
        let part = failed.or(is_whole.then(Vec::new)).and_then(|inner| {
            breakage::failing_part(question, &[Path::tuple_at(paths, step), inner].concat())
        });
        KeyMoment::collision(step, part)
    });
    context.run(context.fill(RunOutline { label, key, ..outline }, |step| {
        step_against_inner(question, Path::tuple_at(paths, step), sets.get(step).cloned())
    }))
}

/// The best attempt, and then some that end in other ways.
pub fn attempt_runs(
    context: &StoryContext,
    Refutation { depth, best_attempt }: &Refutation,
) -> Vec<Rc<ShownRun>> {
    let ending = |paths: &[Path]| (paths[0].states.len(), Path::tuple_at(paths, *depth));
    let others = defeated_attempts(context)
        .into_iter()
        .rev()
        .filter(|it| ending(it) != ending(best_attempt));
    let run = |(number, paths): (usize, Vec<Path>)| {
        keyed_run(context, &paths, Some(paths[0].states.len() - 1), format!("Attempt {number}"))
    };
    let best = witness_run(context, best_attempt, Some(*depth), "Attempt 1".into());
    [best].into_iter().chain((2..=MOST_ATTEMPTS).zip(others).map(run)).collect()
}

/// One attempt for each step and place at which an attempt can be defeated, shortest first.
fn defeated_attempts(context: &StoryContext) -> Vec<Vec<Path>> {
    let mut defeated = Vec::new();
    let mut search = || {
        let mut replay = context.replay()?;
        let mut open: Vec<(Vec<Tuple>, Option<InnerTuples>)> = vec![(Vec::new(), None)];
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some((steps, reached)) = open.get(next).cloned().filter(|_| next < MOST_SEARCHED)
        {
            next += 1;
            for outer in moves(replay.outer, steps.last().map(|last| &last[..]))? {
                if !seen.insert((steps.len(), outer.clone())) {
                    continue;
                }
                let reached = replay.advance(reached.as_ref(), &outer)?;
                let steps = [&steps[..], &[outer]].concat();
                if reached.failed.is_empty() {
                    open.push((steps, Some(reached)));
                } else {
                    defeated.push(Path::of_each_trace(&steps, None));
                }
            }
        }
        Some(())
    };
    search();
    defeated
}
