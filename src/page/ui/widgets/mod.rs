//! Small parts of markup that views and the canvas share. Each file stands alone; `menu.rs` is a
//! good first one.

mod freezable;
mod icons;
mod menu;
mod prose;
mod tips;

pub use freezable::freezable;
pub use icons::{Icon, icon_button};
pub use menu::{Menu, choice, item};
pub use prose::{highlighted, narration, sentence, subscript, trace_chip, trace_class};
pub use tips::{Tip, glossed, meaning_of};
