//! Where the cells of a large timeline lie, and which of them are in sight. All is in pixels.

use super::{CellValue, ShownRun};
use crate::model::kripke::Value;
use std::ops::Range;

/// A timeline with more steps or cells than this has only those in sight in the page.
const MOST_PLAIN_STEPS: usize = 40;
const MOST_PLAIN_CELLS: usize = 900;
/// The part in sight is rounded out to this many columns and lines, so that it seldom changes.
const TILE: usize = 2;
pub const LONGEST_CELL: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub struct CellSizes {
    pub heading_width: usize,
    pub column_width: usize,
    pub line_height: usize,
}

/// Columns are indices of frames, and lines are those of the table of values.
#[derive(Clone, Default, PartialEq)]
pub struct VisibleCells {
    pub columns: Range<usize>,
    pub lines: Range<usize>,
}

impl CellSizes {
    /// `None` if the timeline is small enough for the browser to lay out whole.
    pub fn new(run: &ShownRun, lines: usize, rem: f64, is_narrow: bool) -> Option<Self> {
        if run.frames.len() <= MOST_PLAIN_STEPS && run.frames.len() * lines <= MOST_PLAIN_CELLS {
            return None;
        }
        let places =
            run.frames.iter().flat_map(|frame| &frame.traces).map(|at| match &at.states[..] {
                [only] => only.chars().count() + 1 + usize::from(!at.failed.is_empty()),
                _ => at.text().chars().count() + 1,
            });
        let readings = run.values.rows.iter().filter(|_| lines > 0).flat_map(|row| &row.distinct);
        let readings = readings.map(|reading| match reading {
            CellValue::One(Value::Int(number)) => {
                number.unsigned_abs().max(1).ilog10() as usize + 1 + usize::from(*number < 0)
            }
            _ => reading.to_string().chars().count(),
        });
        let letters = places.chain(readings).fold(run.length.to_string().len(), usize::max);
        let pixels = |rems: f64| (rems * rem).round() as usize;
        Some(Self {
            heading_width: pixels(if is_narrow { 9.0 } else { 14.0 }),
            column_width: pixels(0.6 + 0.48 * letters.min(LONGEST_CELL) as f64),
            line_height: pixels(1.375),
        })
    }

    pub fn width(&self, columns: usize) -> usize {
        self.heading_width + columns * self.column_width
    }

    /// `across` is the part of the timeline that is scrolled into view, and `down` that of its lines.
    pub fn sight(&self, across: Range<i32>, down: Range<i32>) -> VisibleCells {
        // Both ends move together, so that scrolling redraws half as often.
        let rounded_out = |pixels: Range<i32>, each: usize| {
            let first = pixels.start.max(0) as usize / each / TILE * TILE;
            first..first + (pixels.len().div_ceil(each * TILE) + 1) * TILE
        };
        let across = across.start..across.end - self.heading_width as i32;
        VisibleCells {
            columns: rounded_out(across, self.column_width),
            lines: rounded_out(down, self.line_height),
        }
    }
}

/// The columns of a line that are in the page, a few at a time and in order: these, and that of the step
/// on show. Each few come with the number of columns that are skipped just before them.
pub fn tiles(
    columns: Range<usize>,
    shown: Option<usize>,
) -> impl Iterator<Item = (Range<usize>, usize)> {
    let (before, after) =
        (shown.filter(|it| *it < columns.start), shown.filter(|it| *it >= columns.end));
    let within =
        columns.clone().step_by(TILE).map(move |first| first..columns.end.min(first + TILE));
    let [before, after] = [before, after].map(|it| it.map(|column| column..column + 1));
    before
        .into_iter()
        .chain(within)
        .chain(after)
        .scan(0, |next, tile| Some((tile.clone(), tile.start - std::mem::replace(next, tile.end))))
}
