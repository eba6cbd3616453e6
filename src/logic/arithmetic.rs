//! Refuses a formula whose truth could hang on an overflow or a division by zero.
//!
//! Techniques visit states in different orders, so finding such a fault during a search would make
//! the outcome depend on the engine. Instead it is ruled out beforehand: by ranges where they
//! suffice, and else by trying each combination of values. A guard such as `y[A] != 0 -> …` counts.

use super::{BinaryOp, ChainOp, Expr, Node, Question, Slot, UnaryOp, apply_binary, apply_unary};
use crate::base::{Budget, Diagnostic, Span, joined, set_of};
use crate::model::kripke::{StateId, Value};
use rustc_hash::FxHashSet;

const MOST_COMBINATIONS: usize = 4_000_000;

pub fn ensure_defined(question: &Question, expr: &Expr, budget: &Budget) -> Result<(), Diagnostic> {
    if expr.is_temporal() {
        return expr.children().try_for_each(|child| ensure_defined(question, child, budget));
    }
    // Parts read fewer variables than the whole, so they are cheaper to try.
    let mut parts = risky_terms(question, expr).into_iter();
    match parts.try_for_each(|term| try_all_values(question, term, budget)) {
        Err(fault) if !fault.is_exhaustion => try_all_values(question, expr, budget),
        outcome => outcome,
    }
}

fn is_arithmetic(expr: &Expr) -> bool {
    match expr.node {
        Node::Unary(op, _) => op == UnaryOp::Minus,
        Node::Binary(op, ..) => op.is_arithmetic(),
        _ => false,
    }
}

/// The outermost terms whose ranges do not show them to be safe.
fn risky_terms<'a>(question: &Question, expr: &'a Expr) -> Vec<&'a Expr> {
    if !is_arithmetic(expr) {
        return expr.children().flat_map(|child| risky_terms(question, child)).collect();
    }
    if range(question, expr).is_some() { Vec::new() } else { vec![expr] }
}

/// Bounds on an integer term. `None` if it might be undefined.
fn range(question: &Question, term: &Expr) -> Option<(i64, i64)> {
    let spread = |values: &[Value]| match (values.iter().min()?, values.iter().max()?) {
        (Value::Int(low), Value::Int(high)) => Some((*low, *high)),
        _ => None,
    };
    match &term.node {
        Node::Constant(value) => spread(std::slice::from_ref(value)),
        Node::Variable(slot) => spread(question.variable(*slot).domain()),
        Node::Unary(_, operand) => {
            let (low, high) = range(question, operand)?;
            Some((high.checked_neg()?, low.checked_neg()?))
        }
        Node::Binary(op, left, right) => {
            let ((a, b), (c, d)) = (range(question, left)?, range(question, right)?);
            if matches!(op, BinaryOp::Divide | BinaryOp::Modulo) && (c..=d).contains(&0) {
                return None;
            }
            let corners = [(a, c), (a, d), (b, c), (b, d)].into_iter();
            let corners = corners.map(|(x, y)| apply_binary(*op, &Value::Int(x), &Value::Int(y)));
            let extremes = spread(&corners.collect::<Option<Vec<_>>>()?);
            if *op == BinaryOp::Modulo { Some((a.min(0), b.max(0))) } else { extremes }
        }
        Node::Chain(..) => None,
    }
}

fn try_all_values(question: &Question, expr: &Expr, budget: &Budget) -> Result<(), Diagnostic> {
    let slots = set_of(expr.variables().into_iter().copied());
    let choices: Vec<Vec<StateId>> =
        (0..question.traces.len()).map(|trace| distinct_states(question, trace, &slots)).collect();
    let count = choices.iter().fold(1_usize, |count, each| count.saturating_mul(each.len()));
    if count > MOST_COMBINATIONS {
        let message = "there are too many values here to rule out overflow and division by zero";
        return Err(Diagnostic::error(expr.span, message));
    }
    let mut states = vec![0; choices.len()];
    for mut combination in 0..count {
        (budget.tick("ruling out undefined arithmetic", combination, 0))
            .map_err(|exhausted| Diagnostic::exhausted(expr.span, exhausted))?;
        for (state, each) in states.iter_mut().zip(&choices) {
            *state = each[combination % each.len()];
            combination /= each.len();
        }
        let read = |slot: Slot| question.variable(slot).value(states[slot.trace]).clone();
        if let Err((span, fault)) = strict_value(expr, &read) {
            let values = slots.iter().map(|&slot| {
                let (name, trace) = (question.variable(slot).name(), &question.traces[slot.trace]);
                format!("{name}[{}] = {}", trace.name, read(slot))
            });
            let values = joined(values, ", ");
            let when = if values.is_empty() { "" } else { " when " };
            return Err(Diagnostic::error(span, format!("{fault}{when}{values}")));
        }
    }
    Ok(())
}

/// One state of the trace's model for each way of valuing its slots.
fn distinct_states(question: &Question, trace: usize, slots: &[Slot]) -> Vec<StateId> {
    let own = slots.iter().filter(|slot| slot.trace == trace);
    let codes = |state| own.clone().map(|&slot| question.variable(slot).code(state)).collect();
    let mut seen = FxHashSet::<Vec<u32>>::default();
    question.traces[trace].model.graph.states().filter(|&state| seen.insert(codes(state))).collect()
}

/// Fails only where an undefined part decides the value.
fn strict_value(expr: &Expr, read: &impl Fn(Slot) -> Value) -> Result<Value, (Span, &'static str)> {
    let overflow = (expr.span, "overflow: this leaves the 64-bit integers");
    match &expr.node {
        Node::Constant(value) => Ok(value.clone()),
        Node::Variable(slot) => Ok(read(*slot)),
        Node::Unary(op, operand) => apply_unary(*op, &strict_value(operand, read)?).ok_or(overflow),
        Node::Binary(op, left, right) => {
            match (op, strict_value(left, read), strict_value(right, read)) {
                (BinaryOp::Implies, Ok(Value::Bool(false)), _)
                | (BinaryOp::Implies, _, Ok(Value::Bool(true))) => Ok(Value::Bool(true)),
                (BinaryOp::Divide | BinaryOp::Modulo, _, Ok(Value::Int(0))) => {
                    Err((expr.span, "division by zero"))
                }
                (_, left, right) => apply_binary(*op, &left?, &right?).ok_or(overflow),
            }
        }
        Node::Chain(op, operands) => {
            let decisive = Value::Bool(*op == ChainOp::Or);
            let mut otherwise = Ok(Value::Bool(*op == ChainOp::And));
            for operand in operands {
                match strict_value(operand, read) {
                    Ok(value) if value == decisive => return Ok(value),
                    Ok(_) => {}
                    fault => otherwise = fault,
                }
            }
            otherwise
        }
    }
}
