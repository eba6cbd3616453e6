//! Finds a proof for a verdict that came without one. It never decides: a failure here only leaves
//! the verdict unchecked. `ranking` finds invariants, `game` strategies, and `prophecies` what a
//! strategy needs to be told. Read `technique.rs` first.

mod game;
mod merging;
mod prophecies;
mod ranking;
mod technique;

#[cfg(test)]
pub use ranking::rank;
pub use technique::{ProofSearch, find_strategy};
