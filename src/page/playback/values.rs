//! The values of the variables along the stretch of a run.

use crate::model::kripke::Value;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RunValues {
    /// Trace by trace, and for each first what the formula reads.
    pub rows: Vec<ValueRow>,
    /// The number of variables that have no row, since a model has too many.
    pub left_out: usize,
}

/// One variable on one trace.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ValueRow {
    pub trace: usize,
    pub variable: String,
    /// By the formula, on some trace of this model.
    pub is_read: bool,
    pub distinct: Vec<CellValue>,
    /// For each frame, an index into `distinct`.
    pub cells: Vec<u32>,
}

/// What is known of a variable at one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum CellValue {
    /// The run leaves the trace open.
    Unknown,
    One(Value),
    /// The trace could be in several states, which disagree: "0|2", "5 values".
    Several(String),
}

impl ValueRow {
    pub fn at(&self, column: usize) -> &CellValue {
        &self.distinct[self.cells[column] as usize]
    }

    pub fn changes_at(&self, column: usize) -> bool {
        column > 0 && self.cells[column] != self.cells[column - 1]
    }

    /// Only where both values are known.
    pub fn differs_from(&self, other: &Self, column: usize) -> bool {
        matches!((self.at(column), other.at(column)), (CellValue::One(a), CellValue::One(b)) if a != b)
    }
}

impl fmt::Display for CellValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unknown => Ok(()),
            Self::One(value) => value.fmt(f),
            Self::Several(text) => text.fmt(f),
        }
    }
}
