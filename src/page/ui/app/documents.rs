//! Opening, editing and saving documents. Opening one never replaces another: each has its own
//! autosave and its own entry in the browser's history.

use super::App;
use crate::{
    page::{
        editor::{BLANK, Edit, Field, Gathering, ModelEdit, Origin, Workspace},
        playback::Actor,
        ui::{
            address, browser,
            storage::{self, Autosave},
        },
    },
    text::formats::{
        gallery::{Example, example},
        link::{Link, LinkPlace, LinkSource},
    },
};
use gloo_timers::callback::Timeout;
use std::rc::Rc;

const FIRST_EXAMPLE: &str = "intro-phi2";
/// Browsers limit how often a page may change its address.
const PAUSE_MILLISECONDS: u32 = 300;
const LONGEST_UNSAVED_MILLISECONDS: f64 = 2000.0;
/// Packing a longer text at every change would slow typing down.
const LONGEST_TEXT_IN_ADDRESS: usize = 300_000;

#[derive(Clone)]
pub enum DocumentMsg {
    Text(String),
    Typed(Field, Edit),
    Edit(Edit),
    Draw(usize, ModelEdit),
    Undo,
    Redo,
    ChooseCheck(usize),
    New,
    OpenExample(&'static Example),
    OpenRecent(String),
    ForgetRecent(String),
    AddressChanged,
    Paused,
    SaveNow,
}

/// A document that has been opened in this tab.
pub struct Visit {
    pub id: String,
    pub workspace: Workspace,
    pub example: Option<&'static Example>,
    /// The text as this tab last opened or saved it.
    pub settled: Rc<str>,
}

pub struct Documents {
    pub current: Visit,
    /// Counts the documents opened, so that views start afresh with each.
    pub opened: usize,
    /// Why the address could not be opened.
    pub link_error: Option<String>,
    pub cannot_save: bool,
    pub gathering: Gathering,
    /// Edited documents that were left. Back returns to them, undo history and all.
    shelved: Vec<Visit>,
    pause: Option<Timeout>,
    saved_at: f64,
    is_save_due: bool,
}

impl Visit {
    fn new(id: String, text: &str, check: usize) -> Self {
        let workspace = Workspace::new(text, check);
        Self { id, settled: workspace.text().clone(), workspace, example: None }
    }

    /// Whether it is safe in storage, or needs no saving.
    fn autosave(&mut self, even_unchanged: bool) -> bool {
        let text = self.workspace.text().clone();
        if text == self.settled && !even_unchanged {
            return true;
        }
        // If another tab has changed this autosave, both versions are kept.
        if storage::load(&self.id).is_some_and(|stored| *stored.text != *self.settled) {
            self.id = storage::fresh_id();
        }
        let title = self.workspace.title_or_models();
        let saved = storage::save(
            &self.id,
            &Autosave { title, saved: browser::now(), text: text.to_string() },
        );
        if saved.is_some() {
            self.settled = text;
        }
        saved.is_some()
    }

    /// The gallery entry, as long as it is unchanged.
    pub fn pristine_example(&self) -> Option<&'static Example> {
        self.example.filter(|example| *example.text == **self.workspace.text())
    }
}

impl Default for Documents {
    fn default() -> Self {
        Self {
            current: Visit::new(String::new(), BLANK, 0),
            opened: 0,
            link_error: None,
            cannot_save: false,
            gathering: Gathering::default(),
            shelved: Vec::new(),
            pause: None,
            saved_at: 0.0,
            is_save_due: false,
        }
    }
}

impl App {
    pub(super) fn on_document(&mut self, message: DocumentMsg) {
        self.checking.follows_typing = matches!(message, DocumentMsg::Text(_));
        let typing = |field| Origin::Typing { field, time: browser::now() };
        match message {
            DocumentMsg::Text(text) => self.change(|w| {
                w.set_text(text, typing(Field::Text));
                Ok(())
            }),
            DocumentMsg::Typed(field, edit) => self.change(|w| w.edit(&edit, typing(field))),
            DocumentMsg::Edit(edit) => self.change(|w| w.edit(&edit, Origin::Gesture)),
            DocumentMsg::Draw(model, edit) => self.change(|w| w.edit_model(model, &edit)),
            DocumentMsg::Undo => self.change_surely(Workspace::undo),
            DocumentMsg::Redo => self.change_surely(Workspace::redo),
            DocumentMsg::ChooseCheck(check) => self.change_surely(|w| w.choose_check(check)),
            DocumentMsg::New => self.open(LinkSource::Text(BLANK.into()), LinkPlace::default()),
            DocumentMsg::OpenExample(example) => {
                self.open(LinkSource::Example(example.name.into()), LinkPlace::default())
            }
            DocumentMsg::OpenRecent(id) => self.open_recent(id),
            DocumentMsg::ForgetRecent(id) => storage::forget(&id),
            DocumentMsg::AddressChanged => self.follow_address(),
            DocumentMsg::Paused => {
                self.documents.pause = None;
                if self.documents.is_save_due {
                    self.save_soon();
                }
            }
            DocumentMsg::SaveNow => {
                let was_due = self.documents.is_save_due;
                self.save();
                // A reload has already read the address by now.
                if was_due && !self.documents.cannot_save {
                    storage::mark_ahead_of_address(&self.documents.current.id);
                }
            }
        }
    }

    pub(super) fn change(&mut self, change: impl FnOnce(&mut Workspace) -> Result<(), String>) {
        if let Err(refusal) = change(&mut self.documents.current.workspace) {
            return self.notify(refusal);
        }
        self.documents.link_error = None;
        // A moving token would distract from the drawing that is being changed.
        self.watching.player.playing = false;
        self.show_document();
        self.save_soon();
    }

