//! What to write instead, for those who bring another language's operators or quantifiers to a formula.

use super::cursor::Cursor;
use crate::base::{Diagnostic, Span};
use crate::text::document::lex::TokenKind;

pub const AUTOHYPER_ADVICE: &str =
    "this looks like AutoHyper's syntax: open it as a file, or write `x[A]` and round brackets";

const PREFIXES: [(&str, &str); 6] = [
    ("not", "!"),
    ("always", "G"),
    ("globally", "G"),
    ("eventually", "F"),
    ("finally", "F"),
    ("next", "X"),
];

const INFIXES: [(&str, &str); 9] = [
    ("and", "&"),
    ("^", "&"),
    ("or", "|"),
    ("implies", "->"),
    ("iff", "<->"),
    ("until", "U"),
    ("release", "R"),
    ("%", "mod"),
    ("<>", "!="),
];

/// The error for what follows a whole operand, and is no operator.
pub fn expected_operator(cursor: &Cursor, what: &str) -> Diagnostic {
    let error = cursor.expected(what);
    let help = error.help.clone().or_else(|| advice(cursor));
    Diagnostic { help, ..error }
}

fn advice(Cursor { previous, current, .. }: &Cursor) -> Option<String> {
    let respelled = |spellings: &[(&str, &str)], text: &str| {
        let (word, operator) = spellings.iter().find(|each| each.0.eq_ignore_ascii_case(text))?;
        Some(format!("`{word}` is written `{operator}`"))
    };
    let is_small_letter = |text| matches!(text, "x" | "f" | "g" | "u" | "w" | "r");
    let other = if current.is_keyword("up") {
        Some("`up to stuttering.` goes between the quantifiers and the body")
    } else if previous.kind == TokenKind::Quoted && current.text.starts_with('_') {
        Some(AUTOHYPER_ADVICE)
    } else if is_small_letter(previous.text) || is_small_letter(current.text) {
        Some("the temporal operators are capitals: X, F, G, U, W and R")
    } else if previous.kind == TokenKind::Word && matches!(current.text, "(" | "@") {
        Some("a variable is read on a trace, as in `x[A]`")
    } else {
        None
    };
    (respelled(&INFIXES, current.text))
        .or_else(|| respelled(&PREFIXES, previous.text))
        .or(other.map(str::to_owned))
}

/// Refuses `A p.` and `E p.`, and the atoms `x[A][t]` that they may bind a trajectory for.
pub fn other_logic(span: Span, has_trajectories: bool) -> Diagnostic {
    if has_trajectories {
        return Diagnostic::error(
            span,
            "a trajectory is read only in a file in HyperQB 2's syntax",
        )
        .with_help("here, write `up to stuttering.` for `E t.`, and `x[A]` for `x[A][t]`");
    }
    Diagnostic::error(span, "propositional quantifiers belong to HyperQPTL, which is not supported")
        .with_help("Lockstep checks HyperLTL, whose quantifiers range over traces")
}
