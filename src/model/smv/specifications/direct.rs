//! The parts of a specification that a formula can say in the same words.

use super::{Ltl, translate::Translator};
use crate::model::kripke::{Kind, Value};
use crate::model::smv::compile::{Leaf, Sort, Typed};
use crate::model::smv::syntax::{Ast, Form, Operator};

/// The state in which all the variables of a comparison are read.
#[derive(Clone, Copy, PartialEq)]
enum Time {
    Now,
    /// Each must stand inside a `next`.
    Next,
}

impl<'a> Translator<'a> {
    fn value(&mut self, expr: &'a Ast<'a>) -> Option<Typed> {
        self.compiler.compile(expr, self.scope()).ok()
    }

    /// A formula cannot read a definition that lacks a value in some state, not even behind a guard.
    fn leaf(&mut self, expr: &'a Ast<'a>, value: Typed) -> Option<Ltl> {
        match self.compiler.leaf(expr, value, self.instance)? {
            Leaf::Constant(value) => Some(Ltl::Constant(value)),
            Leaf::Variable { can_fail: true, .. } => None,
            Leaf::Variable { name, .. } => Some(Ltl::Variable(name)),
        }
    }

    /// `expr` is well typed, and has no temporal operator.
    pub fn direct(&mut self, expr: &'a Ast<'a>) -> Option<Ltl> {
        use Operator::*;
        let value = self.value(expr)?;
        let (operator, operands) = match &expr.form {
            Form::Apply(operator, operands) if !expr.is_path() => (*operator, operands),
            _ => {
                return match self.leaf(expr, value)? {
                    Ltl::Constant(Value::Int(bit)) => Some(Ltl::Constant(Value::Bool(bit == 1))),
                    leaf => Some(leaf).filter(|_| value.sort == Sort::Bool),
                };
            }
        };
        let connective = match operator {
            Not | And | Or | Xor | Iff | Implies => operator,
            Next => return Some(self.direct(&operands[0])?.next()),
            Equal | NotEqual if self.has_boolean(operands) => {
                if operator == Equal {
                    Iff
                } else {
                    Xor
                }
            }
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | In => {
                let mut at = |time| self.comparison(operator, operands, time);
                return at(Time::Now).or_else(|| at(Time::Next).map(Ltl::next));
            }
            _ => return None,
        };
        let operands = operands.iter().map(|it| self.direct(it));
        Some(Ltl::Apply(connective, operands.collect::<Option<_>>()?))
    }

    fn has_boolean(&mut self, operands: &'a [Ast<'a>]) -> bool {
        operands.iter().any(|it| self.value(it).is_some_and(|value| value.sort == Sort::Bool))
    }

    fn comparison(&mut self, operator: Operator, sides: &'a [Ast<'a>], time: Time) -> Option<Ltl> {
        let kind = self.value(&sides[0])?.sort.kind();
        let left = self.term(&sides[0], time)?;
        let mut compared = |operator, right: &'a Ast<'a>| {
            let other = self.value(right)?.sort.kind();
            let are_alike = kind == other || kind == Kind::Mixed || other == Kind::Mixed;
            let right = self.term(right, time).filter(|_| are_alike)?;
            Some(Ltl::Apply(operator, vec![left.clone(), right]))
        };
        match (operator, &sides[1].form) {
            (Operator::In, Form::Apply(Operator::Union, members)) => {
                let tests = members.iter().map(|member| compared(Operator::Equal, member));
                Some(Ltl::Apply(Operator::Or, tests.collect::<Option<_>>()?))
            }
            (Operator::In, Form::Apply(Operator::Range, ends)) if kind == Kind::Int => {
                let above = compared(Operator::GreaterEqual, &ends[0])?;
                Some(Ltl::Apply(
                    Operator::And,
                    vec![above, compared(Operator::LessEqual, &ends[1])?],
                ))
            }
            (Operator::In, _) => compared(Operator::Equal, &sides[1]),
            _ => compared(operator, &sides[1]),
        }
    }

    /// An integer, a word or a symbol. A word's arithmetic wraps round, and a formula's does not.
    fn term(&mut self, expr: &'a Ast<'a>, time: Time) -> Option<Ltl> {
        use Operator::*;
        let value = self.value(expr).filter(|value| value.sort != Sort::Bool)?;
        match (self.leaf(expr, value), &expr.form) {
            (Some(Ltl::Variable(_)), _) if time == Time::Next => None,
            (Some(leaf), _) => Some(leaf),
            (_, Form::Apply(Next, inner)) if time == Time::Next => self.term(&inner[0], Time::Now),
            (_, Form::Apply(ToInteger, inner)) => self.term(&inner[0], time),
            (_, Form::Apply(operator @ (Minus | Add | Multiply | Divide | Modulo), operands))
                if value.sort == Sort::Int =>
            {
                let operands = operands.iter().map(|it| self.term(it, time));
                Some(Ltl::Apply(*operator, operands.collect::<Option<_>>()?))
            }
            _ => None,
        }
    }
}
