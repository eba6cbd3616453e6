//! What a trace ranges over. A [`Model`] is drawn, or is NuSMV text that `smv` compiles. Listing
//! its states gives a `kripke` structure. Read `lazy.rs` first.

pub mod kripke;
mod lazy;
pub mod smv;

pub use lazy::Model;
