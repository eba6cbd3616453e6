//! Picks the story for an answer, and tells those of the complete procedure.

use super::{
    samples::sample_runs,
    script::{Beat, MOST_FRAMES, Script, Stage},
    story::{Story, Telling},
    tell_paths::{describe_paths, tell_counterexample, tell_plan, tell_refutation, tuple_at},
    tell_simulation::{tell_guess, tell_simulation},
    words,
};
use crate::{
    engine::check::{Answer, Verdict},
    evidence::Witness,
    logic::{JointLasso, Quantifier, Question, Trace},
    model::kripke::Path,
};

const COMPLETE_PROCEDURE: &str = "The complete procedure, on automata.";

pub fn tell(stage: &Stage, answer: &Answer) -> Story {
    let holds = answer.verdict == Verdict::Holds;
    match &answer.witness {
        Some(Witness::Simulation(simulation)) => tell_simulation(stage, answer, simulation),
        Some(Witness::Plan(plan)) => tell_plan(stage, &plan.lassos, answer.minimal),
        Some(Witness::Counterexample(paths)) => tell_counterexample(stage, paths, answer.minimal),
        Some(Witness::Refutation(refutation)) => tell_refutation(stage, refutation),
        Some(Witness::Lassos(lassos)) => tell_lassos(stage, lassos, holds),
        None if answer.verdict == Verdict::Unknown => {
            tell_unknown(answer.reason.as_deref().unwrap_or("no reason was given"))
        }
        None => tell_without_witness(stage, holds),
    }
}

pub fn tell_unknown(reason: &str) -> Story {
    let paragraphs = vec![format!("There is no verdict: {reason}.")];
    let telling = Telling { paragraphs, runs: Vec::new() };
    Story { headline: reason.into(), telling, ..Story::default() }
}

/// The block of quantifiers that starts at trace `first`. Empty past the last.
pub fn block_at(question: &Question, first: usize) -> &[Trace] {
    let mut blocks = question.traces[first..].chunk_by(|a, b| a.quantifier == b.quantifier);
    blocks.next().unwrap_or_default()
}

/// Lassos for the first few traces, walked together.
pub fn lasso_script(question: &Question, lassos: &[Path]) -> Script {
    let joint = JointLasso::new(lassos, MOST_FRAMES);
    let beat = |step| {
        let fixed = tuple_at(lassos, step);
        let places = question.traces.iter().zip(&fixed);
        let places = places.map(|(trace, &state)| {
            format!("{} is at {}", trace.name, trace.model.state_name(state))
        });
        let caption = format!("{}.", words::list(&places.collect::<Vec<_>>(), "and"));
        Beat { fixed, caption, ..Beat::default() }
    };
    Script {
        label: String::new(),
        beats: (0..joint.as_ref().map_or(MOST_FRAMES, |joint| joint.length)).map(beat).collect(),
        loop_start: joint.as_ref().map(|joint| joint.loop_start),
        is_cut_short: joint.is_none(),
    }
}

fn tell_lassos(stage: &Stage, lassos: &[Path], holds: bool) -> Story {
    let question = stage.question;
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
        telling: Telling { paragraphs, runs: vec![stage.run(lasso_script(question, lassos))] },
        technique: COMPLETE_PROCEDURE.into(),
        losing_side: Some(them).filter(|_| !rest.is_empty()),
        ..Story::default()
    }
}

fn tell_without_witness(stage: &Stage, holds: bool) -> Story {
    let question = stage.question;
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
    let mut telling = Telling { paragraphs: vec![claim], runs: Vec::new() };
    let is_forall_exists =
        outer[0].quantifier == Quantifier::Forall && question.blocks().count() == 2;
    let is_fair = question.traces.iter().any(|trace| !trace.model.fairness.is_empty());
    if is_forall_exists
        && !is_fair
        && let Some(guess) = tell_guess(stage)
    {
        telling.paragraphs.extend(guess.paragraphs);
        telling.runs = guess.runs;
    }
    let mut advice = "Play";
    if telling.runs.is_empty() {
        telling.runs = sample_runs(stage);
        if !telling.runs.is_empty() {
            advice = "What you see are examples. Play";
        }
    }
    telling.paragraphs.push(format!(
    "That is about all paths at once, so it has no finite witness. {advice} {me} to try any path."
));
    Story {
        headline: format!("for every path of {me}"),
        telling,
        technique: COMPLETE_PROCEDURE.into(),
        losing_side: Some(me),
        ..Story::default()
    }
}
