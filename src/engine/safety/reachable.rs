//! What Q can reach: in one step, in one step that suits a move of P, and along a lasso of P.

use super::{InnerState, SafetyProblem};
use crate::base::{Budget, Budgeted, set_of};
use crate::evidence::Plan;
use crate::model::kripke::{Path, TupleId};
use rustc_hash::FxHashSet;

const STEP: &str = "following the inner traces";

impl SafetyProblem<'_> {
    /// All the moves of these states, sorted, with the monitor yet to read them.
    pub fn successors(
        &mut self,
        from: &[InnerState],
        budget: &Budget,
    ) -> Budgeted<Vec<InnerState>> {
        let mut reached = FxHashSet::default();
        for &InnerState { state, monitor } in from {
            let moves = self.inner_moves(state, budget)?;
            reached.extend(moves.iter().map(|&state| InnerState { state, monitor }));
            budget.charge(moves.len());
            budget.tick(STEP, reached.len(), reached.capacity() * 20)?;
        }
        Ok(set_of(reached))
    }

    /// Adds to `replies` each move of `from` that suits P's move to `outer`.
    pub fn add_replies(
        &mut self,
        from: InnerState,
        outer: TupleId,
        replies: &mut Vec<InnerState>,
        budget: &Budget,
    ) -> Budgeted<()> {
        let moves = self.inner_moves(from.state, budget)?;
        let matching = match self.step_if_keys_differ(from.monitor) {
            None => self.inner.with_key(&moves, self.outer.key(outer)),
            Some(_) => 0..moves.len(),
        };
        budget.charge(matching.len());
        for &state in &moves[matching] {
            replies.extend(self.step(outer, InnerState { state, ..from }, budget)?);
        }
        Ok(())
    }

    /// The least relation that goes with a lasso of P.
    pub fn plan_along(&mut self, lasso: &Path<TupleId>, budget: &Budget) -> Budgeted<Plan> {
        let mut related = vec![FxHashSet::default(); lasso.states.len()];
        let (mut position, mut arrivals, mut count) = (0, vec![InnerState::START], 0);
        while !arrivals.is_empty() {
            budget.tick("relating a lasso to the ∀ states", count, count * 96)?;
            for inner in self.successors(&std::mem::take(&mut arrivals), budget)? {
                // A violation leaves the state out, and the checker refuses the plan.
                let survivor = self.step(lasso.states[position], inner, budget)?;
                arrivals.extend(survivor.filter(|&survivor| related[position].insert(survivor)));
            }
            count += arrivals.len();
            position = lasso.position(position + 1);
        }
        let tuples = |states: FxHashSet<InnerState>| {
            let tuples = set_of(states.iter().map(|inner| self.inner.product.tuple(inner.state)));
            tuples.into_iter().map(<[_]>::to_vec).collect()
        };
        let related = related.into_iter().map(tuples).collect();
        Ok(Plan { lassos: self.outer.product.project(lasso), related })
    }
}
