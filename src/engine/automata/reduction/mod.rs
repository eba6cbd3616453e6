//! Shrinks an automaton before it is complemented, since each state saved there counts in an
//! exponent. This needs the whole automaton as a table, which building on the fly is meant to avoid.
//! So it is tried only after a search has run long. Read `reduce.rs` first.

mod acceptance;
mod reduce;
mod simulation;
mod table;

pub use reduce::*;
