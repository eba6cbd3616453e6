//! Takes a body apart into what it assumes, and what it requires.

use crate::logic::{BinaryOp, ChainOp, Expr, JointLasso, Node, Question, UnaryOp};
use crate::model::kripke::Path;

pub const LONGEST_LASSO: usize = 20_000;

/// Formulas whose conjunction means what `formula` does, once the first traces are `fixed`.
pub fn conjuncts(question: &Question, formula: &Expr, fixed: &[Path]) -> Vec<Expr> {
    let lasso = JointLasso::new(fixed, LONGEST_LASSO).filter(|_| !fixed.is_empty());
    let settled = |it: &Expr| {
        Some(lasso.as_ref().filter(|_| reads_only(it, fixed.len()))?.truth(question, it)[0])
    };
    split(formula, true, &settled)
}

/// A body `p -> q` as `p` and `q`. Any other has no premise.
pub fn premise_and_conclusion(body: &Expr) -> (Option<&Expr>, &Expr) {
    match &body.node {
        Node::Binary(BinaryOp::Implies, premise, conclusion) => (Some(premise), conclusion),
        _ => (None, body),
    }
}

pub fn node_count(formula: &Expr) -> usize {
    1 + formula.children().map(node_count).sum::<usize>()
}

/// Whether the body may be tried on many tuples of states, with no count of the work.
pub fn has_short_body(question: &Question) -> bool {
    node_count(&question.body) <= 200
}

pub fn reads_only(formula: &Expr, traces: usize) -> bool {
    formula.variables().iter().all(|slot| slot.trace < traces)
}

/// The one trace that it reads.
pub fn sole_trace(formula: &Expr) -> Option<usize> {
    let slots = formula.variables();
    let first = slots.first()?.trace;
    slots.iter().all(|slot| slot.trace == first).then_some(first)
}

pub fn all_of<'e>(formulas: impl IntoIterator<Item = &'e Expr>) -> Expr {
    Expr::chain(ChainOp::And, formulas.into_iter().cloned().collect())
}

/// `formula` under these operators, the outermost first.
pub fn under(operators: &[UnaryOp], formula: Expr) -> Expr {
    operators.iter().rfold(formula, |operand, &op| Expr::unary(op, operand))
}

/// `p` of `G p`, where that has no temporal operator.
pub fn always_kept(formula: &Expr) -> Option<&Expr> {
    invariant_of(formula).filter(|_| matches!(formula.node, Node::Unary(..)))
}

/// The same, or `p` of `p W q`.
pub fn invariant_of(formula: &Expr) -> Option<&Expr> {
    match &formula.node {
        Node::Unary(UnaryOp::Globally, kept) | Node::Binary(BinaryOp::WeakUntil, kept, _)
            if !kept.is_temporal() =>
        {
            Some(kept)
        }
        _ => None,
    }
}

/// The conjuncts of "`formula` has this truth". `settled` knows the truth of some formulas.
fn split(formula: &Expr, truth: bool, settled: &dyn Fn(&Expr) -> Option<bool>) -> Vec<Expr> {
    let parts = |operand, truth| split(operand, truth, settled);
    match &formula.node {
        Node::Unary(UnaryOp::Not, operand) => return parts(operand, !truth),
        Node::Chain(op, operands) if (*op == ChainOp::And) == truth => {
            return operands.iter().flat_map(|it| parts(it, truth)).collect();
        }
        Node::Chain(_, operands) => {
            if let [only] =
                Vec::from_iter(operands.iter().filter(|it| settled(it) != Some(!truth)))[..]
            {
                return parts(only, truth);
            }
        }
        Node::Binary(BinaryOp::Implies, left, right) if !truth => {
            return [parts(left, true), parts(right, false)].concat();
        }
        Node::Binary(BinaryOp::Implies, left, right) if settled(left) == Some(true) => {
            return parts(right, true);
        }
        Node::Unary(UnaryOp::Globally, kept) if truth => {
            let always = |it| Expr::unary(UnaryOp::Globally, it);
            return split(kept, true, &|_| None).into_iter().map(always).collect();
        }
        _ => {}
    }
    vec![if truth { formula.clone() } else { Expr::unary(UnaryOp::Not, formula.clone()) }]
}
