//! The search for an accepting run, and the way from such a run back to lassos of the models.
//! Read `emptiness.rs` first.

pub mod cycles;
pub mod emptiness;
pub mod frontier;
pub mod lassos;
pub mod subsumption;
pub mod word;
