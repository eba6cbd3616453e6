//! Opening documents. Opening one never replaces another: each has its own autosave and its own
//! entry in the browser's history.

use super::saving::autosave;
use crate::page::ui::browser::{self, address, storage};
use crate::page::ui::state::*;
use crate::page::{editor::BLANK, lesson::TourGoal};
use crate::text::formats::gallery::example;
use crate::text::formats::link::{Link, LinkPlace, LinkSource};

impl PageState {
    pub fn on_navigation(&mut self, message: NavigationMsg) {
        match message {
            NavigationMsg::New => self.open(LinkSource::Text(BLANK.into()), LinkPlace::default()),
            NavigationMsg::OpenExample(example) => {
                self.open(LinkSource::Example(example.name.into()), LinkPlace::default())
            }
            NavigationMsg::OpenHandout(text) => {
                self.open_unsaved(text);
                self.documents.current.previewed_text = Some(self.workspace().text().clone());
            }
            NavigationMsg::OpenRecent(id) => match from_storage(&id) {
                Some(document) => self.go_to(document, LinkPlace::default()),
                None => self.notify("That document is no longer saved in this browser."),
            },
            NavigationMsg::ForgetRecent(id) => storage::forget(&id),
            NavigationMsg::AddressChanged => self.follow_address(),
        }
    }

    /// Opens a document as a new entry in the browser's history.
    pub fn open(&mut self, source: LinkSource, place: LinkPlace) {
        match from_source(&storage::fresh_id(), source, place.check) {
            Ok(document) => self.go_to(document, place),
            Err(why) => self.notify(why),
        }
    }

    /// The same, and lists it under the recent documents even while it is unchanged.
    pub fn open_unsaved(&mut self, text: String) {
        self.open(LinkSource::Text(text), LinkPlace::default());
        self.documents.current.saved_text = "".into();
        self.save_soon();
    }

    fn go_to(&mut self, document: OpenDocument, place: LinkPlace) {
        self.save_if_due();
        address::push(&document.id);
        self.show(document, LinkPlace { present: place.present || self.ui.presenting, ..place });
        self.documents.is_save_due = true;
        self.save_if_due();
    }

    /// Shows what the address and its history entry stand for.
    fn follow_address(&mut self) {
        let link = address::link();
        let is_bare = address::entry_id().is_none() && link == Ok(None);
        let id =
            address::entry_id().or_else(|| autosave_of(&link)).unwrap_or_else(storage::fresh_id);
        let place = link.iter().flatten().next().map(|link| link.place).unwrap_or_default();
        let left = &mut self.documents.left_behind;
        let left = left.iter().position(|document| document.id == id).map(|at| left.remove(at));
        let link = if storage::take_ahead_of_address(&id) { Ok(None) } else { link };
        let is_from_link = left.is_none() && link != Ok(None);
        let opened = match (left, link) {
            (Some(left), _) => Ok(left),
            (None, Ok(Some(link))) => from_source(&id, link.source, place.check),
            (None, Ok(None)) => from_storage(&id)
                .map_or_else(|| from_source(&id, LinkSource::Example(WELCOME.into()), 0), Ok),
            (None, Err(why)) => Err(why),
        };
        let error = opened.as_ref().err().cloned();
        address::replace(&id, None);
        self.show(opened.unwrap_or_else(|_| OpenDocument::new(&id, BLANK, 0)), place);
        // Saving rewrites the address. A good link already stands for this document, and a bad one
        // stays to be compared or mended. After any other source, the address may be out of date.
        if !is_from_link {
            self.take_stored_text();
            self.save_soon();
        }
        self.documents.link_error = error;
        if is_bare && !self.is_welcome() {
            self.notify("This is your latest document. The others are under Open, and the tour is under Examples.");
        }
    }

    fn show(&mut self, document: OpenDocument, place: LinkPlace) {
        let documents = &mut self.documents;
        let mut left = std::mem::replace(&mut documents.current, document);
        documents.cannot_save = !autosave(&mut left, false);
        documents.left_behind.retain(|each| each.id != left.id && each.id != documents.current.id);
        if left.workspace.history().can_undo() {
            documents.left_behind.push(left);
        }
        (documents.link_error, documents.is_save_due) = (None, false);
        documents.opened += 1;
        (self.ui.presenting, self.ui.dialog, self.ui.notice) = (place.present, None, None);
        browser::window().scroll_to_with_x_and_y(0.0, 0.0);
        (self.checking, self.table, self.walker) = Default::default();
        (self.playback.game, self.playback.outdated) = (None, None);
        self.stage.expects_prophecy = false;
        self.check_if_changed();
        self.point_to_earlier_attempt();
        // A link with a step opens paused there. Otherwise a document opens moving, unless one step matters most.
        self.playback.is_placed = place.step.is_some();
        self.playback.player.step = place.step.unwrap_or(0);
        // The tour's first stop asks the user to step.
        let is_users_turn =
            self.tour_stop().is_some_and(|(_, stop)| matches!(stop.goal, TourGoal::StepTo(_)));
        self.playback.player.playing =
            place.step.is_none() && !is_users_turn && !browser::prefers_reduced_motion();
    }
}

/// An address that is copied to another tab is still the same document, and a bare one stands for the
/// visitor's latest.
fn autosave_of(link: &Result<Option<Link>, String>) -> Option<String> {
    let found = match link.as_ref().ok()? {
        None => storage::recent().into_iter().next(),
        Some(Link { source: LinkSource::Text(text), .. }) => {
            storage::recent().into_iter().find(|(_, stored)| stored.text == *text)
        }
        Some(_) => None,
    };
    Some(found?.0)
}

fn from_storage(id: &str) -> Option<OpenDocument> {
    Some(OpenDocument::new(id, &storage::load(id)?.text, 0))
}

fn from_source(id: &str, source: LinkSource, check: usize) -> Result<OpenDocument, String> {
    match source {
        LinkSource::Text(text) => Ok(OpenDocument::new(id, &text, check)),
        LinkSource::Example(name) => {
            let found =
                example(&name).ok_or(format!("the gallery has no example named “{name}”"))?;
            Ok(OpenDocument { example: Some(found), ..OpenDocument::new(id, found.text, check) })
        }
    }
}
