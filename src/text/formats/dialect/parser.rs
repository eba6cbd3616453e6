//! Quantifiers and operators, by precedence climbing over a dialect's table.

use super::{Dialect, grammar::Infix};
use crate::{
    base::{diagnostic::Span, limits::NESTING},
    logic::{BinaryOp, ChainOp, Expr, Node, Quantifier, UnaryOp},
    model::kripke::Value,
    text::{
        document::{Binder, Formula, Measured, Name, Reference, other_logic, too_deep},
        formats::scanner::{Scanned, Scanner, line_comment},
    },
};

/// Whose rules group the operators. Lockstep's serve only to warn of a difference.
#[derive(Clone, Copy, PartialEq)]
pub enum Precedence {
    Own,
    Lockstep,
}

/// What the parser is inside of.
#[derive(Clone, Copy, PartialEq)]
pub enum Within {
    Formula,
    Braces,
    Stars,
}

pub struct Parser<'a> {
    pub scanner: Scanner<'a>,
    pub dialect: Dialect,
    pub within: Within,
    precedence: Precedence,
    depth: usize,
}

pub fn parse(text: &str, dialect: Dialect, precedence: Precedence) -> Scanned<Formula> {
    let comment = |text: &str| {
        if text.starts_with("#b0") || text.starts_with("#b1") { 0 } else { line_comment(text) }
    };
    let scanner = Scanner::new(text, comment);
    let mut parser = Parser { scanner, dialect, within: Within::Formula, precedence, depth: 0 };
    let prefix = parser.prefix()?;
    let mut body = parser.climb(0)?.tree;
    if !parser.scanner.is_at_end() {
        return Err(parser.scanner.expected("an operator or the end of the formula"));
    }
    if dialect == Dialect::AutoHyper {
        read_digits_as_truths(&mut body);
    }
    Ok(Formula { prefix, body })
}

/// Where a formula is expected, `1` is true and `0` is false.
fn read_digits_as_truths(formula: &mut Expr<Reference>) {
    match &mut formula.node {
        Node::Constant(value @ Value::Int(0 | 1)) => *value = Value::Bool(*value == Value::Int(1)),
        Node::Unary(op, operand) if *op != UnaryOp::Minus => read_digits_as_truths(operand),
        Node::Binary(op, left, right) if !op.is_comparison() && !op.is_arithmetic() => {
            read_digits_as_truths(left);
            read_digits_as_truths(right);
        }
        Node::Chain(_, operands) => operands.iter_mut().for_each(read_digits_as_truths),
        _ => {}
    }
}

