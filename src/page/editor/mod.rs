//! Edits, undo, gestures and the help that comes with typing, as plain data.

mod arrangement;
mod board;
pub mod clipboard;
mod complete;
mod edit;
mod essence;
mod gathering;
mod gesture;
mod highlight;
mod history;
pub mod keys;
mod reconcile;
mod revision;
mod selection;
mod skim;
mod splice;
#[cfg(test)]
mod tests;
mod viewport;
mod workspace;

pub use arrangement::{Arrangement, arrange};
pub use board::{Board, MOST_DRAWN_STATES, labels_of};
pub use complete::{Completion, Vocabulary, complete};
pub use edit::{Edit, on_one_line};
pub use essence::Essence;
pub use gathering::{Gathering, is_foreign};
pub use gesture::{Effect, Gesture, Gestures, Pointer, Surface, Target, handle};
pub use highlight::highlight;
pub use history::{Field, Origin};
pub use revision::ModelEdit;
pub use selection::Selection;
pub use viewport::Viewport;
pub use workspace::{BLANK, MOST_BOARDS, Sheet, Workspace, check_with, fits_a_drawing};
