//! The kinds of evidence for a verdict, and a checker for each that shares no code with a search.
//!
//! The checkers walk the models themselves. Of the logic they trust the monitor and the evaluation
//! of formulas, and know nothing of products, joins or clauses.

mod checker;
mod invariant;
mod kinds;
mod paths;
mod plan;
mod refutation;
mod simulation;
#[cfg(test)]
mod tests;

pub use checker::{Refusal, confirm};
pub use invariant::{Invariant, confirm_invariant};
pub use kinds::*;
