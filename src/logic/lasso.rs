//! The truth of a body along lassos, straight from the semantics of LTL.

use super::{BinaryOp, ChainOp, Expr, Node, Question, UnaryOp};
use crate::model::kripke::{Path, StateId};

/// Several lassos walked together. Their joint loop is as long as the least common multiple of
/// theirs, and starts when the last of them does.
pub struct JointLasso<'a> {
    paths: &'a [Path],
    pub length: usize,
    pub loop_start: usize,
}

impl<'a> JointLasso<'a> {
    /// `None` if a path is finite, or if the joint lasso would be longer than `longest`.
    pub fn new(paths: &'a [Path], longest: usize) -> Option<Self> {
        let (mut loop_start, mut period) = (0, 1_usize);
        for path in paths {
            let start = path.loop_start?;
            let own_period = path.states.len().checked_sub(start).filter(|&length| length > 0)?;
            loop_start = loop_start.max(start);
            period =
                period.checked_mul(own_period / greatest_common_divisor(period, own_period))?;
        }
        let length = period.checked_add(loop_start)?;
        (length <= longest).then_some(Self { paths, length, loop_start })
    }

    pub fn states_at(&self, step: usize) -> Vec<StateId> {
        Path::tuple_at(self.paths, step)
    }

    /// The truth of `formula` at each position. It may read only the traces that have a path here.
    pub fn truth(&self, question: &Question, formula: &Expr) -> Vec<bool> {
        let truth = |operand| self.truth(question, operand);
        let constant = |value| vec![value; self.length];
        let pointwise = |left: Vec<bool>, right: Vec<bool>, op: fn(bool, bool) -> bool| {
            left.into_iter().zip(right).map(|(a, b)| op(a, b)).collect::<Vec<_>>()
        };
        let in_each_moment =
            || (0..self.length).map(|step| question.holds_in(formula, &self.states_at(step)));
        match &formula.node {
            _ if !formula.is_temporal() => in_each_moment().collect(),
            Node::Unary(UnaryOp::Next, operand) => {
                let now = truth(operand);
                now[1..].iter().copied().chain([now[self.loop_start]]).collect()
            }
            Node::Unary(UnaryOp::Finally, goal) => self.until(&constant(true), &truth(goal), false),
            Node::Unary(UnaryOp::Globally, kept) => {
                self.until(&truth(kept), &constant(false), true)
            }
            Node::Unary(_, negated) => truth(negated).into_iter().map(|value| !value).collect(),
            Node::Chain(ChainOp::And, operands) => (operands.iter().map(truth))
                .fold(constant(true), |all, next| pointwise(all, next, |a, b| a && b)),
            Node::Chain(ChainOp::Or, operands) => (operands.iter().map(truth))
                .fold(constant(false), |any, next| pointwise(any, next, |a, b| a || b)),
            Node::Binary(op, left, right) => {
                let (left, right) = (truth(left), truth(right));
                match op {
                    BinaryOp::Until => self.until(&left, &right, false),
                    BinaryOp::WeakUntil => self.until(&left, &right, true),
                    BinaryOp::Release => {
                        self.until(&right, &pointwise(left, right.clone(), |a, b| a && b), true)
                    }
                    BinaryOp::Implies => pointwise(left, right, |a, b| !a || b),
                    BinaryOp::Xor => pointwise(left, right, |a, b| a != b),
                    BinaryOp::Iff => pointwise(left, right, |a, b| a == b),
                    _ => unreachable!("terms have no temporal operators"),
                }
            }
            Node::Constant(_) | Node::Variable(_) => unreachable!("a leaf is not temporal"),
        }
    }

    /// `kept U goal`, or `kept W goal` if `weak`. One walk back around the loop settles the loop's
    /// first position, and a second walk carries that to all the others.
    fn until(&self, kept: &[bool], goal: &[bool], weak: bool) -> Vec<bool> {
        let mut result = vec![false; self.length];
        let mut later = weak;
        for position in (self.loop_start..self.length).rev().chain((0..self.length).rev()) {
            later = goal[position] || (kept[position] && later);
            result[position] = later;
        }
        result
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
