//! The stories of witnesses that are paths of the outer block, against a cloud of the inner one.

use super::{
    cloud::{Cloud, Referee, Tuple, moves},
    script::{Beat, MOST_FRAMES, Script, Stage},
    story::{Story, Telling},
    words,
};
use crate::{
    evidence::Refutation,
    logic::{Quantifier, Question, Trace},
    model::kripke::Path,
};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_ATTEMPTS: usize = 6;
const MOST_SEARCHED: usize = 2_000;

pub fn tuple_at(paths: &[Path], step: usize) -> Tuple {
    paths.iter().map(|path| path.state_at(step)).collect()
}

/// "s1 → s2, then s3 → s4 for ever".
pub fn describe_path(trace: &Trace, path: &Path) -> String {
    let route = |states: &[u32]| {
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
    each.collect::<Vec<_>>().join("; ")
}

pub fn clouded_beat(question: &Question, fixed: Tuple, cloud: Option<Cloud>) -> Beat {
    let (outer, inner) = question.traces.split_at(fixed.len());
    let place = format!("With {}", words::places(outer, &fixed));
    let other = words::side(inner);
    let caption = match (&cloud, inner.first().map(|trace| trace.quantifier)) {
        (Some(cloud), None) if cloud.alive.is_empty() => format!("{place}, the formula breaks."),
        (None, _) | (_, None) => format!("{place}."),
        (Some(cloud), Some(quantifier)) => {
            let mut alive: Vec<&Tuple> = cloud.alive.iter().map(|(tuple, _)| tuple).collect();
            alive.dedup();
            let failed: Vec<&Tuple> = cloud.failed.iter().collect();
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
    Beat { fixed, cloud, caption, foretold: None }
}

/// Walks paths of one shape with the exact cloud. A lasso is followed until the cloud repeats too.
fn follow(stage: &Stage, paths: &[Path], label: String) -> Script {
    let question = stage.question;
    let mut referee = Referee::new(stage);
    let mut script = Script { label, ..Script::default() };
    let mut seen = FxHashMap::default();
    let steps = if paths[0].loop_start.is_some() { MOST_FRAMES + 1 } else { paths[0].states.len() };
    for step in 0..steps.min(MOST_FRAMES + 1) {
        let fixed = tuple_at(paths, step);
        let before = script.beats.last().and_then(|beat| beat.cloud.as_ref());
        let cloud = referee.as_mut().and_then(|referee| referee.advance(before, &fixed));
        referee.take_if(|_| cloud.is_none());
        if let Some(earlier) = seen.insert((paths[0].position(step), cloud.clone()), step) {
            script.loop_start = Some(earlier);
            break;
        }
        script.beats.push(clouded_beat(question, fixed, cloud));
    }
    script
}

fn story(headline: String, technique: &str, telling: Telling, losers: &[Trace]) -> Story {
    let losing_side = Some(words::side(losers)).filter(|_| !losers.is_empty());
    Story { headline, technique: technique.into(), telling, losing_side, ..Story::default() }
}

pub fn tell_plan(stage: &Stage, lassos: &[Path], minimal: bool) -> Story {
    let question = stage.question;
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
    let runs = vec![stage.run(follow(stage, lassos, String::new()))];
    let technique = match inner {
        [] => "SIM_EA, with no ∀ trace to answer: a lasso.",
        _ => "SIM_EA: a lasso of the ∃ model, related to all that the ∀ model can reach.",
    };
    story(format!("a plan of {size}"), technique, Telling { paragraphs, runs }, inner)
}

pub fn tell_counterexample(stage: &Stage, paths: &[Path], minimal: bool) -> Story {
    let question = stage.question;
    let (outer, inner) = question.traces.split_at(paths.len());
    let (some, last) = (words::side(inner), paths[0].states.len() - 1);
    let (headline, ending) = if inner.is_empty() {
        (format!("broken at step {last}"), words::failure(question, &tuple_at(paths, last)))
    } else {
        let demand = words::demand(question);
        let ending = format!("no path of {some} is left on which {demand} holds");
        (format!("{some} cannot answer step {last}"), ending)
    };
    let mut paragraphs =
        vec![format!("{}. At step {last}, {ending}.", describe_paths(outer, paths))];
    paragraphs.extend(minimal.then(|| "No counterexample is shorter.".to_owned()));
    let mut runs = vec![stage.run(follow(stage, paths, String::new()))];
    let mut technique = "Unrolling: a finite path of the ∀ model that nothing matches.";
    if inner.is_empty() {
        technique = "Unrolling: finite paths on which the formula breaks.";
        // The first paragraph has said it.
        runs[0].frames.iter_mut().for_each(|frame| frame.details.clear());
    }
    story(headline, technique, Telling { paragraphs, runs }, inner)
}

pub fn tell_refutation(stage: &Stage, refutation: &Refutation) -> Story {
    let question = stage.question;
    let Refutation { depth, best_attempt, .. } = refutation;
    let (outer, inner) = question.traces.split_at(best_attempt.len());
    let (some, all, demand) = (words::side(outer), words::side(inner), words::demand(question));
    let mut attempts = vec![best_attempt.clone()];
    let ending = |paths: &[Path]| (paths[0].states.len(), tuple_at(paths, *depth));
    let others = defeated_attempts(stage).into_iter().rev();
    attempts.extend(
        others.filter(|other| ending(other) != ending(best_attempt)).take(MOST_ATTEMPTS - 1),
    );
    let paragraphs = vec![
        if inner.is_empty() {
            format!("Whichever way {some} may go, {demand} fails by step {depth}.")
        } else {
            format!("Whichever way {some} may go, {all} can make {demand} fail by step {depth}.")
        },
        format!(
            "In an attempt that lasts as long as any, {}.",
            describe_paths(outer, best_attempt)
        ),
    ];
    let run = |(index, paths): (usize, &Vec<Path>)| {
        stage.run(follow(stage, paths, format!("Attempt {}", index + 1)))
    };
    let runs = attempts.iter().enumerate().map(run).collect();
    let technique = "Unrolling: no path of the ∃ model stays compatible with all of the ∀ model.";
    story(
        format!("{some} cannot get past step {depth}"),
        technique,
        Telling { paragraphs, runs },
        outer,
    )
}

/// One attempt for each step and place at which an attempt can be defeated, shortest first.
fn defeated_attempts(stage: &Stage) -> Vec<Vec<Path>> {
    let mut defeated = Vec::new();
    let mut search = || {
        let mut referee = Referee::new(stage)?;
        let mut open: Vec<(Vec<Tuple>, Option<Cloud>)> = vec![(Vec::new(), None)];
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some((steps, cloud)) = open.get(next).cloned().filter(|_| next < MOST_SEARCHED) {
            next += 1;
            for outer in moves(referee.outer, steps.last().map(|last| &last[..]))? {
                if !seen.insert((steps.len(), outer.clone())) {
                    continue;
                }
                let cloud = referee.advance(cloud.as_ref(), &outer)?;
                let steps = [&steps[..], &[outer]].concat();
                if cloud.failed.is_empty() {
                    open.push((steps, Some(cloud)));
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

/// The path of each trace in a sequence of tuples.
pub fn paths_of(steps: &[Tuple], loop_start: Option<usize>) -> Vec<Path> {
    let path =
        |trace: usize| Path { states: steps.iter().map(|step| step[trace]).collect(), loop_start };
    (0..steps.first().map_or(0, Vec::len)).map(path).collect()
}
