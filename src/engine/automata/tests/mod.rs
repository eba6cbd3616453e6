//! The procedure against enumeration, against itself, and on cases with known answers.

mod budgets;
mod complements;
mod examples;
mod oracle;
mod properties;
pub mod random;
mod shortcuts;

use super::decide::{Decided, decide};
use crate::logic::{Quantifier, Question};
use crate::{base::Budget, model::kripke::Path};

/// Decides, and checks that there are lassos just where they decide, and that they are traces.
fn decision(question: &Question, fixed: &[Path]) -> Decided {
    let decision = decide(question, fixed, &Budget::unlimited()).unwrap();
    let rest = Question { traces: question.traces[fixed.len()..].to_vec(), ..question.clone() };
    let block = rest.outer_block();
    let decides = block.first().map(|trace| trace.quantifier == Quantifier::Exists);
    let expected_count = (decides == Some(decision.holds)).then_some(block.len());
    assert_eq!(decision.lassos.as_ref().map(Vec::len), expected_count);
    for (trace, lasso) in block.iter().zip(decision.lassos.iter().flatten()) {
        assert!(oracle::is_tight_trace(&trace.model, lasso), "{lasso:?} for {}", trace.name);
    }
    decision
}

/// Runs `test` with each seed. `LOCKSTEP_TEST_ROUNDS=50` tries fifty times as many.
fn with_seeds(count: u64, mut test: impl FnMut(&mut fastrand::Rng)) {
    let rounds = std::env::var("LOCKSTEP_TEST_ROUNDS").map_or(1, |text| text.parse().unwrap());
    (0..count * rounds).for_each(|seed| test(&mut fastrand::Rng::with_seed(seed)));
}
