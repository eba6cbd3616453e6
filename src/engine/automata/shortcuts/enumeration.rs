//! Tries every candidate, if the traces make all their choices at the start.
//!
//! That is how synthesis is posed: the initial state is a controller, a plan or a mapping.

use super::candidate_test::CandidateTest;
use crate::base::Budgeted;
use crate::engine::automata::search::lassos::{self, Lassos};
use crate::engine::automata::{context::Context, formula::FormulaId, product::Quotient};

const COUNTEREXAMPLES_KEPT: usize = 8;

/// Lassos of `models` that satisfy `body`. Each model has one move from each place after its first move.
pub fn satisfying_lassos(
    context: &mut Context,
    models: &[Quotient],
    body: FormulaId,
) -> Budgeted<Option<Lassos>> {
    let mut test = CandidateTest::new(context, body, COUNTEREXAMPLES_KEPT)?;
    for mut number in 0..candidate_count(models).unwrap_or(0) {
        let mut candidate = Lassos::new();
        for model in models {
            candidate.push((model.trace, model.forced_lasso(number % model.first_moves().len())));
            number /= model.first_moves().len();
        }
        if test.accepts(context, &candidate)? {
            return lassos::lift_all(context, models, candidate).map(Some);
        }
    }
    Ok(None)
}

/// `None` if a model has a choice after its first move, or if there are too many to count.
pub fn candidate_count(models: &[Quotient]) -> Option<usize> {
    models.iter().try_fold(1_usize, |count, model| {
        model.is_forced().then(|| count.checked_mul(model.first_moves().len()))?
    })
}
