//! Keys and the clipboard, on a drawing that has the focus.

use super::state::{Canvas, CanvasProps, ZOOM_STEP};
use crate::page::editor::{Effect, ModelEdit, clipboard, keys};
use web_sys::{ClipboardEvent, KeyboardEvent};

impl Canvas {
    pub fn press_key(&mut self, props: &CanvasProps, event: &KeyboardEvent) {
        let name = event.key().to_lowercase();
        let (shift, command) = (event.shift_key(), event.ctrl_key() || event.meta_key());
        let key = keys::Key { name: &name, shift, command };
        let is_letter = name.chars().count() == 1 && name.starts_with(char::is_alphabetic);
        if name != "shift" && std::mem::take(&mut self.awaits_name) && is_letter && !command {
            // The key goes on into the field that this opens.
            return self.apply(props, self.state.lone_state().map(Effect::Describe));
        }
        match (key.name, key.command) {
            ("+" | "=", false) => self.state.zoom(ZOOM_STEP),
            ("-", false) => self.state.zoom(1.0 / ZOOM_STEP),
            ("0", false) => self.state.view = None,
            _ => {
                let pressed = keys::press(&key, &mut self.gestures.current, &mut self.state);
                let Some(effect) = pressed else { return };
                self.apply(props, effect);
                self.state.reveal(self.state.selected_states());
            }
        }
        event.prevent_default();
    }

    pub fn use_clipboard(&mut self, props: &CanvasProps, event: &ClipboardEvent) -> Option<()> {
        let (data, drawing) = (event.clipboard_data()?, &props.drawing);
        let edit = if event.type_() == "paste" {
            Some(ModelEdit::Paste(clipboard::read(&data.get_data("text/plain").ok()?)?))
        } else {
            let states = Some(self.state.selected_states()).filter(|states| !states.is_empty())?;
            data.set_data("text/plain", &clipboard::write(clipboard::excerpt(drawing, &states)))
                .ok()?;
            (event.type_() == "cut").then(|| self.state.deletion())
        };
        event.prevent_default();
        self.apply(props, edit.filter(|_| props.editable).map(Effect::Edit));
        Some(())
    }
}
