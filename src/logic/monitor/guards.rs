//! All the steps of a monitor's state at once, as conditions on the predicates.

use super::{Monitor, MonitorState, PredicateId};
use crate::base::{Budget, Budgeted, set_of};
use crate::logic::{ChainOp, Expr, Node, UnaryOp};
use crate::model::kripke::Value;

/// A Boolean formula over the body's predicates.
pub type Guard = Expr<PredicateId>;

impl Monitor {
    /// Each outcome of a step from `state`, with the guard under which it comes about. `None` is
    /// a violation. Exactly one guard holds in any step.
    pub fn guarded_steps(
        &mut self,
        state: MonitorState,
        budget: &Budget,
    ) -> Budgeted<Vec<(Option<MonitorState>, Guard)>> {
        let due = self.due_predicates(state).to_vec();
        // For each assignment, whose bit `i` is the truth of `due[i]`. The budget ends a long loop.
        let mut outcomes = Vec::new();
        for truths in 0..2_u64.saturating_pow(due.len() as u32) {
            budget.spend(due.len())?;
            let is_set = |bit: usize| truths.checked_shr(bit as u32).is_some_and(|it| it & 1 == 1);
            let holds = |_: &_, predicate| due.binary_search(&predicate).is_ok_and(is_set);
            outcomes.push(self.step(state, holds, budget)?);
        }
        let guarded = |outcome| {
            budget.spend(outcomes.len())?;
            let table = Vec::from_iter(outcomes.iter().map(|&each| each == outcome));
            Ok((outcome, from_truth_table(&table, &due)))
        };
        set_of(outcomes.iter().copied()).into_iter().map(guarded).collect()
    }
}

/// Shannon's expansion, on the last predicate first.
fn from_truth_table(table: &[bool], predicates: &[PredicateId]) -> Guard {
    let Some((&last, others)) = predicates.split_last() else {
        return Node::Constant(Value::Bool(table[0])).into();
    };
    let (if_false, if_true) = table.split_at(table.len() / 2);
    if if_false == if_true {
        return from_truth_table(if_true, others);
    }
    let is_true = Guard::from(Node::Variable(last));
    let cases = [(Expr::unary(UnaryOp::Not, is_true.clone()), if_false), (is_true, if_true)];
    let possible = cases.into_iter().filter(|(_, half)| half.contains(&true));
    let case =
        |(literal, half)| Expr::chain(ChainOp::And, vec![literal, from_truth_table(half, others)]);
    Expr::chain(ChainOp::Or, possible.map(case).collect())
}
