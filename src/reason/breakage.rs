//! Which predicate breaks a safety body in one moment, and why.

use super::words::{list_of, places, quoted, readings, side, tuple};
use crate::base::{Interner, with_commas};
use crate::evidence::Tuple;
use crate::logic::{BinaryOp, ChainOp, Expr, Node, Question, UnaryOp};
use crate::model::kripke::StateId;

/// The predicate that breaks the body where each trace `i` stands on `states[i]`, if one alone does.
pub fn failing_part<'q>(question: &'q Question, states: &[StateId]) -> Option<&'q Expr> {
    false_part(question, part_due_at_failure(&question.body), states)
}

/// Why the body breaks where each trace `i` stands on `states[i]`.
pub fn failure(question: &Question, states: &[StateId]) -> String {
    let Some(part) = failing_part(question, states) else {
        return "the formula can no longer be met".into();
    };
    format!("{} fails{}", quoted(question, part), readings(question, part, states))
}

/// Why the body breaks beside `outer`, for each of the `failed` tuples of the inner block.
pub fn failures(question: &Question, outer: &[StateId], failed: &[Tuple]) -> Vec<String> {
    const MOST_TOLD: usize = 4;
    let inner = question.split().1;
    let (mut causes, mut tuples) = (Interner::<u32, _>::default(), Vec::<Vec<&Tuple>>::new());
    for states in failed {
        let cause = causes.intern(failure(question, &[outer, states].concat()));
        tuples.resize_with(causes.count(), Vec::new);
        tuples[cause as usize].push(states);
    }
    let explain = |(why, tuples): (&String, &Vec<&Tuple>)| match tuples[..] {
        [only] if only.is_empty() => format!("Here {why}."),
        [only] => format!("With {}, {why}.", places(inner, only)),
        _ => format!(
            "With {} at {}, {why}.",
            side(inner),
            list_of(tuples, |it| tuple(inner, it), "or")
        ),
    };
    let untold: usize = tuples.iter().skip(MOST_TOLD).map(Vec::len).sum();
    let rest = (untold > 0).then(|| format!("And {} more.", with_commas(untold)));
    causes.values().iter().zip(&tuples).take(MOST_TOLD).map(explain).chain(rest).collect()
}

/// The part of the body that was due at the step where it broke, and whether at every step.
fn part_due_at_failure(body: &Expr) -> (&Expr, bool) {
    match &body.node {
        Node::Binary(BinaryOp::WeakUntil, kept, end) if !end.is_temporal() => (kept, true),
        Node::Binary(BinaryOp::Release, end, kept) if !end.is_temporal() => (kept, true),
        Node::Binary(BinaryOp::Implies, premise, rest) if !premise.is_temporal() => {
            part_due_at_failure(rest)
        }
        _ => (body, false),
    }
}

/// The smallest conjunct that must hold at every step, and is false here.
fn false_part<'a>(
    question: &Question,
    (expr, is_always_due): (&'a Expr, bool),
    states: &[StateId],
) -> Option<&'a Expr> {
    match &expr.node {
        Node::Chain(ChainOp::And, parts) => {
            parts.iter().find_map(|part| false_part(question, (part, is_always_due), states))
        }
        Node::Unary(UnaryOp::Globally, kept) => false_part(question, (kept, true), states),
        _ => (is_always_due && !expr.is_temporal() && !question.holds_in(expr, states))
            .then_some(expr),
    }
}
