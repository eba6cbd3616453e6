//! A transition system to a Kripke structure. A breadth-first search lists the reachable states,
//! with a small constraint solver for each state's successors. Those on no trace are then dropped.
//! Read `search.rs` first.

mod bounds;
mod compassion;
mod evaluator;
mod packed;
mod reduce;
mod replay;
mod search;
mod solve;
mod splitting;
mod structure;

pub use structure::{COMPASSION_COPY, DEAD_END, Paths, added_variable, list};
pub use {bounds::Bounds, evaluator::Evaluator, replay::SystemSemantics};
