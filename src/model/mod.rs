//! What a trace ranges over. A [`Model`] is drawn, or is text that `smv` or `program` compiles. Listing
//! its states gives a `kripke` structure. Read `lazy.rs` first.

pub mod kripke;
mod lazy;
pub mod program;
pub mod smv;
mod text;

pub use {lazy::Model, text::Language};
