//! What a trace ranges over. A [`Model`] is drawn, or is text that `smv` or `program` compiles. Listing
//! its states gives a `kripke` structure. One that is too large for that
//! becomes a `circuit`. Read `lazy.rs` first.

pub mod circuit;
pub mod kripke;
mod lazy;
pub mod program;
pub mod smv;
mod text;

pub use lazy::Model;
pub use text::{Growth, Language, NO_FAIR_PATH, NO_INFINITE_PATH, NO_INITIAL_STATE};
