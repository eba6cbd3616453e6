//! The open document and all that changes it, as plain data. The text is the document: `canvas`
//! turns pointers and keys into edits, `changes` writes edits into the text, and `analysis` reads
//! the text back. Read `workspace.rs` first.

mod analysis;
mod arrangement;
mod canvas;
mod changes;
mod drawing;
mod locks;
mod templates;
#[cfg(test)]
mod tests;
mod workspace;

pub use analysis::complete::{Completion, KnownVariable, Vocabulary, complete};
pub use analysis::{
    fingerprint::CheckFingerprint,
    highlight::{highlight, highlight_program},
};
pub use arrangement::{Arrangement, arrange};
pub use canvas::gesture::{Effect, Gesture, Gestures, Hit, Pointer, handle};
pub use canvas::{clipboard, keys, state::CanvasState, viewport::Viewport};
pub use changes::edit::{Edit, ModelIndex, on_one_line};
pub use changes::handout::{ExerciseKind, Handout};
pub use changes::history::{EditSource, TextField};
pub use changes::revision::ModelEdit;
pub use changes::splice::Splicer;
pub use drawing::{Drawing, MOST_DRAWN_STATES, fits_a_drawing, labels_of};
pub use templates::{RoleVariables, TEMPLATES, Template};
pub use workspace::{BLANK, MOST_DRAWINGS, ShownModel, Workspace, check_with};
