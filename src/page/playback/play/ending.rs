//! The end of a game: who has won, and why.

use crate::engine::{Answer, Verdict};
use crate::logic::{JointLasso, Quantifier, Question, Trace};
use crate::model::kripke::Path;
use crate::page::playback::runs::outline::{KeyMoment, RunOutline, StoryContext};
use crate::page::playback::story::Round;
use crate::reason::{blame, words};

pub const CONTRADICTION: &str =
    "Internal error: this lasso contradicts the verdict. Please report it.";
const LONGEST_JUDGED: usize = 100_000;

/// The user plays the side that the verdict goes against, so this is always the other.
pub fn winner(question: &Question, answer: &Answer) -> String {
    let side =
        if answer.verdict == Verdict::Holds { Quantifier::Exists } else { Quantifier::Forall };
    let names = Vec::from_iter(
        question.traces.iter().filter(|it| it.quantifier == side).map(|it| &*it.name),
    );
    match names[..] {
        [] => "You lose".into(),
        [only] => format!("{only} wins"),
        _ => format!("{} win", words::list(&names, "and")),
    }
}

/// For a game that ends in these lassos. The last traces may have none.
pub fn on_lassos(
    context: &StoryContext,
    answer: &Answer,
    lassos: &[Path],
    mut outline: RunOutline,
) -> Result<Round, String> {
    let (question, holds) = (context.question, answer.verdict == Verdict::Holds);
    let truth =
        JointLasso::new(lassos, LONGEST_JUDGED).filter(|_| lassos.len() == question.traces.len());
    if truth.is_some_and(|it| it.truth(question, &question.body)[0] != holds) {
        return Err(CONTRADICTION.into());
    }
    let blame = blame(question, lassos, &question.body);
    let is_losers = |it: &Trace| (it.quantifier == Quantifier::Forall) == holds;
    let why = match (&blame, &question.traces[lassos.len()..]) {
        (Some(blame), _) => blame.clause.clone(),
        (None, open) if !open.is_empty() && open.iter().all(is_losers) => {
            format!("the formula comes out {holds}, whatever {} may do", words::side(open))
        }
        (None, _) => format!("the formula comes out {holds}"),
    };
    outline.key = blame.as_ref().map(KeyMoment::from);
    Ok(over(context, outline, format!("{}: {why}.", winner(question, answer))))
}

pub fn over(context: &StoryContext, outline: RunOutline, prompt: String) -> Round {
    Round { run: context.run(outline), prompt, first_trace: 0, choices: Vec::new() }
}
