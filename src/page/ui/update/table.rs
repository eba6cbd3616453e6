//! The user's choices in the table of values.

use crate::base::toggle;
use crate::page::ui::state::{PageState, TableMsg};

impl PageState {
    pub fn on_table(&mut self, message: TableMsg) {
        let table = &mut self.table;
        match message {
            TableMsg::Open(is_open) => (table.is_open, table.is_large) = (Some(is_open), false),
            TableMsg::Enlarge => {
                (table.is_large, self.ui.to_reveal) = (!table.is_large, Some(".timeline"))
            }
            TableMsg::Pin(name) => toggle(name, &mut table.choices.pinned),
            TableMsg::Hide(name) => toggle(name, &mut table.choices.hidden),
            TableMsg::Fold(name) => toggle(name, &mut table.choices.folded),
            TableMsg::ShowAll => table.choices.hidden.clear(),
            TableMsg::Filter(text) => table.choices.filter = text,
            TableMsg::ChangesOnly => table.choices.changes_only ^= true,
        }
    }
}
