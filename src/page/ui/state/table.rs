//! How much the timeline shows: which of the body's parts, and whether the values.

use super::page::PageState;
use crate::page::playback::{ShownRun, TableChoices};
use crate::page::ui::browser;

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
    /// A drawing or a program shows its own values, so the table opens by itself only for the other models.
    pub fn shows_values(&self) -> bool {
        let outdated = self.playback.outdated.iter().flat_map(|old| &old.traces);
        let mut models = self.run_traces().iter().chain(outdated).map(|trace| &*trace.model);
        self.table.is_open.unwrap_or_else(|| {
            !self.ui.presenting
                && models.any(|it| self.is_undrawn(it) && self.shown_code(it).is_none())
        })
    }

    fn is_undrawn(&self, model: &str) -> bool {
        self.workspace().models().iter().any(|it| *it.name == *model && it.drawing.is_none())
    }

    /// Moves that go by their values need more room than there is above the table.
    pub fn lists_moves_aside(&self) -> bool {
        let outdated = self.playback.outdated.iter().flat_map(|old| &old.traces);
        self.playback.game.is_some()
            && !self.ui.presenting
            && self.run_traces().iter().chain(outdated).any(|trace| self.is_undrawn(&trace.model))
            && !browser::is_narrow()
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
