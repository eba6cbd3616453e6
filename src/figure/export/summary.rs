//! What a picture can say beside its drawings: the formula, the verdict and the timeline.

use crate::base::shortened;
use crate::figure::text::{ems, wrap};
use serde::{Deserialize, Serialize};

const LONGEST_CELL: usize = 24;
const LONGEST_HEADING: usize = 48;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub formula: String,
    pub verdict: String,
    /// The first row has the steps. Empty if there is no run.
    pub timeline: Vec<SummaryRow>,
    /// Under the timeline: which steps repeat, and what is left out.
    pub remarks: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SummaryRow {
    /// The place in the prefix of the trace that it belongs to, which picks its colour.
    pub trace: Option<usize>,
    /// Its heading, and then one for each step.
    pub cells: Vec<String>,
    /// The places in `cells` of what changes or decides, and of where traces differ.
    pub bold: Vec<usize>,
    pub shaded: Vec<usize>,
}

impl SummaryRow {
    pub fn new(trace: Option<usize>, heading: &str, cells: impl Iterator<Item = String>) -> Self {
        let cells = cells.map(|cell| shortened(&cell, LONGEST_CELL));
        Self {
            trace,
            cells: [shortened(heading, LONGEST_HEADING)].into_iter().chain(cells).collect(),
            ..Self::default()
        }
    }
}

impl Summary {
    /// The width of each column of the timeline, in ems.
    pub(super) fn columns(&self) -> Vec<f64> {
        let count = self.timeline.first().map_or(0, |row| row.cells.len());
        let widest = |at: usize| {
            self.timeline.iter().map(|row| ems(&row.cells[at]) * 1.12).fold(1.0, f64::max)
        };
        (0..count).map(|column| widest(column) + 1.0).collect()
    }

    /// The lines of the formula, the verdict and the remarks, at this width in ems.
    pub(super) fn paragraphs(&self, room: f64) -> [Vec<String>; 3] {
        [&self.formula, &self.verdict, &self.remarks].map(|text| match text.is_empty() {
            true => Vec::new(),
            false => wrap(text, room, usize::MAX, " "),
        })
    }
}
