//! Picks the story for an answer: its reason, and the runs that go with its evidence.

use super::paths::{attempt_runs, witness_run};
use super::simulation::{show_replies, tell_guess, tour_runs};
use crate::engine::{Answer, Decider, Method, Verdict};
use crate::evidence::{Evidence, Simulation};
use crate::logic::{Quantifier, Question, Timing};
use crate::page::playback::runs::outline::{Effort, KeyMoment, RunOutline, StoryContext};
use crate::page::playback::runs::paths::lasso_outline;
use crate::page::playback::runs::prophecy::{ProphecyView, step_at_pair};
use crate::page::playback::{Explanation, ShownRun, Story};
use crate::reason::{
    Example, Landmark, REASON_WORK, Reason, explain, fails_only_by_timing, replies_of, words,
};
use std::rc::Rc;

pub fn tell(context: &StoryContext, answer: &Answer) -> Story {
    if answer.verdict == Verdict::Unknown {
        return tell_unknown(answer);
    }
    let (question, evidence) = (context.question, &answer.evidence);
    let work = if context.effort == Effort::Sketch { context.effort.work() } else { REASON_WORK };
    let Reason { headline, mut paragraphs, examples, landmarks, key_step } =
        explain(question, answer, work);
    let replies = replies_of(question, evidence);
    let view = replies
        .as_deref()
        .map(|it| (it, ProphecyView::new(question, answer.prophecy.as_deref(), it)));
    let mut runs = match evidence {
        Evidence::Simulation(_) => {
            view.iter().flat_map(|(it, view)| tour_runs(context, it, view)).collect()
        }
        Evidence::Plan(_) | Evidence::Counterexample(_) => {
            vec![witness_run(context, evidence.outer_paths(), key_step, String::new())]
        }
        Evidence::Refutation(refutation) => attempt_runs(context, refutation),
        _ => Vec::from_iter(
            examples.into_iter().map(|it| example_run(context, it, view.as_ref(), key_step)),
        ),
    };
    // The ways that succeed have come first. These show why no simulation could find them.
    if let Some(guess) = matches!(evidence, Evidence::Invariant(_))
        .then(|| tell_guess(context))
        .flatten()
        .filter(|it| !it.runs.is_empty())
    {
        paragraphs.extend(
            guess
                .paragraphs
                .iter()
                .map(|it| format!("Without looking ahead, this would happen. {it}")),
        );
        runs.extend(guess.runs);
    }
    let landmark = |Landmark { trace, from, state }| {
        let name = |state| question.traces[trace].model.state_name(state).into_owned();
        (trace, from.map(name), name(state))
    };
    let loser = words::block_at(question, loser_of(question, answer));
    let story = Story {
        headline,
        explanation: Explanation { paragraphs, runs },
        technique: technique(question, answer),
        decider: answer.decider,
        is_checked: answer.is_checked,
        landmarks: landmarks.into_iter().map(landmark).collect(),
        losing_side: match loser {
            _ if !is_playable(question, answer) => None,
            [] => loses_the_timing(question, answer).then(|| "the timekeeper".into()),
            _ => Some(words::side(loser)),
        },
        fails_only_by_timing: answer.verdict == Verdict::Violated
            && context.effort == Effort::Story
            && fails_only_by_timing(question, REASON_WORK),
        ..Story::default()
    };
    match &view {
        Some((replies, view)) => {
            show_replies(context, replies, view, matches!(evidence, Evidence::Simulation(_)), story)
        }
        None => story,
    }
}

pub fn tell_unknown(answer: &Answer) -> Story {
    let reason = answer.reason.as_deref().unwrap_or("no reason was given");
    let paragraphs = vec![format!("There is no verdict: {reason}.")];
    let explanation = Explanation { paragraphs, runs: Vec::new() };
    let needs_another_engine = answer.needs_another_engine;
    Story { headline: reason.into(), explanation, needs_another_engine, ..Story::default() }
}

/// The first trace of the outermost block that the verdict goes against.
pub fn loser_of(question: &Question, answer: &Answer) -> usize {
    let wins =
        (question.outer_quantifier() == Quantifier::Exists) == (answer.verdict == Verdict::Holds);
    if wins { question.outer_block().len() } else { 0 }
}

