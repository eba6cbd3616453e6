//! Lockstep's own grammar of a formula's body: its brackets, constants and variables, and the
//! letters that may be operators.

use super::advice::{AUTOHYPER_ADVICE, expected_operator, other_logic};
use super::cursor::Cursor;
use super::precedence::{Grammar, Infix, Levels, Subtree, climb, too_deep};
use crate::base::{Diagnostic, Span, bail, limits::NESTING};
use crate::logic::{BinaryOp, Expr, Node, UnaryOp};
use crate::model::kripke::Value;
use crate::text::document::{Parse, Reference, lex::TokenKind};

pub fn expression(cursor: &mut Cursor) -> Parse<Expr<Reference>> {
    cursor.open_brackets = 0;
    Ok(climb(cursor, 0, 0)?.expr)
}

impl Grammar for Cursor<'_> {
    const DEPTH_LIMIT: usize = 2 * NESTING;
    const FLATTENS_CHAINS: bool = false;

    fn here(&self) -> Span {
        self.current.span
    }

    fn since(&self, start: Span) -> Span {
        self.span_from(start)
    }

    fn take_infix(&mut self, wanted: impl Fn(Infix, Levels) -> bool) -> Option<(Infix, u8)> {
        let infix = match self.current.kind {
            TokenKind::Chain(op) => Infix::Chain(op),
            _ => Infix::Binary(self.current.binary_operator()?),
        };
        (wanted(infix, infix.levels()) && self.take(self.current.kind))
            .then_some((infix, infix.levels().1))
    }

    fn take_prefixes(&mut self) -> Option<(Vec<UnaryOp>, u8)> {
        let operators = prefix_operators(self);
        let level = operators.last()?.level();
        self.advance();
        Some((operators, level))
    }

    fn primary(&mut self, depth: usize) -> Parse<Subtree> {
        let (opener, closer) = match self.current.kind {
            TokenKind::Mark('(') => ('(', ')'),
            TokenKind::Mark('[') => ('[', ']'),
            _ => return Ok(Subtree { expr: leaf(self)?.into(), height: 0 }),
        };
        let start = self.advance().span;
        self.open_brackets += 1;
        if self.open_brackets > NESTING {
            return Err(too_deep(start));
        }
        let inner = climb(self, 0, depth + 1)?;
        if self.at_item_boundary() {
            bail!(start, "this `{opener}` is never closed: a `{closer}` is missing");
        }
        if !self.take_mark(closer) {
            return Err(expected_operator(self, &format!("an operator or `{closer}`")));
        }
        self.open_brackets -= 1;
        Ok(inner)
    }

    fn check_after(&self, op: BinaryOp) -> Parse<()> {
        if op.is_comparison() && self.current.is_comparison() {
            return Err(Diagnostic::error(self.current.span, "comparisons do not chain")
                .with_help("join them with `&`, or add brackets"));
        }
        Ok(())
    }
}

