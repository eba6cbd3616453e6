//! The runs of witnesses that are paths of the outer block, against all that the inner can do.

use crate::evidence::{Refutation, Tuple};
use crate::model::kripke::Path;
use crate::page::playback::runs::outline::{KeyMoment, MOST_FRAMES, RunOutline, StoryContext};
use crate::page::playback::{runs::paths::step_against_inner, story::ShownRun};
use crate::reason::{InnerTuples, breakage, moves};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_ATTEMPTS: usize = 6;
const MOST_SEARCHED: usize = 2_000;

/// Walks paths of one shape with the inner block's reachable set, and a lasso until that repeats too.
fn follow(context: &StoryContext, paths: &[Path], label: String) -> RunOutline {
    let question = context.question;
    let mut replay = context.replay();
    let mut outline = RunOutline { label, ..RunOutline::default() };
    let mut seen = FxHashMap::default();
    let steps = if paths[0].loop_start.is_some() { MOST_FRAMES + 1 } else { paths[0].states.len() };
    for step in 0..steps.min(MOST_FRAMES + 1) {
        let fixed = Path::tuple_at(paths, step);
        let before = outline.entries.last().and_then(|entry| entry.reached.as_ref());
        let reached = replay.as_mut().and_then(|replay| replay.advance(before, &fixed));
        replay.take_if(|_| reached.is_none());
        if let Some(earlier) = seen.insert((paths[0].position(step), reached.clone()), step) {
            outline.loop_start = Some(earlier);
            break;
        }
        outline.entries.push(step_against_inner(question, fixed, reached));
    }
    outline
}

/// Where finite paths end, the reason has said why the body breaks, so the last frame does not.
pub fn witness_run(
    context: &StoryContext,
    paths: &[Path],
    key_step: Option<usize>,
    label: String,
) -> ShownRun {
    let mut run = keyed_run(context, paths, key_step, label);
    if paths[0].loop_start.is_none() && !run.is_cut_short {
        run.frames.last_mut().into_iter().for_each(|frame| frame.details.clear());
    }
    run
}

fn keyed_run(
    context: &StoryContext,
    paths: &[Path],
    key_step: Option<usize>,
    label: String,
) -> ShownRun {
    let mut outline = follow(context, paths, label);
    outline.key = key_step.and_then(|step| {
        let entry = outline.entries.get(step)?;
        let failed = entry.reached.as_ref().and_then(|it| it.failed.first());
        let part = failed.and_then(|it| {
            breakage::failing_part(context.question, &[&entry.fixed[..], it].concat())
        });
        Some(KeyMoment::collision(step, part))
    });
    context.run(outline)
}

/// The best attempt, and then some that end in other ways.
pub fn attempt_runs(
    context: &StoryContext,
    Refutation { depth, best_attempt }: &Refutation,
) -> Vec<ShownRun> {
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
