//! The symbolic engine against the listing ones, on models that are small enough for both.

mod agreement;
mod examples;
mod random;

use crate::base::Budget;
use crate::engine::{Answer, Decider, Failure, MOST_STATES_LISTED, check};
use crate::text::document;

/// Less than the engine gets before the models are listed after all.
const WORK: u64 = 1_500_000;

fn answer_with(text: &str, most_states_listed: usize, budget: &Budget) -> Result<Answer, Failure> {
    let parsed = document::parse(text);
    assert_eq!(parsed.errors, [], "{text}");
    let compiled = document::compile(&parsed.document, budget, &mut Vec::new());
    let mut task =
        compiled.unwrap_or_else(|error| panic!("{}", error.render("test", text))).1.remove(0);
    task.settings.most_states_listed = most_states_listed;
    check(&task, budget, &mut |_| {})
}

fn as_usual(text: &str) -> Result<Answer, Failure> {
    answer_with(text, MOST_STATES_LISTED, &Budget::unlimited())
}

/// Every model that is text counts as large.
fn on_circuits(text: &str) -> Result<Answer, Failure> {
    let answer = answer_with(text, 0, &Budget::unlimited().with_work(WORK))?;
    use Decider::*;
    let by_circuits = [BoundedSearch, Induction, DecisionDiagrams, RefutedGuesses, PrintedEncoding];
    assert!(answer.decider.is_none_or(|it| by_circuits.contains(&it)), "{text}");
    Ok(answer)
}
