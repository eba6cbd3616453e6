//! The body in negation normal form, over atoms that are signals.

use crate::base::{Interner, set_of};
use crate::circuit::{Arithmetic, Gates, Number, Partial, Signal};
use crate::engine::automata::{AtomId, FormulaId, Formulas};
use crate::logic::{BinaryOp, ChainOp, Expr, Node, Slot, UnaryOp};
use crate::model::circuit::SymbolNumbers;

pub struct Body {
    pub formulas: Formulas,
    pub atoms: Interner<AtomId, Signal>,
}

impl Body {
    pub fn new() -> Self {
        Self { formulas: Formulas::new(Vec::new()), atoms: Interner::default() }
    }

    /// `traces` include those that the signal reads.
    pub fn atom(&mut self, signal: Signal, traces: &[usize]) -> FormulaId {
        if let Some(truth) = signal.as_constant() {
            return FormulaId::constant(truth);
        }
        let atom = self.formulas.atom(self.atoms.intern(signal.plain()), traces);
        if signal.is_negated() { !atom } else { atom }
    }

    pub fn eventually(&mut self, goal: FormulaId) -> FormulaId {
        self.formulas.until(FormulaId::TRUE, goal)
    }

    /// `predicate` gives the signal of each largest part with no temporal operator.
    pub fn translate(
        &mut self,
        expr: &Expr,
        predicate: &mut dyn FnMut(&Expr) -> Signal,
    ) -> FormulaId {
        if !expr.is_temporal() {
            return self
                .atom(predicate(expr), &set_of(expr.variables().iter().map(|slot| slot.trace)));
        }
        let parts = Vec::from_iter(expr.children().map(|child| self.translate(child, predicate)));
        let formulas = &mut self.formulas;
        match (&expr.node, &parts[..]) {
            (Node::Chain(op, _), _) => formulas.junction(*op == ChainOp::And, parts),
            (Node::Unary(UnaryOp::Not, _), &[only]) => !only,
            (Node::Unary(UnaryOp::Next, _), &[only]) => formulas.next(only),
            (Node::Unary(UnaryOp::Finally, _), &[only]) => self.eventually(only),
            (Node::Unary(UnaryOp::Globally, _), &[only]) => !self.eventually(!only),
            (Node::Binary(BinaryOp::Implies, ..), &[left, right]) => formulas.or([!left, right]),
            (Node::Binary(BinaryOp::Until, ..), &[left, right]) => formulas.until(left, right),
            (Node::Binary(BinaryOp::Release, ..), &[left, right]) => formulas.release(left, right),
            (Node::Binary(BinaryOp::WeakUntil, ..), &[left, right]) => {
                let either = formulas.or([left, right]);
                formulas.release(right, either)
            }
            (Node::Binary(op @ (BinaryOp::Iff | BinaryOp::Xor), ..), &[left, right]) => {
                let right = if *op == BinaryOp::Iff { right } else { !right };
                let cases = [formulas.and([left, right]), formulas.and([!left, !right])];
                formulas.or(cases)
            }
            _ => unreachable!("terms have no temporal operators"),
        }
    }
}

/// Of a tree with no temporal operator. It is undefined where `logic::arithmetic` would refuse it.
pub fn value_of(
    expr: &Expr,
    read: &dyn Fn(Slot) -> Partial,
    symbols: &mut SymbolNumbers,
    gates: &mut Gates,
) -> Partial {
    let parts = Vec::from_iter(expr.children().map(|child| value_of(child, read, symbols, gates)));
    let (operation, left, right) = match (&expr.node, &parts[..]) {
        (Node::Constant(value), _) => return Number::constant(symbols.of(value)).into(),
        (Node::Variable(slot), _) => return read(*slot),
        (Node::Chain(op, _), _) => return Partial::junction(*op == ChainOp::Or, &parts, gates),
        (Node::Unary(UnaryOp::Not, _), [only]) => return only.negated(),
        (Node::Unary(UnaryOp::Minus, _), [only]) => {
            (Arithmetic::Subtract, &Number::constant(0).into(), only)
        }
        (Node::Binary(op, ..), [left, right]) => match op {
            BinaryOp::Implies => {
                return Partial::junction(true, &[left.negated(), right.clone()], gates);
            }
            BinaryOp::Equal | BinaryOp::Iff => return left.is_equal(right, gates),
            BinaryOp::NotEqual | BinaryOp::Xor => return left.is_equal(right, gates).negated(),
            BinaryOp::Less => return left.is_less(right, gates),
            BinaryOp::LessEqual => return right.is_less(left, gates).negated(),
            BinaryOp::Greater => return right.is_less(left, gates),
            BinaryOp::GreaterEqual => return left.is_less(right, gates).negated(),
            BinaryOp::Add => (Arithmetic::Add, left, right),
            BinaryOp::Subtract => (Arithmetic::Subtract, left, right),
            BinaryOp::Multiply => (Arithmetic::Multiply, left, right),
            BinaryOp::Divide => (Arithmetic::Divide, left, right),
            BinaryOp::Modulo => (Arithmetic::Modulo, left, right),
            BinaryOp::Until | BinaryOp::WeakUntil | BinaryOp::Release => {
                unreachable!("it is not temporal")
            }
        },
        _ => unreachable!("it is not temporal"),
    };
    left.apply(operation, right, gates).within(i64::MIN..=i64::MAX, gates)
}