/// A game needs all the moves of the losing side, and answers to them that need no search of a large model.
pub fn is_playable(question: &Question, answer: &Answer) -> bool {
    !question.has_submodels() || !matches!(answer.evidence, Evidence::Symbolic(_))
}

/// Whether the side that stretches the traces is the one that the verdict goes against.
pub fn loses_the_timing(question: &Question, answer: &Answer) -> bool {
    question.stutters()
        && (question.timing == Timing::UpToStuttering) != (answer.verdict == Verdict::Holds)
}

fn example_run(
    context: &StoryContext,
    example: Example,
    view: Option<&(&Simulation, ProphecyView)>,
    key_step: Option<usize>,
) -> Rc<ShownRun> {
    let Example { label, lassos, pairs, blame } = example;
    let key = blame.as_ref().map(KeyMoment::from).or(key_step.map(KeyMoment::at));
    let mut outline = RunOutline { label, ..lasso_outline(context, &lassos, key) };
    for (entry, &pair) in outline.entries.iter_mut().zip(pairs.iter().skip(outline.first_step)) {
        if let Some((replies, view)) = view {
            *entry = step_at_pair(context.question, replies, view, pair);
        }
    }
    context.run(outline)
}

/// Where the evidence came from, in the paper's terms, and whether it was checked.
fn technique(question: &Question, answer: &Answer) -> String {
    let has_inner = question.blocks().count() > 1;
    let source = match (&answer.evidence, answer.method) {
        _ if answer.decider == Some(Decider::BoundedSearch) => {
            "A bounded search with SAT, on the models’ circuits."
        }
        _ if answer.decider == Some(Decider::Induction) => {
            "Induction with SAT, on the models’ circuits."
        }
        _ if answer.decider == Some(Decider::DecisionDiagrams) => {
            "Fixed points on binary decision diagrams."
        }
        _ if answer.decider == Some(Decider::RefutedGuesses) => {
            "Lassos were guessed with SAT, until one had no reply."
        }
        (Evidence::Symbolic(_), _) => "Unrolling, on the circuit of the ∃ model.",
        (Evidence::Simulation(_), Some(Method::SimAeProphecy)) => {
            "SIM_AE from the product of the ∀ model and the prophecy."
        }
        (Evidence::Simulation(_), _) if has_inner => {
            "SIM_AE: a simulation from the ∀ model into the ∃ model."
        }
        (Evidence::Simulation(_), _) => "SIM_AE, with no ∃ trace to choose: an invariant.",
        (_, Some(Method::SimEa)) if has_inner => {
            "SIM_EA: a lasso of the ∃ model, related to all that the ∀ model can reach."
        }
        (_, Some(Method::SimEa)) => "SIM_EA, with no ∀ trace to answer: a lasso.",
        (Evidence::Refutation(_), Some(Method::Unrolling)) => {
            "Unrolling: no path of the ∃ model stays compatible with all of the ∀ model."
        }
        (_, Some(Method::Unrolling)) if has_inner => {
            "Unrolling: a finite path of the ∀ model that nothing matches."
        }
        (_, Some(Method::Unrolling)) => "Unrolling: finite paths on which the formula breaks.",
        (Evidence::Stuttering(_), _) => {
            "The complete procedure, on the models with their silent steps collapsed."
        }
        _ if answer.decider == Some(Decider::SubsetConstruction) => {
            "A subset construction, with no SAT solver."
        }
        _ => "The complete procedure, on automata.",
    };
    let checked = match &answer.evidence {
        _ if !answer.is_checked => "No separate checker has confirmed this verdict.",
        other if question.has_submodels() && !other.outer_paths().is_empty() => {
            "It is checked, and replayed on the model’s text."
        }
        Evidence::Symbolic(_) => "A SAT solver has checked its invariant.",
        other if other.strategy().is_some() => "Its strategy is checked.",
        Evidence::Proof(_) | Evidence::Invariant(_) => "Its invariant is checked.",
        _ => "It is checked.",
    };
    format!("{source} {checked}")
}
