//! The lookaheads of `prophecy auto`: all that the body reads of the ∀ block, foretold one step
//! further each time.

use super::ProphecyProduct;
use crate::base::{Budget, Budgeted, set_of};
use crate::logic::{Expr, Node, Question, UnaryOp};

/// Some true formulas have no prophecy of bounded depth, so a search must stop somewhere.
pub const DEEPEST_LOOKAHEAD: usize = if cfg!(test) { 6 } else { 64 };
/// It always goes this far.
const SHALLOW_LOOKAHEAD: usize = if cfg!(test) { 6 } else { 8 };

pub struct GrowingLookahead {
    pub formulas: Vec<Expr>,
    pub depth: usize,
}

impl GrowingLookahead {
    pub fn new(question: &Question) -> Self {
        let mut slots = set_of(question.body.variables());
        slots.retain(|slot| slot.trace < question.outer_block().len());
        let formulas = slots.into_iter().map(|&slot| Node::Variable(slot).into()).collect();
        Self { formulas, depth: 0 }
    }

    /// Between small models, a deeper lookahead than this would explain nothing.
    pub fn deepest_of_use(question: &Question) -> usize {
        let sizes = question.traces.iter().map(|trace| trace.model.state_count());
        sizes.fold(1, usize::saturating_mul).clamp(SHALLOW_LOOKAHEAD, DEEPEST_LOOKAHEAD)
    }

    /// Takes the product of the last depth to the next. `None` if that splits no vertex, since no
    /// greater depth will then.
    pub fn deepen(
        &mut self,
        mut product: ProphecyProduct,
        question: &Question,
        budget: &Budget,
    ) -> Budgeted<Option<ProphecyProduct>> {
        let vertices = product.states.len();
        self.depth += 1;
        for formula in &mut self.formulas {
            *formula = Expr::unary(UnaryOp::Next, formula.clone());
            product.foretell(question, formula, budget)?;
        }
        Ok((product.states.len() > vertices).then_some(product))
    }
}
