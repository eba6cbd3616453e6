//! Small pieces of the sentences that explain a witness.

use crate::base::with_commas;
use crate::logic::{BinaryOp, ChainOp, Expr, Node, Notation, Question, Slot, Trace, UnaryOp};
use crate::model::kripke::{StateId, Value};

/// "a", "a and b", "a, b and c"; a long list is cut.
pub fn list(items: &[impl AsRef<str>], conjunction: &str) -> String {
    list_of(items, |item| item.as_ref().to_owned(), conjunction)
}

pub fn list_of<T>(items: &[T], name: impl Fn(&T) -> String, conjunction: &str) -> String {
    const MOST_LISTED: usize = 6;
    let named = if items.len() > MOST_LISTED { MOST_LISTED - 1 } else { items.len() };
    let mut names: Vec<String> = items[..named].iter().map(name).collect();
    names.extend(
        (named < items.len()).then(|| format!("{} more", with_commas(items.len() - named))),
    );
    match &names[..] {
        [others @ .., last] if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => names.concat(),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", with_commas(number), if number == 1 { "" } else { "s" })
}

/// Stands on both sides of a formula within a sentence, for the page to typeset it. It is invisible.
pub const FORMULA_MARK: char = '\u{2063}';

fn quoted(question: &Question, formula: &Expr) -> String {
    format!("{FORMULA_MARK}{}{FORMULA_MARK}", question.print(formula, Notation::Unicode))
}

pub fn side(traces: &[Trace]) -> String {
    list(&traces.iter().map(|trace| &*trace.name).collect::<Vec<_>>(), "and")
}

pub fn state_names(traces: &[Trace], states: &[StateId]) -> Vec<String> {
    traces.iter().zip(states).map(|(trace, &state)| trace.model.state_name(state).into()).collect()
}

/// "s1", or "(s1, s2)" for a block of several traces.
pub fn tuple(traces: &[Trace], states: &[StateId]) -> String {
    bracketed(&state_names(traces, states))
}

/// "A at s1 and B at q2".
pub fn places(traces: &[Trace], states: &[StateId]) -> String {
    let names = traces.iter().zip(state_names(traces, states));
    let places: Vec<_> = names.map(|(trace, name)| format!("{} at {name}", trace.name)).collect();
    list(&places, "and")
}

pub fn bracketed(names: &[String]) -> String {
    if let [name] = names { name.clone() } else { format!("({})", names.join(", ")) }
}

/// "s1 → s2 → s3"; a long path loses its middle.
pub fn route(mut steps: Vec<String>) -> String {
    const ENDS: usize = 4;
    if steps.len() > 2 * ENDS + 1 {
        steps.splice(ENDS..steps.len() - ENDS, ["…".to_owned()]);
    }
    steps.join(" → ")
}

/// Text of the document in the paper's symbols: `X X a` as "○○a".
pub fn typeset_lookahead(text: &str) -> String {
    let words = text.split_inclusive(' ');
    words.map(|word| if word == "X " { "○" } else { word }).collect()
}

/// "○○a", "○○¬a", "○n=2".
pub fn foretelling(lookahead: &str, value: &Value) -> String {
    let text = typeset_lookahead(lookahead);
    let subject = text.trim_start_matches('○');
    let when = &text[..text.len() - subject.len()];
    match value {
        Value::Bool(true) => text.clone(),
        Value::Bool(false) if subject.contains(' ') && !subject.starts_with('(') => {
            format!("{when}¬({subject})")
        }
        Value::Bool(false) => format!("{when}¬{subject}"),
        _ => format!("{text}={value}"),
    }
}

/// What the body asks of every step: "a[A] ↔ a[B]", or else "the formula".
pub fn requirement(question: &Question) -> String {
    const LONGEST_QUOTED: usize = 50;
    let text = match &question.body.node {
        Node::Unary(UnaryOp::Globally, kept) if !kept.is_temporal() => quoted(question, kept),
        _ => String::new(),
    };
    if (1..=LONGEST_QUOTED).contains(&text.chars().count()) { text } else { "the formula".into() }
}

/// "a[A] ↔ a[B] always holds", or else "the formula holds".
pub fn upheld(question: &Question) -> String {
    let requirement = requirement(question);
    format!(
        "{requirement} {}holds",
        if requirement.starts_with(FORMULA_MARK) { "always " } else { "" }
    )
}

/// Why the body breaks where each trace `i` stands on `states[i]`.
pub fn failure(question: &Question, states: &[StateId]) -> String {
    let Some(part) = false_part(question, part_due_at_failure(&question.body), states) else {
        return "the formula can no longer be met".into();
    };
    let mut slots: Vec<Slot> = Vec::new();
    for &slot in part.variables() {
        if !slots.contains(&slot) {
            slots.push(slot);
        }
    }
    let readings = slots.iter().map(|&slot| {
        let name = quoted(question, &Node::Variable(slot).into());
        format!("{name} is {}", question.variable(slot).value(states[slot.trace]))
    });
    let (part, readings) = (quoted(question, part), readings.collect::<Vec<_>>());
    if readings.is_empty() {
        return format!("{part} fails");
    }
    format!("{part} fails, as {}", list(&readings, "and"))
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
