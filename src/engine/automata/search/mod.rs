//! The search for an accepting run, and the way from such a run back to lassos of the models.
//! Read `emptiness.rs` first.

mod cycles;
mod emptiness;
mod frontier;
pub mod lassos;
mod subsumption;
pub mod word;

pub use emptiness::*;
