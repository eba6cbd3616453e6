//! A note is written for some models and a formula. Beside others, it may no longer be true.

use super::abridged::{AbridgedParse, parse_abridged};
use super::fingerprint::CheckFingerprint;
use crate::text::document::{Document, Name};
use crate::text::formats::gallery::EXAMPLES;
use std::sync::Arc;

/// Past this many bytes, over all its checks, a document's notes are not watched.
const MOST_BYTES_READ: usize = 2_000_000;

/// The notes that a document was opened with, and what they were written for.
#[derive(Default)]
pub struct NoteOrigins {
    notes: Vec<Arc<str>>,
    /// The [`CheckFingerprint::subject`] of each check.
    subjects: Vec<u64>,
}

/// Those of the title and of the checks. A model's own are about that model alone.
fn notes_on_verdicts(document: &Document) -> impl Iterator<Item = &Name> {
    document.notes.iter().chain(document.checks.iter().flat_map(|check| &check.notes))
}

impl NoteOrigins {
    /// A note from the gallery was written for its entry, even if the link has an edited copy.
    pub fn new(text: &str, abridged: &AbridgedParse) -> Self {
        let first = abridged.parsed.document.notes.first().map(|note| &text[note.span.range()]);
        let entry = first.and_then(|note| {
            EXAMPLES.iter().find(|it| it.text.contains(&format!("note {note}\n")))
        });
        match entry {
            Some(entry) => Self::of(entry.text, &parse_abridged(&entry.text.into())),
            None => Self::of(text, abridged),
        }
    }

    fn of(text: &str, abridged: &AbridgedParse) -> Self {
        let document = &abridged.parsed.document;
        let (count, notes) =
            (document.checks.len(), notes_on_verdicts(document).map(|it| it.text.clone()));
        let notes = Vec::from_iter(
            notes.filter(|_| count > 0 && count.saturating_mul(text.len()) <= MOST_BYTES_READ),
        );
        let checks = (0..count).filter(|_| !notes.is_empty());
        Self {
            subjects: checks
                .map(|check| CheckFingerprint::new(text, abridged, check).subject)
                .collect(),
            notes,
        }
    }

    pub fn is_outdated(&self, note: &Name, check: &CheckFingerprint) -> bool {
        self.notes.contains(&note.text) && !self.subjects.contains(&check.subject)
    }
}
