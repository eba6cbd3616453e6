//! The grammar of a whole formula: its quantifiers, and what may stand around it.

use super::advice::{expected_operator, other_logic};
use super::{body::expression, cursor::Cursor, precedence::too_deep};
use crate::base::{bail, limits};
use crate::logic::Timing;
use crate::text::document::{Binder, Formula, Parse, lex::TokenKind};

pub fn formula(cursor: &mut Cursor) -> Parse<Formula> {
    skip_formula_name(cursor);
    let mut prefix = Vec::new();
    while let Some(quantifier) = cursor.quantifier() {
        let is_symbol = cursor.advance().kind != TokenKind::Word;
        let mut traces = vec![cursor.expect_name("a name for the trace")?];
        while cursor.take_mark(',') {
            traces.push(cursor.expect_name("a name for the trace")?);
        }
        let has_model = cursor.take_keyword("in") || cursor.take_mark('∈');
        let model = has_model.then(|| cursor.expect_name("a model's name")).transpose()?;
        // Papers also write `∀π∀π′: …`, or no sign at all.
        if matches!(cursor.current.text, ":" | "·" | "\\cdot") {
            cursor.advance();
        } else if !cursor.take_mark('.') && !is_symbol {
            return Err(cursor.expected("`.` to end the quantifier"));
        }
        let binder = |trace| Binder { quantifier, trace, model: model.clone() };
        prefix.extend(traces.into_iter().map(binder));
        if prefix.len() > limits::NESTING {
            return Err(too_deep(cursor.previous.span));
        }
    }
    refuse_other_quantifier(cursor)?;
    if prefix.is_empty() {
        let error = cursor.expected("`forall` or `exists`");
        return Err(error.with_help("a formula looks like `forall A. exists B. G (a[A] <-> a[B])`"));
    }
    let timing = timing(cursor)?;
    let body = expression(cursor)?;
    // A formula in a paper ends its sentence.
    _ = cursor.take_mark('.') || cursor.take_mark(',') || cursor.take_mark(';');
    if cursor.at_item_boundary() {
        return Ok(Formula { prefix, timing, body });
    }
    if cursor.at(')') {
        bail!(cursor.current.span, "this `)` closes no bracket");
    }
    Err(expected_operator(cursor, "an operator or the end of the formula"))
}

/// No body of version 1 starts with two such words.
fn timing(cursor: &mut Cursor) -> Parse<Timing> {
    let clauses =
        [("up", "to", Timing::UpToStuttering), ("under", "every", Timing::EveryStuttering)];
    let found =
        clauses.iter().find(|it| cursor.current.is_keyword(it.0) && cursor.next.is_keyword(it.1));
    let Some(&(_, _, timing)) = found else { return Ok(Timing::Lockstep) };
    cursor.advance();
    cursor.advance();
    if !cursor.take_keyword("stuttering") {
        return Err(cursor.expected("`stuttering`"));
    }
    _ = cursor.take_mark('.') || cursor.take_mark(':') || cursor.take_mark(',');
    if cursor.quantifier().is_some() {
        bail!(cursor.current.span, "every quantifier goes before `{}`", timing.clause().trim_end());
    }
    Ok(timing)
}

/// Passes the `φ1 =` or `φ :=` with which a paper names a formula.
fn skip_formula_name(cursor: &mut Cursor) {
    let mut ahead = cursor.clone();
    if ahead.at_item_boundary() || ahead.advance().kind != TokenKind::Word {
        return;
    }
    let signs = ["=", ":", "&", "≡", "≔", "≜", "\\equiv", "\\coloneqq", "\\triangleq", "\\doteq"];
    while signs.contains(&ahead.current.text) {
        if ahead.advance().text != "&" && ahead.quantifier().is_some() {
            return *cursor = ahead;
        }
    }
}

/// Whether a quantifier comes first, of HyperLTL or of a logic that is refused by name.
pub fn starts_formula(mut cursor: Cursor) -> bool {
    skip_formula_name(&mut cursor);
    cursor.quantifier().is_some() || refuse_other_quantifier(&cursor).is_err()
}

fn refuse_other_quantifier(cursor: &Cursor) -> Parse<()> {
    let mut ahead = cursor.clone();
    let (first, second) = (ahead.advance(), ahead.advance());
    if !(matches!(first.text, "A" | "E") && second.kind == TokenKind::Word && ahead.at('.')) {
        return Ok(());
    }
    let is_used_as_index = |at: &Cursor| at.at('[') && at.next.text == second.text;
    while !ahead.at_item_boundary() && !is_used_as_index(&ahead) {
        ahead.advance();
    }
    Err(other_logic(first.span.to(second.span), ahead.at('[')))
}
