//! The dialects, and each one's table of operators: their spellings and their levels.

use crate::logic::{BinaryOp::*, ChainOp, UnaryOp};
use crate::text::document::precedence::Infix::{self, Binary};
use crate::text::document::precedence::Levels;

/// The syntax that a formula's file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Lockstep,
    AutoHyper,
    HyperQb1,
    HyperQb2,
    HyperLasso,
    HyperLtlBmc,
}

const fn to_left(level: u8) -> Levels {
    (level, level + 1)
}

const fn to_right(level: u8) -> Levels {
    (level, level)
}

const AND: Infix = Infix::Chain(ChainOp::And);
const OR: Infix = Infix::Chain(ChainOp::Or);

type Row = (&'static str, Infix, Levels);

const AUTOHYPER: &[Row] = &[
    ("<->", Binary(Iff), to_left(1)),
    ("xor", Binary(Xor), to_left(1)),
    ("->", Binary(Implies), to_left(2)),
    ("|", OR, to_left(3)),
    ("&", AND, to_left(4)),
    ("U", Binary(Until), to_left(5)),
    ("W", Binary(WeakUntil), to_left(5)),
    ("M", Infix::StrongRelease, to_left(5)),
    ("R", Binary(Release), to_left(5)),
];

const HYPERQB_1: &[Row] = &[
    ("/\\", AND, to_left(1)),
    ("\\/", OR, to_left(2)),
    ("->", Binary(Implies), to_right(3)),
    // Its grammar gives this no precedence, so it takes the nearest operand on its left, and all
    // that follows on its right.
    ("<->", Binary(Iff), (3, 0)),
    ("U", Binary(Until), to_right(5)),
    ("R", Binary(Release), to_right(5)),
];

const HYPERQB_2: &[Row] = &[
    ("=", Binary(Equal), to_right(1)),
    ("->", Binary(Implies), to_right(2)),
    ("|", OR, to_left(3)),
    ("&", AND, to_left(4)),
    ("U", Binary(Until), to_right(5)),
    ("R", Binary(Release), to_right(6)),
];

/// NuSMV's.
const HYPERLASSO: &[Row] = &[
    ("->", Binary(Implies), to_right(1)),
    ("<->", Binary(Iff), to_left(2)),
    ("|", OR, to_left(3)),
    ("xor", Binary(Xor), to_left(3)),
    ("xnor", Binary(Iff), to_left(3)),
    ("&", AND, to_left(4)),
    ("U", Binary(Until), to_left(5)),
    ("V", Binary(Release), to_left(5)),
    ("/", Binary(Divide), to_left(10)),
    ("mod", Binary(Modulo), to_left(10)),
];

/// What AutoHyper and HyperQB 1 allow within an atom. A sign comes before those that start it.
const TERMS: &[Row] = &[
    ("=", Binary(Equal), to_left(8)),
    ("!=", Binary(NotEqual), to_left(8)),
    ("<=", Binary(LessEqual), to_left(8)),
    ("<", Binary(Less), to_left(8)),
    (">=", Binary(GreaterEqual), to_left(8)),
    (">", Binary(Greater), to_left(8)),
    ("+", Binary(Add), to_left(9)),
    ("-", Binary(Subtract), to_left(9)),
    ("*", Binary(Multiply), to_left(10)),
];

impl Dialect {
    /// In the order in which they are tried on a formula that is ill-typed as it was first read.
    pub(super) const ALL: [Self; 6] = [
        Self::HyperLtlBmc,
        Self::Lockstep,
        Self::HyperLasso,
        Self::HyperQb2,
        Self::HyperQb1,
        Self::AutoHyper,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lockstep => "Lockstep",
            Self::AutoHyper => "AutoHyper",
            Self::HyperQb1 => "HyperQB 1",
            Self::HyperQb2 => "HyperQB 2",
            Self::HyperLasso => "HyperLasso",
            Self::HyperLtlBmc => "hyperltl-bmc",
        }
    }

    pub(super) fn infixes(self) -> impl Iterator<Item = &'static Row> {
        let (own, terms) = match self {
            Self::HyperQb2 => (HYPERQB_2, &[][..]),
            Self::HyperQb1 => (HYPERQB_1, TERMS),
            Self::HyperLasso => (HYPERLASSO, TERMS),
            // HyperQB 2's, but for its loose `=`.
            Self::HyperLtlBmc => (&HYPERQB_2[1..], TERMS),
            Self::AutoHyper | Self::Lockstep => (AUTOHYPER, TERMS),
        };
        own.iter().chain(terms)
    }

    pub(super) fn negations(self) -> &'static [char] {
        match self {
            Self::HyperQb2 => &['~'],
            Self::HyperQb1 | Self::HyperLtlBmc => &['~', '!'],
            Self::AutoHyper | Self::HyperLasso | Self::Lockstep => &['!'],
        }
    }

    /// The level that a prefix operator asks of its operand.
    pub(super) fn operand_level(self, op: UnaryOp) -> u8 {
        match (self, op) {
            (Self::HyperQb1, UnaryOp::Not) => 4,
            (Self::HyperLasso, UnaryOp::Not) => UnaryOp::Minus.level(),
            _ => op.level(),
        }
    }

    /// Whether an atom may stand between stars.
    pub(super) fn has_stars(self) -> bool {
        matches!(self, Self::AutoHyper | Self::HyperQb1)
    }
}
