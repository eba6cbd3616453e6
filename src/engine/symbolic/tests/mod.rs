//! The symbolic engine against the listing ones, on models that are small enough for both.

mod agreement;
mod examples;
mod random;

use crate::base::{Budget, Work};
use crate::engine::{Answer, Decider, Failure, MOST_STATES_LISTED, check};
use crate::text::document;

/// A few questions are hard even to list.
const LISTING_WORK: Work = 2_000_000;

fn answer_with(
    text: &str,
    most_states_listed: usize,
    proves: bool,
    budget: &Budget,
) -> Result<Answer, Failure> {
    let parsed = document::parse(text);
    assert_eq!(parsed.errors, [], "{text}");
    let compiled = document::compile(&parsed.document, budget, &mut Vec::new());
    let mut task =
        compiled.unwrap_or_else(|error| panic!("{}", error.render("test", text))).1.remove(0);
    task.settings.most_states_listed = most_states_listed;
    (task.settings.prove, task.settings.minimize) = (proves, proves);
    check(&task, budget, &mut |_| {})
}

fn as_usual(text: &str) -> Result<Answer, Failure> {
    answer_with(text, MOST_STATES_LISTED, true, &Budget::unlimited())
}

fn by_listing(text: &str) -> Result<Answer, Failure> {
    let budget = Budget::unlimited().with_work(LISTING_WORK);
    answer_with(&text.replace("engine paper", ""), MOST_STATES_LISTED, false, &budget)
}

/// Every model that is text counts as large.
fn on_circuits(text: &str, work: Work) -> Result<Answer, Failure> {
    let answer = answer_with(text, 0, true, &Budget::unlimited().with_work(work))?;
    use Decider::*;
    let by_circuits = [BoundedSearch, Induction, DecisionDiagrams, RefutedGuesses, PrintedEncoding];
    assert!(answer.decider.is_none_or(|it| by_circuits.contains(&it)), "{text}");
    Ok(answer)
}
