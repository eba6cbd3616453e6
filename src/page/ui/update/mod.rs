//! What each message does to the page's state. A keystroke goes through `editing.rs`, the file to
//! read first, and then `saving.rs` and `checking.rs`, which also takes the worker's answer.

mod checking;
mod editing;
mod exercise;
mod exporting;
mod importing;
mod inspecting;
mod interface;
mod navigation;
mod pictures;
mod playback;
mod playing;
mod saving;
mod table;
mod tour;

use super::state::{PageMsg, PageState};

impl PageState {
    /// Whether the page must be redrawn.
    pub fn update(&mut self, message: PageMsg) -> bool {
        let has_changed = self.handle(message);
        self.watch_tour() || has_changed
    }

    fn handle(&mut self, message: PageMsg) -> bool {
        match message {
            PageMsg::Edit(edit) => self.edit(&edit),
            PageMsg::Document(message) => self.on_document(message),
            PageMsg::Navigation(message) => self.on_navigation(message),
            PageMsg::Save(message) => return self.on_save(message),
            PageMsg::Import(message) => self.on_import(message),
            PageMsg::Export(format) => self.export(format),
            PageMsg::Check(message) => return self.on_check(message),
            PageMsg::Query(message) => self.on_query(message),
            PageMsg::Playback(message) => self.on_playback(message),
            PageMsg::Play(message) => self.on_play(message),
            PageMsg::Table(message) => self.on_table(message),
            PageMsg::Ui(message) => self.on_ui(message),
            PageMsg::Canvas(panel, event) => self.on_canvas(panel, event),
            PageMsg::StageResized(size) => self.stage.size = size,
        }
        true
    }
}
