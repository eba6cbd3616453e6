//! Edits, each made as the smallest change of the text. `edit` changes titles, models and checks;
//! `revision` changes a figure, and `reconcile` writes that back. Read `revision.rs` first.

pub mod edit;
pub mod handout;
pub mod history;
pub mod reconcile;
pub mod respell;
pub mod revision;
pub mod splice;
