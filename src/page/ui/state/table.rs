//! How much the timeline shows: which of the body's parts, and whether the values.

use super::page::PageState;
use crate::page::playback::{ShownRun, TableChoices};

/// Traces and parts share this many rows, until all parts are asked for.
const ROWS: usize = 6;
const LEAST_PARTS: usize = 2;

/// It lasts as long as its document is open.
#[derive(Default)]
pub struct TableState {
    pub choices: TableChoices,
    /// `None` until the user has opened or closed it.
    pub is_open: Option<bool>,
    /// It takes the place of the drawings.
    pub is_large: bool,
}

impl PageState {
    /// A drawing shows its own values, so the table opens by itself only for the other models.
    pub fn shows_values(&self) -> bool {
        let outdated = self.playback.outdated.iter().flat_map(|old| &old.traces);
        let mut models = self.run_traces().iter().chain(outdated).map(|trace| &*trace.model);
        let is_undrawn = |name: &str| {
            self.workspace().models().iter().any(|it| *it.name == *name && it.drawing.is_none())
        };
        self.table.is_open.unwrap_or_else(|| !self.ui.presenting && models.any(is_undrawn))
    }

    pub fn is_table_large(&self) -> bool {
        self.table.is_large
            && self.shows_values()
            && (self.run().is_some() || self.playback.outdated.is_some())
    }

    pub fn room_for_parts(&self) -> usize {
        match (self.ui.presenting, self.shows_values()) {
            (true, _) => 1,
            (_, true) => LEAST_PARTS,
            _ => ROWS.saturating_sub(self.traces.len().max(2) + 1).max(LEAST_PARTS),
        }
    }

    pub fn shown_parts(&self, run: &ShownRun) -> Vec<usize> {
        run.main_parts(if self.playback.shows_all_parts {
            usize::MAX
        } else {
            self.room_for_parts()
        })
    }
}
