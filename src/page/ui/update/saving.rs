//! Keeps the autosave and the address in step with the open document.

use crate::page::ui::browser::storage::{self, Autosave};
use crate::page::ui::browser::{self, address};
use crate::page::ui::state::*;
use crate::text::formats::link::{Link, LinkPlace, LinkSource};

/// Browsers limit how often a page may change its address.
const PAUSE_MILLISECONDS: u32 = 300;
const LONGEST_UNSAVED_MILLISECONDS: f64 = 2000.0;
/// Packing a longer text at every change would slow typing down.
const LONGEST_TEXT_IN_ADDRESS: usize = 300_000;

/// Whether the document is now in storage, or needs no saving.
pub fn autosave(document: &mut OpenDocument, even_unchanged: bool) -> bool {
    let text = document.workspace.text().clone();
    if text == document.saved_text && !even_unchanged {
        return true;
    }
    let stored = storage::load(&document.id).map(|stored| stored.text);
    if stored.as_deref() != Some(&text) {
        // If another tab has meanwhile changed this autosave, both versions are kept.
        if stored.is_some_and(|stored| *stored != *document.saved_text) {
            document.id = storage::fresh_id();
        }
        let (title, saved) = (document.workspace.title_or_models(), browser::now());
        if storage::save(&document.id, &Autosave { title, saved, text: text.to_string() }).is_none()
        {
            return false;
        }
    }
    document.saved_text = text;
    true
}

impl PageState {
    /// Whether the page must be redrawn.
    pub fn on_save(&mut self, message: SaveMsg) -> bool {
        let (was_due, could_not_save) = (self.documents.is_save_due, self.documents.cannot_save);
        let id_before = self.documents.current.id.clone();
        match message {
            SaveMsg::EditsPaused => {
                self.documents.save_timer = None;
                if was_due {
                    self.save_soon();
                }
            }
            SaveMsg::SavedElsewhere(id) => {
                return id == self.documents.current.id && self.take_stored_text();
            }
            SaveMsg::PageHidden => {
                self.save_if_due();
                // A reload has already read the address by now.
                if was_due && !self.documents.cannot_save {
                    storage::mark_ahead_of_address(&self.documents.current.id);
                }
            }
        }
        self.documents.cannot_save != could_not_save || self.documents.current.id != id_before
    }

    /// Follows what another tab has done to this document, unless this tab has unsaved changes too.
    /// Whether there was anything.
    pub fn take_stored_text(&mut self) -> bool {
        let document = &mut self.documents.current;
        let is_saved = *document.workspace.text() == document.saved_text;
        let stored =
            storage::load(&document.id).filter(|it| is_saved && *it.text != *document.saved_text);
        let Some(Autosave { text, .. }) = stored else { return false };
        document.saved_text = text.as_str().into();
        self.replace_text(text);
        self.notify(
            "This document was changed in another tab, and this one has followed. Undo goes back.",
        );
        true
    }

    /// The first change is saved at once, and a burst of further ones when it pauses.
    pub fn save_soon(&mut self) {
        self.documents.is_save_due = true;
        let is_overdue = browser::now() - self.documents.saved_at > LONGEST_UNSAVED_MILLISECONDS;
        if self.documents.save_timer.is_none() || is_overdue {
            self.save_if_due();
        }
        self.documents.save_timer = Some(self.send_after(PAUSE_MILLISECONDS, SaveMsg::EditsPaused));
    }

    pub fn save_if_due(&mut self) {
        if !std::mem::take(&mut self.documents.is_save_due) {
            return;
        }
        self.documents.saved_at = browser::now();
        let document = &mut self.documents.current;
        let (text, check) = (document.workspace.text(), document.workspace.check_index());
        let source = match document.example.filter(|example| *example.text == **text) {
            Some(example) => Some(LinkSource::Example(example.name.into())),
            None => {
                (text.len() <= LONGEST_TEXT_IN_ADDRESS).then(|| LinkSource::Text(text.to_string()))
            }
        };
        let id_before = document.id.clone();
        // Without a link, a reload can only find the document in its autosave.
        self.documents.cannot_save = !autosave(document, source.is_none());
        let place = LinkPlace { check, step: None, present: self.ui.presenting };
        let link = source.and_then(|source| address::whole(&Link { source, place }));
        address::replace(&document.id, Some(&link.unwrap_or_else(address::base)));
        if document.id != id_before {
            self.notify("Another tab has changed this document too. Both versions are kept, under Open → Recent documents.");
        }
    }
}
