//! The value of a term or predicate in one moment.

use super::{BinaryOp, ChainOp, Expr, Node, UnaryOp};
use crate::model::kripke::Value;

/// `None` on overflow, and for an operand or an operator that has no value in one moment.
pub fn apply_unary(op: UnaryOp, operand: &Value) -> Option<Value> {
    match (op, operand) {
        (UnaryOp::Not, Value::Bool(truth)) => Some(Value::Bool(!truth)),
        (UnaryOp::Minus, Value::Int(number)) => number.checked_neg().map(Value::Int),
        _ => None,
    }
}

/// `None` as for [`apply_unary`], and on a division by zero.
pub fn apply_binary(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    use {BinaryOp::*, Value::*};
    Some(match (op, left, right) {
        (Equal | Iff, ..) => Bool(left == right),
        (NotEqual | Xor, ..) => Bool(left != right),
        (Implies, Bool(a), Bool(b)) => Bool(!a || *b),
        (Less, Int(a), Int(b)) => Bool(a < b),
        (LessEqual, Int(a), Int(b)) => Bool(a <= b),
        (Greater, Int(a), Int(b)) => Bool(a > b),
        (GreaterEqual, Int(a), Int(b)) => Bool(a >= b),
        (Add, Int(a), Int(b)) => Int(a.checked_add(*b)?),
        (Subtract, Int(a), Int(b)) => Int(a.checked_sub(*b)?),
        (Multiply, Int(a), Int(b)) => Int(a.checked_mul(*b)?),
        (Divide, Int(a), Int(b)) => Int(a.checked_div(*b)?),
        (Modulo, Int(a), Int(b)) => Int(a.checked_rem(*b)?),
        _ => return None,
    })
}

impl<V> Expr<V> {
    /// The value of a well-typed tree with no temporal operator.
    ///
    /// Undefined arithmetic gives 0. [`super::arithmetic::ensure_defined`] has refused every question
    /// whose truth hangs on that, so techniques may evaluate any part, guarded or not, in any order.
    pub fn value(&self, read: &impl Fn(&V) -> Value) -> Value {
        const UNDEFINED: Value = Value::Int(0);
        match &self.node {
            Node::Constant(value) => value.clone(),
            Node::Variable(variable) => read(variable),
            Node::Unary(op, operand) => apply_unary(*op, &operand.value(read)).unwrap_or(UNDEFINED),
            Node::Binary(op, left, right) => {
                apply_binary(*op, &left.value(read), &right.value(read)).unwrap_or(UNDEFINED)
            }
            Node::Chain(op, operands) => {
                let mut truths = operands.iter().map(|each| each.value(read) == Value::Bool(true));
                Value::Bool(match op {
                    ChainOp::And => truths.all(|truth| truth),
                    ChainOp::Or => truths.any(|truth| truth),
                })
            }
        }
    }
}