    fn change_surely(&mut self, change: impl FnOnce(&mut Workspace)) {
        self.change(|workspace| {
            change(workspace);
            Ok(())
        });
    }

    fn show_document(&mut self) {
        let workspace = self.workspace();
        self.actors = Actor::cast(workspace.document(), workspace.check());
        self.check_if_changed();
    }

    /// The first change is saved at once, and a burst of further ones when it pauses.
    pub(super) fn save_soon(&mut self) {
        self.documents.is_save_due = true;
        let is_overdue = browser::now() - self.documents.saved_at > LONGEST_UNSAVED_MILLISECONDS;
        if self.documents.pause.is_none() || is_overdue {
            self.save();
        }
        let over = self.sends(DocumentMsg::Paused);
        self.documents.pause = Some(Timeout::new(PAUSE_MILLISECONDS, move || over.emit(())));
    }

    fn save(&mut self) {
        if !std::mem::take(&mut self.documents.is_save_due) {
            return;
        }
        self.documents.saved_at = browser::now();
        let visit = &mut self.documents.current;
        let text = visit.workspace.text();
        let source = match visit.pristine_example() {
            Some(example) => Some(LinkSource::Example(example.name.into())),
            None => {
                (text.len() <= LONGEST_TEXT_IN_ADDRESS).then(|| LinkSource::Text(text.to_string()))
            }
        };
        // Without a link, a reload can only find the document in its autosave.
        self.documents.cannot_save = !visit.autosave(source.is_none());
        let place = LinkPlace {
            check: visit.workspace.check_index(),
            step: None,
            present: self.chrome.presenting,
        };
        let link = source.and_then(|source| address::whole(&Link { source, place }));
        address::replace(&visit.id, Some(&link.unwrap_or_else(address::base)));
    }

    /// Opens a document as a new entry in the browser's history.
    pub(super) fn open(&mut self, source: LinkSource, place: LinkPlace) {
        let id = storage::fresh_id();
        match visit(id, source, place.check) {
            Ok(visit) => self.go_to(visit, place),
            Err(why) => self.notify(why),
        }
    }

    /// Lists the open document under the recent ones, even though it is unchanged.
    pub(super) fn keep_current(&mut self) {
        self.documents.current.settled = "".into();
        self.save_soon();
    }

    fn open_recent(&mut self, id: String) {
        match storage::load(&id) {
            Some(autosave) => self.go_to(Visit::new(id, &autosave.text, 0), LinkPlace::default()),
            None => self.notify("That document is no longer saved in this browser."),
        }
    }

    fn go_to(&mut self, visit: Visit, place: LinkPlace) {
        self.save();
        address::push(&visit.id);
        self.show(visit, LinkPlace { present: place.present || self.chrome.presenting, ..place });
        self.documents.is_save_due = true;
        self.save();
    }

    /// Shows what the address and its history entry stand for.
    pub(super) fn follow_address(&mut self) {
        let id = address::entry_id().unwrap_or_else(storage::fresh_id);
        let link = address::link();
        let place = link.iter().flatten().next().map(|link| link.place).unwrap_or_default();
        let shelved = &mut self.documents.shelved;
        let shelved = shelved.iter().position(|visit| visit.id == id).map(|at| shelved.remove(at));
        let link = if storage::take_ahead_of_address(&id) { Ok(None) } else { link };
        let is_in_address = shelved.is_none() && link != Ok(None);
        let opened = match (shelved, link) {
            (Some(shelved), _) => Ok(shelved),
            (None, Ok(Some(link))) => visit(id.clone(), link.source, place.check),
            (None, Ok(None)) => match storage::load(&id) {
                Some(autosave) => Ok(Visit::new(id.clone(), &autosave.text, 0)),
                None => visit(id.clone(), LinkSource::Example(FIRST_EXAMPLE.into()), 0),
            },
            (None, Err(why)) => Err(why),
        };
        let error = opened.as_ref().err().cloned();
        address::replace(&id, None);
        self.show(opened.unwrap_or_else(|_| Visit::new(id, BLANK, 0)), place);
        // A link that could not be read stays in the address bar, to be compared or mended.
        if !is_in_address {
            self.save_soon();
        }
        self.documents.link_error = error;
    }

    fn show(&mut self, visit: Visit, place: LinkPlace) {
        let documents = &mut self.documents;
        let mut left = std::mem::replace(&mut documents.current, visit);
        documents.cannot_save = !left.autosave(false);
        documents.shelved.retain(|visit| visit.id != left.id && visit.id != documents.current.id);
        if left.workspace.history().can_undo() {
            documents.shelved.push(left);
        }
        (documents.link_error, documents.is_save_due) = (None, false);
        documents.opened += 1;
        (self.chrome.presenting, self.chrome.dialog) = (place.present, None);
        self.chrome.notice = None;
        browser::window().scroll_to_with_x_and_y(0.0, 0.0);
        self.checking.forget();
        self.staging.expects_prophecy = false;
        self.show_document();
        self.start_watching(place.step);
    }
}

fn visit(id: String, source: LinkSource, check: usize) -> Result<Visit, String> {
    match source {
        LinkSource::Text(text) => Ok(Visit::new(id, &text, check)),
        LinkSource::Example(name) => {
            let found = example(&name)
                .ok_or_else(|| format!("the gallery has no example named “{name}”"))?;
            Ok(Visit { example: Some(found), ..Visit::new(id, found.text, check) })
        }
    }
}
