//! The stories of witnesses that are paths of the outer block, against all that the inner can do.

use crate::evidence::{Refutation, Tuple};
use crate::page::playback::runs::outline::{MOST_FRAMES, RunOutline, StoryContext};
use crate::page::playback::runs::paths::{describe_paths, paths_of, step_against_inner, tuple_at};
use crate::page::playback::runs::replay::{InnerTuples, moves};
use crate::page::playback::story::{Explanation, Story};
use crate::page::playback::words;
use crate::{logic::Trace, model::kripke::Path};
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
        let fixed = tuple_at(paths, step);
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

fn story(headline: String, technique: &str, explanation: Explanation, losers: &[Trace]) -> Story {
    let losing_side = Some(words::side(losers)).filter(|_| !losers.is_empty());
    Story { headline, technique: technique.into(), explanation, losing_side, ..Story::default() }
}

pub fn tell_plan(context: &StoryContext, lassos: &[Path], minimal: bool) -> Story {
    let question = context.question;
    let (outer, inner) = question.traces.split_at(lassos.len());
    let (some, all, upheld) = (words::side(outer), words::side(inner), words::upheld(question));
    let size = words::count(lassos[0].states.len(), "state");
    let paragraphs = vec![
        if inner.is_empty() {
            format!("There is a way for {some} on which {upheld}.")
        } else {
            format!("{some} can keep to one plan, and {upheld}, wherever {all} may go.")
        },
        format!(
            "{}. That is {size}{}.",
            describe_paths(outer, lassos),
            if minimal { ", the fewest possible" } else { "" }
        ),
    ];
    let runs = vec![context.run(follow(context, lassos, String::new()))];
    let technique = match inner {
        [] => "SIM_EA, with no ∀ trace to answer: a lasso.",
        _ => "SIM_EA: a lasso of the ∃ model, related to all that the ∀ model can reach.",
    };
    story(format!("a plan of {size}"), technique, Explanation { paragraphs, runs }, inner)
}

pub fn tell_counterexample(context: &StoryContext, paths: &[Path], minimal: bool) -> Story {
    let question = context.question;
    let (outer, inner) = question.traces.split_at(paths.len());
    let (some, last) = (words::side(inner), paths[0].states.len() - 1);
    let (headline, ending) = if inner.is_empty() {
        (format!("broken at step {last}"), words::failure(question, &tuple_at(paths, last)))
    } else {
        let requirement = words::requirement(question);
        let ending = format!("no path of {some} is left on which {requirement} holds");
        (format!("{some} cannot answer step {last}"), ending)
    };
    let mut paragraphs =
        vec![format!("{}. At step {last}, {ending}.", describe_paths(outer, paths))];
    paragraphs.extend(minimal.then(|| "No counterexample is shorter.".to_owned()));
    let mut runs = vec![context.run(follow(context, paths, String::new()))];
    let mut technique = "Unrolling: a finite path of the ∀ model that nothing matches.";
    if inner.is_empty() {
        technique = "Unrolling: finite paths on which the formula breaks.";
        // The first paragraph has said it.
        runs[0].frames.iter_mut().for_each(|frame| frame.details.clear());
    }
    story(headline, technique, Explanation { paragraphs, runs }, inner)
}

pub fn tell_refutation(context: &StoryContext, refutation: &Refutation) -> Story {
    let question = context.question;
    let Refutation { depth, best_attempt, .. } = refutation;
    let (outer, inner) = question.traces.split_at(best_attempt.len());
    let (some, all, requirement) =
        (words::side(outer), words::side(inner), words::requirement(question));
    let mut attempts = vec![best_attempt.clone()];
    let ending = |paths: &[Path]| (paths[0].states.len(), tuple_at(paths, *depth));
    let others = defeated_attempts(context).into_iter().rev();
    attempts.extend(
        others.filter(|other| ending(other) != ending(best_attempt)).take(MOST_ATTEMPTS - 1),
    );
    let paragraphs = vec![
        if inner.is_empty() {
            format!("Whichever way {some} may go, {requirement} fails by step {depth}.")
        } else {
            format!(
                "Whichever way {some} may go, {all} can make {requirement} fail by step {depth}."
            )
        },
        format!(
            "In an attempt that lasts as long as any, {}.",
            describe_paths(outer, best_attempt)
        ),
    ];
    let run = |(index, paths): (usize, &Vec<Path>)| {
        context.run(follow(context, paths, format!("Attempt {}", index + 1)))
    };
    let runs = attempts.iter().enumerate().map(run).collect();
    let technique = "Unrolling: no path of the ∃ model stays compatible with all of the ∀ model.";
    story(
        format!("{some} cannot get past step {depth}"),
        technique,
        Explanation { paragraphs, runs },
        outer,
    )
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
                    defeated.push(paths_of(&steps, None));
                }
            }
        }
        Some(())
    };
    search();
    defeated
}