impl Parser<'_> {
    fn prefix(&mut self) -> Scanned<Vec<Binder>> {
        let mut prefix = Vec::new();
        loop {
            let start = self.scanner.position();
            let quantifier = if self.scanner.eat_keyword("forall") {
                Quantifier::Forall
            } else if self.scanner.eat_keyword("exists") {
                Quantifier::Exists
            } else {
                break;
            };
            if prefix.len() == NESTING {
                return Err(too_deep(self.scanner.span_from(start)));
            }
            prefix.push(Binder { quantifier, trace: self.trace()?, model: None });
            self.scanner.expect(".")?;
        }
        let (start, mut ahead) = (self.scanner.position(), self.scanner.clone());
        if (ahead.eat("A") || ahead.eat("E")) && ahead.eat(ahead.peek_word()) && ahead.eat(".") {
            return Err(other_logic(ahead.span_from(start), ahead.rest().contains("][")));
        }
        if prefix.is_empty() {
            Err(self.scanner.expected("`forall` or `exists`"))
        } else {
            Ok(prefix)
        }
    }

    pub fn trace(&mut self) -> Scanned<Name> {
        let (start, word) = (self.scanner.position(), self.scanner.peek_word());
        if word.is_empty() {
            return Err(self.scanner.expected("a trace's name"));
        }
        self.scanner.take(word.len());
        Ok(Name { text: word.into(), span: self.scanner.span_from(start) })
    }

    pub fn climb(&mut self, loosest: u8) -> Scanned<Measured> {
        self.depth += 1;
        // Each level may cost two, one for its operator and one for its brackets.
        if self.depth > 2 * NESTING + 2 {
            return Err(too_deep(Span::new(self.scanner.position(), self.scanner.position())));
        }
        let mut left = self.operand()?;
        while let Some((infix, level)) = self.take_infix(loosest) {
            left = combine(infix, left, self.climb(level)?)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    /// The next operator with the level that it asks of its right operand, unless it is too loose.
    fn take_infix(&mut self, loosest: u8) -> Option<(Infix, u8)> {
        let &(sign, infix, own) = self.dialect.infixes().find(|row| self.scanner.is_at(row.0))?;
        let binding =
            if self.precedence == Precedence::Own { own } else { infix.binding_in_lockstep() };
        let closes_atom = sign == "*" && self.within != Within::Braces;
        (binding.left >= loosest && !closes_atom && self.scanner.eat(sign))
            .then_some((infix, binding.right))
    }

    fn operand(&mut self) -> Scanned<Measured> {
        let start = self.scanner.position();
        let mut operand = if let Some(op) = self.take_prefix() {
            let own = self.dialect.operand_level(op);
            let inner =
                self.climb(if self.precedence == Precedence::Own { own } else { op.level() })?;
            Measured::above(Expr::unary(op, inner.tree), inner.height)?
        } else if self.scanner.eat("(") {
            let inner = self.climb(0)?;
            if !self.scanner.eat(")") {
                return Err(self.scanner.expected("an operator or `)`"));
            }
            inner
        } else {
            self.atom()?
        };
        operand.tree.span = self.scanner.span_from(start);
        Ok(operand)
    }

    fn take_prefix(&mut self) -> Option<UnaryOp> {
        let (word, rest) = (self.scanner.peek_word(), self.scanner.rest());
        if self.dialect.negations().iter().any(|sign| self.scanner.eat(sign)) {
            return Some(UnaryOp::Not);
        }
        let is_temporal = self.within == Within::Formula
            && (self.dialect == Dialect::AutoHyper
                || (word.bytes().all(|letter| b"XFG".contains(&letter))
                    && !rest[word.len()..].starts_with(['[', '.', '-'])));
        let op = match rest.as_bytes() {
            [b'X', ..] if is_temporal => UnaryOp::Next,
            [b'F', ..] if is_temporal && word != "FALSE" => UnaryOp::Finally,
            [b'G', ..] if is_temporal => UnaryOp::Globally,
            [b'-', next, ..] if !next.is_ascii_digit() => UnaryOp::Minus,
            _ => return None,
        };
        self.scanner.take(1);
        Some(op)
    }
}

fn combine(infix: Infix, left: Measured, right: Measured) -> Scanned<Measured> {
    let height = left.height.max(right.height);
    match infix {
        Infix::Binary(op) => Measured::above(Expr::binary(op, left.tree, right.tree), height),
        Infix::StrongRelease => {
            let not = |operand| Expr::unary(UnaryOp::Not, operand);
            let dual = Expr::binary(BinaryOp::WeakUntil, not(left.tree), not(right.tree));
            Measured::above(not(dual), height + 2)
        }
        Infix::Chain(op) => {
            let span = left.tree.span.to(right.tree.span);
            let ((mut operands, left_height), (more, right_height)) =
                (links(op, left), links(op, right));
            operands.extend(more);
            let tree = Expr { node: Node::Chain(op, operands), span };
            Measured::above(tree, left_height.max(right_height))
        }
    }
}

/// What a side adds to a flat chain of `op`, and how high that is.
fn links(op: ChainOp, side: Measured) -> (Vec<Expr<Reference>>, usize) {
    match side.tree.node {
        Node::Chain(same, operands) if same == op => (operands, side.height - 1),
        _ => (vec![side.tree], side.height),
    }
}
