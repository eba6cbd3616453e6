//! The traces that could satisfy a body, as far as its conjuncts without a quantifier can tell.

use super::{projection::Projection, tableau::Tableau};
use crate::base::Budgeted;
use crate::engine::automata::automaton::{ANYTHING, Automaton, State, Transition};
use crate::engine::automata::context::{Context, GuardId, NO_GUARD};
use crate::engine::automata::formula::FormulaId;

/// Its accepting runs are lassos of `traces` on which the plain conjuncts of `body` hold. It tells
/// apart all states that `body` does, and no edge leads to [`ANYTHING`].
pub fn product(context: &mut Context, traces: &[usize], body: FormulaId) -> Budgeted<Projection> {
    let assumption = of(context, body);
    let automaton = Box::new(NeverSatisfied(Tableau::new(context, assumption)));
    Projection::new(context, traces, body, automaton)
}

/// The conjuncts of `body` that have no quantifier.
pub fn of(context: &mut Context, body: FormulaId) -> FormulaId {
    let mut plain = context.formulas.conjuncts(body);
    plain.retain(|&part| context.formulas[part].depth == 0);
    context.formulas.and(plain)
}

/// Hides that an automaton has come to accept anything, so that its product keeps the models.
struct NeverSatisfied(Tableau);

const RENAMED: State = State(u32::MAX);

impl Automaton for NeverSatisfied {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        let first = edges.len();
        self.0.step(context, if state == RENAMED { ANYTHING } else { state }, edges)?;
        edges[first..]
            .iter_mut()
            .filter(|edge| edge.target == ANYTHING)
            .for_each(|edge| edge.target = RENAMED);
        Ok(())
    }

    fn guard(&mut self, context: &mut Context, state: State) -> GuardId {
        if state == RENAMED { NO_GUARD } else { self.0.guard(context, state) }
    }
}
