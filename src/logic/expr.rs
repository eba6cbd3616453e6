//! The tree of a formula's body. Terms and formulas share it; a type check tells them apart.

use crate::{base::Span, model::kripke::Value};
use serde::{Deserialize, Serialize};
use std::hash::{Hash, Hasher};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Quantifier {
    Forall,
    Exists,
}

impl Quantifier {
    pub fn sign(self) -> char {
        if self == Self::Forall { '∀' } else { '∃' }
    }
}

/// A variable on a trace: indices into the question's traces and into that model's variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Slot {
    pub trace: usize,
    pub variable: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum UnaryOp {
    Not,
    Minus,
    Next,
    Finally,
    Globally,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ChainOp {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum BinaryOp {
    Iff,
    Implies,
    Xor,
    Until,
    WeakUntil,
    Release,
    /// In a question, `Equal` and `NotEqual` never compare Booleans: those become `Iff` and `Xor`.
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Add,
    Subtract,
    Multiply,
    /// Rounds toward zero, and `Modulo` takes the dividend's sign, as in NuSMV.
    Divide,
    Modulo,
}

/// `V` is how variables are referred to: by name in parsed text, by [`Slot`] in a question.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node<V> {
    Constant(Value),
    Variable(V),
    Unary(UnaryOp, Box<Expr<V>>),
    Binary(BinaryOp, Box<Expr<V>>, Box<Expr<V>>),
    /// Flat, so that a long conjunction is not a deep tree.
    Chain(ChainOp, Vec<Expr<V>>),
}

/// Equality and hashing ignore the span.
#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
pub struct Expr<V = Slot> {
    pub node: Node<V>,
    pub span: Span,
}

impl<V: PartialEq> PartialEq for Expr<V> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl<V: Hash> Hash for Expr<V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.node.hash(state);
    }
}

/// A tree that comes from no text.
impl<V> From<Node<V>> for Expr<V> {
    fn from(node: Node<V>) -> Self {
        Self { node, span: Span::default() }
    }
}

impl<V> Expr<V> {
    pub fn unary(op: UnaryOp, operand: Self) -> Self {
        Self { span: operand.span, node: Node::Unary(op, Box::new(operand)) }
    }

    pub fn binary(op: BinaryOp, left: Self, right: Self) -> Self {
        let span = left.span.to(right.span);
        Self { span, node: Node::Binary(op, Box::new(left), Box::new(right)) }
    }

    /// A lone operand stands for itself, and none for the operator's neutral element.
    pub fn chain(op: ChainOp, mut operands: Vec<Self>) -> Self {
        match &operands[..] {
            [] => Node::Constant(Value::Bool(op == ChainOp::And)).into(),
            [_] => operands.remove(0),
            [first, .., last] => {
                Self { span: first.span.to(last.span), node: Node::Chain(op, operands) }
            }
        }
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (boxed, listed): ([Option<&Self>; 2], &[Self]) = match &self.node {
            Node::Constant(_) | Node::Variable(_) => ([None, None], &[]),
            Node::Unary(_, operand) => ([Some(operand), None], &[]),
            Node::Binary(_, left, right) => ([Some(left), Some(right)], &[]),
            Node::Chain(_, operands) => ([None, None], operands),
        };
        boxed.into_iter().flatten().chain(listed)
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        let children: Vec<&mut Self> = match &mut self.node {
            Node::Constant(_) | Node::Variable(_) => Vec::new(),
            Node::Unary(_, operand) => vec![operand],
            Node::Binary(_, left, right) => vec![left, right],
            Node::Chain(_, operands) => operands.iter_mut().collect(),
        };
        children.into_iter()
    }

    /// Visits this tree and every subtree, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }

    /// Visits the largest subtrees that have no temporal operator.
    pub fn predicates<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        if self.is_temporal() {
            self.children().for_each(|child| child.predicates(visit))
        } else {
            visit(self)
        }
    }

    /// Every mention of a variable, from left to right.
    pub fn variables(&self) -> Vec<&V> {
        let mut variables = Vec::new();
        self.walk(&mut |expr| {
            if let Node::Variable(variable) = &expr.node {
                variables.push(variable);
            }
        });
        variables
    }

    /// Whether a temporal operator occurs anywhere in it.
    pub fn is_temporal(&self) -> bool {
        self.has_temporal_root() || self.children().any(Self::is_temporal)
    }

    pub fn has_temporal_root(&self) -> bool {
        use {BinaryOp::*, UnaryOp::*};
        matches!(
            self.node,
            Node::Unary(Next | Finally | Globally, _)
                | Node::Binary(Until | WeakUntil | Release, ..)
        )
    }
}
