//! Checks the types of a formula, and gives its tree with every name resolved.

use super::resolve::{Meaning, Resolver, Written};
use crate::logic::{BinaryOp, Expr, Node, Slot, UnaryOp};
use crate::{base::Diagnostic, model::kripke::Kind, text::document::Parse};

impl Resolver<'_> {
    pub fn formula(&mut self, written: &Written) -> Parse<Expr> {
        self.expect(written, Kind::Bool)
    }

    /// A formula over the first `traces` traces, or a term under a run of `X`s.
    pub fn lookahead(&mut self, written: &Written, traces: usize) -> Parse<Expr> {
        self.lookahead_traces = Some(traces);
        match &written.node {
            Node::Unary(UnaryOp::Next, later) => {
                Ok(Expr::unary(UnaryOp::Next, self.lookahead(later, traces)?))
            }
            _ => Ok(self.resolve(written, Kind::Bool)?.0),
        }
    }

    fn expect(&mut self, written: &Written, wanted: Kind) -> Parse<Expr> {
        let (expr, kind) = self.resolve(written, wanted)?;
        if kind == wanted { Ok(expr) } else { Err(wrong_kind(written, kind, wanted)) }
    }

    /// `likely` is the kind that the context asks for: only a Boolean may be missing from a model.
    fn resolve(&mut self, written: &Written, likely: Kind) -> Parse<(Expr, Kind)> {
        let (node, kind) = match &written.node {
            Node::Constant(_) | Node::Variable(_) => self.leaf(written, likely)?,
            Node::Unary(op, operand) => {
                let kind = if *op == UnaryOp::Minus { Kind::Int } else { Kind::Bool };
                (Node::Unary(*op, Box::new(self.expect(operand, kind)?)), kind)
            }
            Node::Chain(op, operands) => {
                let operands = operands.iter().map(|operand| self.formula(operand));
                (Node::Chain(*op, operands.collect::<Parse<_>>()?), Kind::Bool)
            }
            Node::Binary(op @ (BinaryOp::Equal | BinaryOp::NotEqual), left, right) => {
                (self.equality(*op, left, right)?, Kind::Bool)
            }
            Node::Binary(op, left, right) => {
                let takes_numbers = op.is_arithmetic() || op.is_comparison();
                let operands = if takes_numbers { Kind::Int } else { Kind::Bool };
                let (left, right) = (self.expect(left, operands)?, self.expect(right, operands)?);
                let kind = if op.is_arithmetic() { Kind::Int } else { Kind::Bool };
                (Node::Binary(*op, Box::new(left), Box::new(right)), kind)
            }
        };
        Ok((Expr { node, span: written.span }, kind))
    }

    fn equality(&mut self, op: BinaryOp, left: &Written, right: &Written) -> Parse<Node<Slot>> {
        let likely = self.evident_kind(left).or(self.evident_kind(right)).unwrap_or(Kind::Bool);
        let ((a, a_kind), (b, b_kind)) =
            (self.resolve(left, likely)?, self.resolve(right, likely)?);
        let op = match (a_kind, b_kind) {
            (Kind::Bool, Kind::Bool) if op == BinaryOp::Equal => BinaryOp::Iff,
            (Kind::Bool, Kind::Bool) => BinaryOp::Xor,
            (Kind::Bool, _)
            | (_, Kind::Bool)
            | (Kind::Int, Kind::Symbol)
            | (Kind::Symbol, Kind::Int) => {
                let (a, b) = (described(left, a_kind), described(right, b_kind));
                let message = format!("cannot compare unlike types: {a}, and {b}");
                return Err(Diagnostic::error(left.span.to(right.span), message));
            }
            _ => op,
        };
        Ok(Node::Binary(op, Box::new(a), Box::new(b)))
    }

    /// The kind, if it shows without resolving anything below the top.
    fn evident_kind(&self, written: &Written) -> Option<Kind> {
        match (&written.node, self.meaning(written)) {
            (_, Ok(Some(Meaning::Variable { trace, name }))) => {
                self.find_variable(trace, name).map(|(_, kind)| kind)
            }
            (_, Ok(Some(Meaning::Symbol(_)))) => Some(Kind::Symbol),
            (Node::Constant(value), _) => Some(value.kind()),
            (Node::Variable(_), _) => None,
            (Node::Unary(UnaryOp::Minus, _), _) => Some(Kind::Int),
            (Node::Binary(op, ..), _) if op.is_arithmetic() => Some(Kind::Int),
            _ => Some(Kind::Bool),
        }
    }
}

fn described(written: &Written, kind: Kind) -> String {
    let text = written.to_string();
    let subject = if text.len() > 60 { "this part".into() } else { format!("`{text}`") };
    format!("{subject} is {}", kind.noun())
}

fn wrong_kind(written: &Written, found: Kind, wanted: Kind) -> Diagnostic {
    let message = format!("{}, but {} is needed here", described(written, found), wanted.noun());
    let error = Diagnostic::error(written.span, message);
    if wanted == Kind::Bool { error.with_help("compare it with `=` or `!=`") } else { error }
}
