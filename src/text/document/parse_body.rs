//! The grammar of a formula's body, by precedence climbing over the levels that the printer uses.

use super::{
    Reference,
    advice::expected_operator,
    cursor::{Cursor, Parse},
    parse_atom::{leaf, prefix_operators},
    token::{Token, TokenKind},
};
use crate::{
    base::{
        diagnostic::{Diagnostic, Span},
        limits,
    },
    logic::{BinaryOp, ChainOp, Expr},
};

type Tree = Expr<Reference>;

pub fn expression(cursor: &mut Cursor) -> Parse<Tree> {
    cursor.open_brackets = 0;
    Ok(climb(cursor, 0, 0)?.tree)
}

/// Brackets and operators both nest, and `a + b + c` grows deep with no recursion at all. So the
/// parser bounds its own depth and, separately, the height of what it builds.
pub struct Measured {
    pub tree: Tree,
    pub height: usize,
}

impl Measured {
    pub fn above(tree: Tree, operand_height: usize) -> Parse<Self> {
        if operand_height >= limits::NESTING {
            return Err(too_deep(tree.span));
        }
        Ok(Self { tree, height: operand_height + 1 })
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    let limit = limits::NESTING;
    Diagnostic::error(span, format!("the formula's nesting is past the limit of {limit} levels"))
}

/// Reads an expression whose operators bind at least as tightly as `loosest`.
fn climb(cursor: &mut Cursor, loosest: u8, depth: usize) -> Parse<Measured> {
    let mut left = operand(cursor, depth)?;
    loop {
        left = match (cursor.current.kind, binary_operator(&cursor.current)) {
            (TokenKind::Chain(op), _) if op.level() >= loosest => chain(cursor, op, left, depth)?,
            (_, Some(op)) if op.level() >= loosest => binary(cursor, op, left, depth)?,
            _ => return Ok(left),
        };
    }
}

fn chain(cursor: &mut Cursor, op: ChainOp, first: Measured, depth: usize) -> Parse<Measured> {
    let (mut operands, mut height) = (vec![first.tree], first.height);
    while cursor.take(TokenKind::Chain(op)) {
        let next = climb(cursor, op.level() + 1, depth + 1)?;
        height = height.max(next.height);
        operands.push(next.tree);
    }
    Measured::above(Expr::chain(op, operands), height)
}

fn binary(cursor: &mut Cursor, op: BinaryOp, left: Measured, depth: usize) -> Parse<Measured> {
    cursor.advance();
    let right = climb(cursor, op.operand_levels().1, depth + 1)?;
    if op.is_comparison() && binary_operator(&cursor.current).is_some_and(BinaryOp::is_comparison) {
        return Err(Diagnostic::error(cursor.current.span, "comparisons do not chain")
            .with_help("join them with `&`, or add brackets"));
    }
    Measured::above(Expr::binary(op, left.tree, right.tree), left.height.max(right.height))
}

pub fn binary_operator(token: &Token) -> Option<BinaryOp> {
    match (token.kind, &*token.name()) {
        (TokenKind::Binary(op), _) => Some(op),
        (TokenKind::Word, "U") => Some(BinaryOp::Until),
        (TokenKind::Word, "W") => Some(BinaryOp::WeakUntil),
        (TokenKind::Word, "R") => Some(BinaryOp::Release),
        _ if token.is_keyword("xor") => Some(BinaryOp::Xor),
        (TokenKind::Word, word) if word.eq_ignore_ascii_case("mod") => Some(BinaryOp::Modulo),
        _ => None,
    }
}

fn operand(cursor: &mut Cursor, depth: usize) -> Parse<Measured> {
    let start = cursor.current.span;
    // Each level of a tree may cost two here, one for its operator and one for its brackets.
    if depth > 2 * limits::NESTING {
        return Err(too_deep(start));
    }
    if cursor.at('(') || cursor.at('[') {
        return bracketed(cursor, depth);
    }
    let operators = prefix_operators(cursor);
    let Some(innermost) = operators.last() else {
        let node = leaf(cursor)?;
        return Ok(Measured { tree: Expr { node, span: cursor.span_from(start) }, height: 0 });
    };
    cursor.advance();
    let mut inner = climb(cursor, innermost.level(), depth + 1)?;
    for &op in operators.iter().rev() {
        let tree = Expr { span: cursor.span_from(start), ..Expr::unary(op, inner.tree) };
        inner = Measured::above(tree, inner.height)?;
    }
    Ok(inner)
}

fn bracketed(cursor: &mut Cursor, depth: usize) -> Parse<Measured> {
    let (opener, closer) = if cursor.at('(') { ('(', ')') } else { ('[', ']') };
    let start = cursor.advance().span;
    cursor.open_brackets += 1;
    if cursor.open_brackets > limits::NESTING {
        return Err(too_deep(start));
    }
    let mut inner = climb(cursor, 0, depth + 1)?;
    if cursor.at_item_boundary() {
        let message = format!("this `{opener}` is never closed: a `{closer}` is missing");
        return Err(Diagnostic::error(start, message));
    }
    if !cursor.take_mark(closer) {
        return Err(expected_operator(cursor, &format!("an operator or `{closer}`")));
    }
    cursor.open_brackets -= 1;
    inner.tree.span = cursor.span_from(start);
    Ok(inner)
}
