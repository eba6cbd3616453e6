//! Precedence climbing: the one parser of a formula's operators, for Lockstep's syntax and for
//! the other tools' dialects. A [`Grammar`] supplies the tokens, and how tightly each one binds.

use crate::base::{Diagnostic, Span, limits::NESTING};
use crate::logic::{BinaryOp, ChainOp, Expr, Node, UnaryOp};
use crate::text::document::{Parse, Reference};

#[derive(Clone, Copy, PartialEq)]
pub enum Infix {
    Binary(BinaryOp),
    Chain(ChainOp),
    /// AutoHyper's `M`, the dual of `W`.
    StrongRelease,
}

impl Infix {
    /// Its [`Levels`] in Lockstep's own syntax, which are those that the printer uses.
    pub fn levels(self) -> Levels {
        match self {
            Self::Binary(op) => (op.level(), op.operand_levels().1),
            Self::Chain(op) => (op.level(), op.level() + 1),
            Self::StrongRelease => Self::Binary(BinaryOp::Release).levels(),
        }
    }
}

/// How tightly an operator binds, and the loosest level that its right operand may have. It groups
/// to the left if the second is above the first.
pub type Levels = (u8, u8);

pub trait Grammar {
    /// The deepest recursion. A level of a tree may cost two: its operator, and its brackets.
    const DEPTH_LIMIT: usize;
    /// Whether `(a & b) & c` becomes one chain of three operands.
    const FLATTENS_CHAINS: bool;

    /// Where the next token starts.
    fn here(&self) -> Span;

    /// From `start` to the end of the last token read.
    fn since(&self, start: Span) -> Span;

    /// Reads the next operator if it is `wanted`, and gives its right operand's level too.
    fn take_infix(&mut self, wanted: impl Fn(Infix, Levels) -> bool) -> Option<(Infix, u8)>;

    /// Reads a token that stands for prefix operators, and gives their operand's level too.
    fn take_prefixes(&mut self) -> Option<(Vec<UnaryOp>, u8)>;

    /// Reads an atom, or a formula in brackets.
    fn primary(&mut self, depth: usize) -> Parse<Subtree>;

    /// May refuse what follows the right operand of `op`.
    fn check_after(&self, _op: BinaryOp) -> Parse<()> {
        Ok(())
    }
}

/// `a + b + c` grows deep with no recursion at all. So the parser bounds its own depth and,
/// separately, the height of what it builds.
pub struct Subtree {
    pub expr: Expr<Reference>,
    pub height: usize,
}

fn above(expr: Expr<Reference>, operand_height: usize) -> Parse<Subtree> {
    if operand_height >= NESTING {
        return Err(too_deep(expr.span));
    }
    Ok(Subtree { expr, height: operand_height + 1 })
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("the formula's nesting is past the limit of {NESTING} levels"))
}

/// Reads an expression whose operators bind at least as tightly as `loosest`.
pub fn climb<G: Grammar>(grammar: &mut G, loosest: u8, depth: usize) -> Parse<Subtree> {
    if depth > G::DEPTH_LIMIT {
        return Err(too_deep(grammar.here()));
    }
    let mut left = operand(grammar, depth)?;
    while let Some((infix, level)) = grammar.take_infix(|_, (own, _)| own >= loosest) {
        let mut rest = vec![climb(grammar, level, depth + 1)?];
        if let Infix::Binary(op) = infix {
            grammar.check_after(op)?;
        }
        let goes_on = |next, _| next == infix && matches!(next, Infix::Chain(_));
        while grammar.take_infix(goes_on).is_some() {
            rest.push(climb(grammar, level, depth + 1)?);
        }
        left = combine(infix, left, rest, G::FLATTENS_CHAINS)?;
    }
    Ok(left)
}

fn operand(grammar: &mut impl Grammar, depth: usize) -> Parse<Subtree> {
    let start = grammar.here();
    let (operators, mut inner) = match grammar.take_prefixes() {
        Some((operators, level)) => (operators, climb(grammar, level, depth + 1)?),
        None => (Vec::new(), grammar.primary(depth)?),
    };
    let span = grammar.since(start);
    for op in operators.into_iter().rev() {
        inner = above(Expr { span, ..Expr::unary(op, inner.expr) }, inner.height)?;
    }
    inner.expr.span = span;
    Ok(inner)
}

/// `rest` has one operand, or for a chain at least one.
fn combine(infix: Infix, left: Subtree, mut rest: Vec<Subtree>, flatten: bool) -> Parse<Subtree> {
    let right = rest.pop().expect("a right operand");
    let height = left.height.max(right.height);
    match infix {
        Infix::Binary(op) => above(Expr::binary(op, left.expr, right.expr), height),
        Infix::StrongRelease => {
            let not = |operand| Expr::unary(UnaryOp::Not, operand);
            let dual = Expr::binary(BinaryOp::WeakUntil, not(left.expr), not(right.expr));
            above(not(dual), height + 2)
        }
        Infix::Chain(op) => {
            let span = left.expr.span.to(right.expr.span);
            let (mut operands, mut height) = (Vec::new(), 0);
            for part in [left].into_iter().chain(rest).chain([right]) {
                let (more, part_height) = match part.expr.node {
                    Node::Chain(same, inner) if flatten && same == op => (inner, part.height - 1),
                    _ => (vec![part.expr], part.height),
                };
                operands.extend(more);
                height = height.max(part_height);
            }
            above(Expr { node: Node::Chain(op, operands), span }, height)
        }
    }
}
