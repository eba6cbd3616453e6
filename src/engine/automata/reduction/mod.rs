//! Shrinks an automaton before it is complemented, since each state saved there counts in an
//! exponent. This needs the whole automaton as a table, which building on the fly is meant to avoid.
//! So it is tried only after a search has run long. Read `reduce.rs` first.

pub mod acceptance;
pub mod reduce;
pub mod simulation;
pub mod table;
