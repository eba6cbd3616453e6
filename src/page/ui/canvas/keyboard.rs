//! Keys and the clipboard, on a drawing that has the focus.

use super::{Canvas, Props, tools};
use crate::page::editor::{Effect, Gestures, ModelEdit, Surface, clipboard, keys};
use web_sys::{ClipboardEvent, KeyboardEvent};

impl Canvas {
    pub(super) fn press_key(&mut self, props: &Props, event: &KeyboardEvent) {
        let name = event.key().to_lowercase();
        let key = keys::Key {
            name: &name,
            shift: event.shift_key(),
            command: event.ctrl_key() || event.meta_key(),
        };
        if name != "shift" && std::mem::take(&mut self.awaits_name) && key.is_letter() {
            // The key goes on into the field that this opens.
            return self
                .apply(props, self.selection.lone_state(&props.board).map(Effect::Describe));
        }
        match (key.name, key.command) {
            ("+" | "=", false) => self.zoom(props, None, tools::ZOOM_STEP),
            ("-", false) => self.zoom(props, None, 1.0 / tools::ZOOM_STEP),
            ("0", false) => self.view = None,
            _ => {
                let press = |gestures: &mut Gestures, surface: &mut Surface| {
                    keys::press(&key, &mut gestures.current, surface)
                };
                let Some(effect) = self.with_surface(props, press) else { return };
                self.apply(props, effect);
                self.reveal(self.selection.states(&props.board).into_iter());
            }
        }
        event.prevent_default();
    }

    pub(super) fn use_clipboard(&mut self, props: &Props, event: &ClipboardEvent) -> Option<()> {
        let (data, board) = (event.clipboard_data()?, &props.board);
        let edit = if event.type_() == "paste" {
            Some(ModelEdit::Paste(clipboard::read(&data.get_data("text/plain").ok()?)?))
        } else {
            let states = Some(self.selection.states(board)).filter(|states| !states.is_empty())?;
            data.set_data("text/plain", &clipboard::write(clipboard::excerpt(board, &states)))
                .ok()?;
            (event.type_() == "cut").then(|| self.selection.deletion(board))
        };
        event.prevent_default();
        self.apply(props, edit.filter(|_| props.editable).map(Effect::Edit));
        Some(())
    }
}
