//! Boolean circuits, and two ways to reason about them: a SAT `solver`, and binary decision diagrams
//! in `bdd`. A `machine` is a circuit with memory. Nothing here knows of models or formulas.
//! Read `gates.rs` first, and then `machine.rs`.

pub mod bdd;
mod coding;
mod gates;
mod machine;
mod number;
mod partial;
mod solver;
#[cfg(test)]
mod tests;

pub use coding::Coding;
pub use gates::{Gate, Gates, Signal, WordId};
pub use machine::{Latch, Machine, MachineRun, Moment};
pub use number::{Arithmetic, Number};
pub use partial::Partial;
pub use solver::Solver;
