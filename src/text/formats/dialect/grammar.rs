//! Each dialect's operators: how they are spelled, and how tightly they bind.

use super::Dialect;
use crate::logic::{
    BinaryOp::{self, *},
    ChainOp, UnaryOp,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Infix {
    Binary(BinaryOp),
    Chain(ChainOp),
    /// AutoHyper's `M`, the dual of `W`.
    StrongRelease,
}

/// An operator applies where `left` is at least the level asked for, and asks `right` of its right
/// operand. So it groups to the right if `right` is not above `left`.
#[derive(Clone, Copy)]
pub struct Binding {
    pub left: u8,
    pub right: u8,
}

const fn to_left(level: u8) -> Binding {
    Binding { left: level, right: level + 1 }
}

const fn to_right(level: u8) -> Binding {
    Binding { left: level, right: level }
}

const AND: Infix = Infix::Chain(ChainOp::And);
const OR: Infix = Infix::Chain(ChainOp::Or);

type Row = (&'static str, Infix, Binding);

const AUTOHYPER: &[Row] = &[
    ("<->", Infix::Binary(Iff), to_left(1)),
    ("xor", Infix::Binary(Xor), to_left(1)),
    ("->", Infix::Binary(Implies), to_left(2)),
    ("|", OR, to_left(3)),
    ("&", AND, to_left(4)),
    ("U", Infix::Binary(Until), to_left(5)),
    ("W", Infix::Binary(WeakUntil), to_left(5)),
    ("M", Infix::StrongRelease, to_left(5)),
    ("R", Infix::Binary(Release), to_left(5)),
];

const HYPERQB_1: &[Row] = &[
    ("/\\", AND, to_left(1)),
    ("\\/", OR, to_left(2)),
    ("->", Infix::Binary(Implies), to_right(3)),
    // Its grammar gives this no precedence, so it takes the nearest operand on its left, and all
    // that follows on its right.
    ("<->", Infix::Binary(Iff), Binding { left: 3, right: 0 }),
    ("U", Infix::Binary(Until), to_right(5)),
    ("R", Infix::Binary(Release), to_right(5)),
];

const HYPERQB_2: &[Row] = &[
    ("=", Infix::Binary(Equal), to_right(1)),
    ("->", Infix::Binary(Implies), to_right(2)),
    ("|", OR, to_left(3)),
    ("&", AND, to_left(4)),
    ("U", Infix::Binary(Until), to_right(5)),
    ("R", Infix::Binary(Release), to_right(6)),
];

/// What AutoHyper and HyperQB 1 allow within an atom. A sign comes before those that start it.
const TERMS: &[Row] = &[
    ("=", Infix::Binary(Equal), to_left(8)),
    ("!=", Infix::Binary(NotEqual), to_left(8)),
    ("<=", Infix::Binary(LessEqual), to_left(8)),
    ("<", Infix::Binary(Less), to_left(8)),
    (">=", Infix::Binary(GreaterEqual), to_left(8)),
    (">", Infix::Binary(Greater), to_left(8)),
    ("+", Infix::Binary(Add), to_left(9)),
    ("-", Infix::Binary(Subtract), to_left(9)),
    ("*", Infix::Binary(Multiply), to_left(10)),
];

impl Dialect {
    pub(super) fn infixes(self) -> impl Iterator<Item = &'static Row> {
        let (own, terms) = match self {
            Self::HyperQb2 => (HYPERQB_2, &[][..]),
            Self::HyperQb1 => (HYPERQB_1, TERMS),
            Self::AutoHyper | Self::Lockstep => (AUTOHYPER, TERMS),
        };
        own.iter().chain(terms)
    }

    pub(super) fn negations(self) -> &'static [&'static str] {
        match self {
            Self::HyperQb2 => &["~"],
            Self::HyperQb1 => &["~", "!"],
            Self::AutoHyper | Self::Lockstep => &["!"],
        }
    }

    /// The level that a prefix operator asks of its operand.
    pub(super) fn operand_level(self, op: UnaryOp) -> u8 {
        if (self, op) == (Self::HyperQb1, UnaryOp::Not) { 4 } else { op.level() }
    }
}

impl Infix {
    pub fn binding_in_lockstep(self) -> Binding {
        match self {
            Self::Binary(op) => Binding { left: op.level(), right: op.operand_levels().1 },
            Self::Chain(op) => to_left(op.level()),
            Self::StrongRelease => Self::Binary(Release).binding_in_lockstep(),
        }
    }
}
