//! A deterministic monitor for a safety body, which turns the body into the paper's □Pred with one
//! more component. The searches and the checkers share it, so its tests hold it against the
//! semantics of LTL. Read `progression.rs` first.

mod formula;
mod obligations;
mod progression;
#[cfg(test)]
mod tests;

pub use formula::{PredicateId, SafetyFormula};
pub use progression::{Monitor, MonitorState};