/// The operators that the current token stands for: `GF` is two.
fn prefix_operators(cursor: &Cursor) -> Vec<UnaryOp> {
    let temporal = |letter| match letter {
        'X' => Some(UnaryOp::Next),
        'F' => Some(UnaryOp::Finally),
        'G' => Some(UnaryOp::Globally),
        _ => None,
    };
    match cursor.current.kind {
        TokenKind::Unary(op) => vec![op],
        TokenKind::Binary(BinaryOp::Subtract) if !starts_negative_number(cursor) => {
            vec![UnaryOp::Minus]
        }
        TokenKind::Word => (cursor.current.name().chars().map(temporal))
            .collect::<Option<Vec<_>>>()
            .filter(|_| letters_are_operators(cursor))
            .unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// At a `-`. In `-7[A]`, the `7` names a variable.
fn starts_negative_number(cursor: &Cursor) -> bool {
    let mut ahead = cursor.clone();
    ahead.advance();
    ahead.current.is_number() && ahead.next.kind != TokenKind::Mark('[')
}

/// A temporal letter is a variable in `G[A]`, and a symbol in `light[A] = G`.
fn letters_are_operators(cursor: &Cursor) -> bool {
    let mut ahead = cursor.clone();
    ahead.advance();
    if ahead.at('.') || ahead.current.is_comparison() || is_at_index(&ahead) {
        return false;
    }
    let operand_follows = match ahead.current.kind {
        _ if ahead.at_item_boundary() => false,
        TokenKind::Word if ahead.current.binary_operator().is_some() => {
            ahead.advance();
            is_at_index(&ahead)
        }
        TokenKind::Chain(_) | TokenKind::Binary(_) | TokenKind::Mark(')' | ']' | ',') => false,
        _ => true,
    };
    operand_follows || !cursor.previous.is_comparison()
}

/// Whether `[A]` comes next, and not a formula in square brackets.
fn is_at_index(cursor: &Cursor) -> bool {
    let mut ahead = cursor.clone();
    ahead.take_mark('[')
        && (ahead.next.kind == TokenKind::Mark(']') || ahead.next.kind == TokenKind::End)
}

/// A PDF gives `a π` for a subscript.
fn is_lost_subscript(cursor: &Cursor) -> bool {
    cursor.current.kind == TokenKind::Word && cursor.current.name().starts_with('π')
}

fn leaf(cursor: &mut Cursor) -> Parse<Node<Reference>> {
    if cursor.quantifier().is_some() {
        let message = "all quantifiers go at the front of the formula, outside any brackets";
        return Err(Diagnostic::error(cursor.current.span, message));
    }
    if cursor.at('{') {
        return Err(cursor.expected("a formula or a value").with_help(AUTOHYPER_ADVICE));
    }
    let negative = cursor.take(TokenKind::Binary(BinaryOp::Subtract));
    let token = cursor.current;
    if let TokenKind::Truth(truth) = token.kind {
        cursor.advance();
        return Ok(Node::Constant(Value::Bool(truth)));
    }
    if token.is_number() && cursor.next.kind != TokenKind::Mark('[') {
        return Ok(Node::Constant(Value::Int(cursor.integer(negative)?)));
    }
    let mut name = cursor.expect_name("a formula or a value")?.text.to_string();
    // NuSMV's names have parts: `proc.line[A]`, `pin[2][A]`.
    loop {
        let field_follows = cursor.next.kind == TokenKind::Word
            && cursor.next.span.start == cursor.current.span.end;
        if cursor.at('.') && cursor.is_joined() && field_follows {
            cursor.advance();
            name += &format!(".{}", cursor.advance().name());
        } else if cursor.take_mark('[') {
            let is_negative =
                cursor.next.is_number() && cursor.take(TokenKind::Binary(BinaryOp::Subtract));
            let trace = cursor.expect_name("a trace's name")?;
            let is_index = cursor.previous.is_number();
            cursor.expect_mark(']', "to close the trace's name")?;
            if !is_index && cursor.at('[') {
                return Err(other_logic(cursor.span_from(token.span), true));
            }
            let has_subscript = cursor.is_joined() && cursor.current.text.starts_with('_');
            let goes_on = cursor.at('[') || cursor.at('.') || has_subscript || is_negative;
            if !(is_index && goes_on) {
                return Ok(Node::Variable(Reference { name: name.into(), trace: Some(trace) }));
            }
            name += &format!("[{}{}]", if is_negative { "-" } else { "" }, trace.text);
            if has_subscript {
                name += &cursor.advance().name();
            }
        } else if token.kind == TokenKind::Word && is_lost_subscript(cursor) {
            name += &format!("_{}", cursor.advance().name());
        } else if token.kind == TokenKind::Quoted {
            return Ok(Node::Constant(Value::Symbol(name.into())));
        } else if token.is_keyword("true") || token.is_keyword("false") {
            return Ok(Node::Constant(Value::Bool(token.is_keyword("true"))));
        } else {
            return Ok(Node::Variable(Reference { name: name.into(), trace: None }));
        }
    }
}
