//! The documents that have been opened in this tab.

use super::teaching::{Marks, StopProgress};
use crate::page::{
    editor::{CheckFingerprint, Workspace},
    files::ImportedFiles,
    lesson::TourStop,
};
use crate::text::formats::gallery::Example;
use gloo_timers::callback::Timeout;
use std::rc::Rc;

#[derive(Default)]
pub struct OpenDocument {
    /// Of its autosave, and of its entry in the browser's history.
    pub id: String,
    pub workspace: Workspace,
    pub example: Option<&'static Example>,
    /// The text as this tab last opened or saved it.
    pub saved_text: Rc<str>,
    /// Its place in the tour, if it is a stop.
    pub stop: Option<usize>,
    pub stop_progress: StopProgress,
    /// While a lecturer tries an exercise as a student: its text without those attempts.
    pub previewed_text: Option<Rc<str>>,
    /// If it is an exercise: the last marks, with the fingerprint of the text that they are for.
    pub marks: Option<(Rc<CheckFingerprint>, Marks)>,
}

impl OpenDocument {
    pub fn new(id: &str, text: &str, check: usize) -> Self {
        let workspace = Workspace::new(text, check);
        let (saved_text, stop) = (workspace.text().clone(), TourStop::place_of(text));
        Self { id: id.into(), saved_text, stop, workspace, ..Self::default() }
    }
}

#[derive(Default)]
pub struct Documents {
    pub current: OpenDocument,
    /// Counts the documents opened, so that views start afresh with each.
    pub opened: usize,
    /// Why the address could not be opened.
    pub link_error: Option<String>,
    pub imported: ImportedFiles,
    /// How many imports the file worker has yet to answer.
    pub pending_imports: usize,
    /// Edited documents that were left. Back returns to them, undo history and all.
    pub left_behind: Vec<OpenDocument>,
    pub cannot_save: bool,
    pub is_save_due: bool,
    pub saved_at: f64,
    /// Runs out when edits pause.
    pub save_timer: Option<Timeout>,
}
