//! Interval arithmetic.

use crate::model::smv::compile::{FaultSite, Operation, is_fault, is_integer};

/// Both ends are included.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    pub low: i64,
    pub high: i64,
}

impl Bounds {
    /// Of what may turn out to be a fault: no comparison with it is settled early.
    const UNKNOWN: Self = Self { low: i64::MIN, high: i64::MAX };
    pub const BOOLEAN: Self = Self { low: 0, high: 1 };

    pub fn point(value: i64) -> Self {
        Self { low: value, high: value }
    }

    pub fn is_point(self) -> bool {
        self.low == self.high
    }

    pub fn hull(self, other: Self) -> Self {
        if is_fault(self.low.min(other.low)) {
            return Self::UNKNOWN;
        }
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn of(op: Operation, left: Self, right: Self) -> Self {
        let settled = |surely, surely_not| match (surely, surely_not) {
            (false, false) => Self::BOOLEAN,
            _ => Self::point(i64::from(surely)),
        };
        let corners = |op: Operation| {
            let corner = |a, b| Self::point(op.apply(a, b, FaultSite::default()));
            let edge = |a| corner(a, right.low).hull(corner(a, right.high));
            edge(left.low).hull(edge(left.high))
        };
        match op {
            Operation::Equal => settled(false, left.high < right.low || right.high < left.low),
            Operation::Less => settled(left.high < right.low, left.low >= right.high),
            _ if !is_integer(left.low) || !is_integer(right.low) => Self::UNKNOWN,
            Operation::Word(_, word) if word.is_wide() => Self::UNKNOWN,
            Operation::Word(_, word) if !op.divides() || 0 < right.low || right.high < 0 => {
                let (low, high) = word.range();
                Self { low, high }
            }
            Operation::Word(..) => Self::UNKNOWN,
            Operation::Add | Operation::Multiply => corners(op),
            _ if right.low <= 0 && 0 <= right.high => Self::UNKNOWN,
            Operation::Divide => corners(op),
            Operation::Modulo if right.is_point() && corners(Operation::Divide).is_point() => {
                corners(op)
            }
            Operation::Modulo => {
                let largest = right.low.abs().max(right.high.abs()) - 1;
                Self { low: left.low.clamp(-largest, 0), high: left.high.clamp(0, largest) }
            }
        }
    }
}
