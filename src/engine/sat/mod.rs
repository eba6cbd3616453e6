//! Clauses, cardinality constraints and DIMACS. This is the only caller of splr.

mod cardinality;
mod cnf;
mod listing;
mod solve;
#[cfg(test)]
mod tests;

pub use cnf::{Cnf, Constraint, Literal};
pub use listing::{ClauseGroup, Listing};
pub use solve::{Assignment, Outcome};
