//! The lookaheads of `prophecy auto`: all that the body reads of the ∀ block, foretold one step
//! further each time.

use super::ProphecyProduct;
use crate::base::{Budget, Budgeted, set_of};
use crate::logic::{Expr, Node, Question, UnaryOp};

/// Some true formulas have no prophecy of bounded depth, so a search must stop somewhere.
const DEEPEST_LOOKAHEAD: usize = if cfg!(test) { 6 } else { 64 };
/// It always goes this far.
const SHALLOW_LOOKAHEAD: usize = if cfg!(test) { 6 } else { 8 };

pub struct GrowingLookahead {
    pub formulas: Vec<Expr>,
    pub depth: usize,
    deepest: usize,
}

impl GrowingLookahead {
    pub fn new(question: &Question) -> Self {
        let mut slots = set_of(question.body.variables());
        slots.retain(|slot| slot.trace < question.outer_block().len());
        let formulas = slots.into_iter().map(|&slot| Node::Variable(slot).into()).collect();
        Self { formulas, depth: 0, deepest: DEEPEST_LOOKAHEAD }
    }

    /// Between small models it stops sooner, where a deeper lookahead would explain nothing.
    pub fn of_use(question: &Question) -> Self {
        let sizes = question.traces.iter().map(|trace| trace.model.state_count());
        let deepest =
            sizes.fold(1, usize::saturating_mul).clamp(SHALLOW_LOOKAHEAD, DEEPEST_LOOKAHEAD);
        Self { deepest, ..Self::new(question) }
    }

    /// Takes the product of the last depth to the next that splits a vertex, if there is one.
    pub fn deepen(
        &mut self,
        mut product: ProphecyProduct,
        question: &Question,
        budget: &Budget,
    ) -> Budgeted<Option<ProphecyProduct>> {
        let vertices = product.states.len();
        // With no choice left to make, the future is known already.
        while self.depth < self.deepest && product.moves.edge_count() > vertices {
            self.depth += 1;
            for formula in &mut self.formulas {
                *formula = Expr::unary(UnaryOp::Next, formula.clone());
                product.foretell(question, formula, budget)?;
            }
            if product.states.len() > vertices {
                return Ok(Some(product));
            }
        }
        Ok(None)
    }
}
