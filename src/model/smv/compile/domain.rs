//! Variables, and the values that they may take.

use super::{names::ArrayId, program::FIRST_SYMBOL};
use crate::base::{Span, set_of};
use crate::model::kripke::{Kind, Value};
use crate::model::smv::syntax::{Role, WordType};
use std::sync::Arc;

/// The type of an expression, or of the members of a set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Bool,
    /// The literals 0 and 1: integers, which NuSMV up to 2.4 also took as Booleans.
    Bit,
    Int,
    Symbol,
    Mixed,
    /// Formulas read it as an integer.
    Word(WordType),
    /// Only on the way to its elements: no variable and no term has this sort.
    Array(ArrayId),
}

impl Sort {
    /// The sort that holds the values of both, if they can be compared.
    pub fn join(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Array(_), _) | (_, Self::Array(_)) => None,
            _ if self == other => Some(self),
            (Self::Bit, sort @ (Self::Bool | Self::Int))
            | (sort @ (Self::Bool | Self::Int), Self::Bit) => Some(sort),
            (Self::Bool | Self::Word(_), _) | (_, Self::Bool | Self::Word(_)) => None,
            _ => Some(Self::Mixed),
        }
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::Bool => Kind::Bool,
            Self::Bit | Self::Int | Self::Word(_) => Kind::Int,
            Self::Symbol => Kind::Symbol,
            Self::Mixed | Self::Array(_) => Kind::Mixed,
        }
    }

    pub fn noun(self) -> String {
        match self {
            Self::Word(word) => {
                format!("{} {}", if word.is_signed { "a" } else { "an" }, word.name())
            }
            Self::Array(_) => "an array".into(),
            _ => self.kind().noun().into(),
        }
    }

    pub fn decode(self, value: i64, symbols: &[Arc<str>]) -> Value {
        match self {
            Self::Bool => Value::Bool(value != 0),
            _ if value < FIRST_SYMBOL => Value::Int(value),
            _ => Value::Symbol(symbols[(value - FIRST_SYMBOL) as usize].clone()),
        }
    }
}

/// The values from `low` to `high`, or only the `listed` ones if there are any.
pub struct Domain {
    pub sort: Sort,
    pub low: i64,
    pub high: i64,
    /// Sorted.
    pub listed: Vec<i64>,
}

impl Domain {
    pub fn range(sort: Sort, low: i64, high: i64) -> Self {
        Self { sort, low, high, listed: Vec::new() }
    }

    /// `values` is not empty.
    pub fn enumeration(sort: Sort, values: Vec<i64>) -> Self {
        let values = set_of(values);
        Self { sort, low: values[0], high: values[values.len() - 1], listed: values }
    }

    /// The value's place among all the domain's, if it has one.
    #[inline]
    pub fn code(&self, value: i64) -> Option<u64> {
        if self.listed.is_empty() {
            (self.low..=self.high).contains(&value).then(|| value.abs_diff(self.low))
        } else {
            self.listed.binary_search(&value).ok().map(|at| at as u64)
        }
    }

    #[inline]
    pub fn value(&self, code: u64) -> i64 {
        if self.listed.is_empty() { self.low + code as i64 } else { self.listed[code as usize] }
    }

    pub fn size(&self) -> u64 {
        if self.listed.is_empty() {
            self.high.abs_diff(self.low) + 1
        } else {
            self.listed.len() as u64
        }
    }
}

pub struct Declared {
    pub name: Arc<str>,
    pub role: Role,
    pub domain: Domain,
    pub span: Span,
}
