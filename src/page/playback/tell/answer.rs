//! Picks the story for an answer, and tells those of the complete procedure.

use super::paths::{tell_counterexample, tell_plan, tell_refutation};
use super::samples::sample_runs;
use super::simulation::{tell_guess, tell_simulation};
use crate::engine::{Answer, Method, Verdict};
use crate::evidence::{Absence, Evidence};
use crate::page::playback::runs::outline::StoryContext;
use crate::page::playback::runs::paths::{block_at, describe_paths, lasso_outline};
use crate::page::playback::story::{Explanation, Story};
use crate::page::playback::words;
use crate::{logic::Quantifier, model::kripke::Path};

pub fn tell(context: &StoryContext, answer: &Answer) -> Story {
    let holds = answer.verdict == Verdict::Holds;
    let story = match &answer.evidence {
        Evidence::Simulation(simulation) => tell_simulation(context, answer, simulation),
        Evidence::Plan(plan) => tell_plan(context, &plan.lassos, answer.minimal),
        Evidence::Counterexample(paths) => tell_counterexample(context, paths, answer.minimal),
        Evidence::Refutation(refutation) => tell_refutation(context, refutation),
        Evidence::Lassos(lassos) => tell_lassos(context, lassos, holds),
        Evidence::Proof(proof) if !proof.lassos.is_empty() => {
            tell_lassos(context, &proof.lassos, holds)
        }
        Evidence::Proof(_)
        | Evidence::Invariant(_)
        | Evidence::None(Absence::AllTracesRuledOut) => tell_without_witness(context, holds),
        Evidence::None(Absence::NoVerdict) => {
            return tell_unknown(answer);
        }
    };
    let story = Story { decider: answer.decider, ..story };
    let technique = match &answer.evidence {
        _ if answer.method != Some(Method::Automata) => return story,
        Evidence::Lassos(_) => "The complete procedure, on automata.",
        Evidence::None(_) => {
            "The complete procedure, on automata. No separate checker has confirmed this verdict."
        }
        _ => "A subset construction, with no SAT solver.",
    };
    Story { technique: technique.into(), ..story }
}

pub fn tell_unknown(answer: &Answer) -> Story {
    let reason = answer.reason.as_deref().unwrap_or("no reason was given");
    let paragraphs = vec![format!("There is no verdict: {reason}.")];
    let explanation = Explanation { paragraphs, runs: Vec::new() };
    let needs_another_engine = answer.needs_another_engine;
    Story { headline: reason.into(), explanation, needs_another_engine, ..Story::default() }
}

fn tell_lassos(context: &StoryContext, lassos: &[Path], holds: bool) -> Story {
    let question = context.question;
    let (outer, rest) = question.traces.split_at(lassos.len());
    let opponent = block_at(question, lassos.len());
    let (them, outcome) = (words::side(opponent), if holds { "true" } else { "false" });
    let consequence = match (rest.len(), holds) {
        (0, _) => format!("The rows below show the formula coming out {outcome} at step 0."),
        (count, true) if count == opponent.len() => {
            format!("Then the formula is true, wherever {them} may go.")
        }
        (count, false) if count == opponent.len() => {
            format!("Then no path of {them} makes the formula true.")
        }
        _ => format!("Then the rest of the formula is {outcome}, whichever path {them} may take."),
    };
    let paragraphs = vec![format!("{}.", describe_paths(outer, lassos)), consequence];
    Story {
        headline: format!(
            "{} for {}",
            if holds { "a witness" } else { "a counterexample" },
            words::side(outer)
        ),
        explanation: Explanation {
            paragraphs,
            runs: vec![context.run(lasso_outline(question, lassos))],
        },

        losing_side: Some(them).filter(|_| !rest.is_empty()),
        ..Story::default()
    }
}

fn tell_without_witness(context: &StoryContext, holds: bool) -> Story {
    let question = context.question;
    let outer = question.outer_block();
    let (me, them) = (words::side(outer), words::side(block_at(question, outer.len())));
    let claim = match (them.is_empty(), holds) {
        (true, true) => format!("The formula is true however {me} may go."),
        (true, false) => format!("No way for {me} to go makes the formula true."),
        (false, true) => format!("For each whole path of {me}, {them} can find a path that fits."),
        (false, false) => {
            format!("For each whole path of {me}, {them} can find a path that defeats it.")
        }
    };
    let mut explanation = Explanation { paragraphs: vec![claim], runs: Vec::new() };
    let is_forall_exists =
        outer[0].quantifier == Quantifier::Forall && question.blocks().count() == 2;
    let is_fair = question.traces.iter().any(|trace| !trace.model.fairness.is_empty());
    if is_forall_exists
        && !is_fair
        && let Some(guess) = tell_guess(context)
    {
        explanation.paragraphs.extend(guess.paragraphs);
        explanation.runs = guess.runs;
    }
    let mut advice = "Play";
    if explanation.runs.is_empty() {
        explanation.runs = sample_runs(context);
        if !explanation.runs.is_empty() {
            advice = "What you see are examples. Play";
        }
    }
    explanation.paragraphs.push(format!(
    "That is about all paths at once, so no single path can show it. {advice} {me} to try any path."
));
    Story {
        headline: format!("for every path of {me}"),
        explanation,

        losing_side: Some(me),
        ..Story::default()
    }
}
