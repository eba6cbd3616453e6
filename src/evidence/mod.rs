//! The kinds of evidence for a verdict, and a checker for each.
//!
//! The checkers walk the models themselves, and know nothing of products, joins or clauses. They
//! share two things with the searches that find verdicts: the evaluation of formulas, and the monitor.
//! Read `kinds.rs` first, and then `simulation.rs` for a checker. `proof` is for any body, and
//! `stuttering` for traces that do not keep step. `symbolic` and `emptiness` are for circuits.

mod block;
mod checker;
mod confirm;
mod emptiness;
mod invariant;
mod kinds;
mod paths;
mod plan;
mod proof;
mod refusal;
mod refutation;
mod simulation;
mod stuttering;
mod symbolic;
#[cfg(test)]
mod tests;

pub use block::{Block, Tuple};
pub use checker::Checker;
pub use confirm::confirm;
pub use emptiness::{EmptinessProof, Layer};
pub use kinds::*;
pub use proof::*;
pub use refusal::Refusal;
pub use stuttering::*;
pub use symbolic::*;
