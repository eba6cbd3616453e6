//! The techniques that ask a SAT solver. `cnf` holds clauses, `solver` is the only caller of splr,
//! `encoding` writes the paper's constraints over what the graph searches have left open, and
//! `queries` decides which bound to ask about next. Read `encoding/sim_ae.rs` first.

mod cardinality;
mod cnf;
mod encoding;
mod queries;
mod solver;
#[cfg(test)]
mod tests;

pub use cnf::{Cnf, Constraint, Literal};
pub use queries::{ExistsForallQueries, ForallExistsQueries, SimulationFirst, ask};
pub use solver::SatAssignment;
