//! Changes of the open document. Each is checked and saved at once.

use crate::page::editor::{Edit, EditSource, TextField, Workspace};
use crate::page::playback::Hover;
use crate::page::ui::state::{DocumentMsg, PageState};
use crate::page::ui::{browser, canvas::CanvasEvent};

impl PageState {
    pub fn on_document(&mut self, message: DocumentMsg) {
        let is_text = matches!(message, DocumentMsg::Text(_));
        if let DocumentMsg::Lock(is_locked) = message {
            self.drop_lecturers_attempts();
            self.documents.current.previewed_text =
                is_locked.then(|| self.workspace().text().clone());
            // The text is the same, but its verdict may now be hidden, or no longer be.
            self.checking.fingerprint = None;
        }
        let typing = |field| EditSource::Typing { field, time: browser::now() };
        self.change(|workspace| {
            match message {
                DocumentMsg::Text(text) => {
                    workspace.permits(&text)?;
                    workspace.set_text(text, typing(TextField::Text))
                }
                DocumentMsg::Lock(is_locked) => workspace.is_locked = is_locked,
                DocumentMsg::Typed(field, edit) => workspace.edit(&edit, typing(field))?,
                DocumentMsg::Undo => workspace.undo(),
                DocumentMsg::Redo => workspace.redo(),
                DocumentMsg::ChooseCheck(check) => workspace.choose_check(check),
            }
            Ok(())
        });
        self.checking.follows_typing = is_text;
    }

    pub fn on_canvas(&mut self, panel: usize, event: CanvasEvent) {
        // Such an event is about a drawing that the text has just left behind.
        if self.checking.freezes_drawings() {
            return;
        }
        let Some(panel) = self.panels().into_iter().nth(panel) else { return };
        match (event, panel.model) {
            (CanvasEvent::Edit(edit), Some(model)) => self.change(|w| w.edit_model(model, &edit)),
            (CanvasEvent::Edit(_), None) => {}
            (CanvasEvent::Hover(state), _) => {
                self.playback.hover = state.map(|state| Hover::State(panel.subject, state));
            }
            (CanvasEvent::Pick(state), _) => self.pick(&panel.subject, &state),
            (CanvasEvent::Undo, _) => self.on_document(DocumentMsg::Undo),
            (CanvasEvent::Notify(text), _) => self.notify(text),
        }
    }

    pub fn edit(&mut self, edit: &Edit) {
        self.change(|workspace| workspace.edit(edit, EditSource::Gesture));
    }

    /// As one undo step.
    pub fn replace_text(&mut self, text: String) {
        self.change(|workspace| {
            workspace.set_text(text, EditSource::Gesture);
            Ok(())
        });
    }

    pub fn change(&mut self, change: impl FnOnce(&mut Workspace) -> Result<(), String>) {
        if let Err(refusal) = change(&mut self.documents.current.workspace) {
            self.ui.refusals += 1;
            return self.notify(refusal);
        }
        (self.documents.link_error, self.checking.follows_typing) = (None, false);
        // A moving token would distract from the drawing that is being changed.
        self.playback.player.playing = false;
        self.check_if_changed();
        self.save_soon();
    }
}
