//! Questions with a safety body and at most one alternation, and what can be found out about them
//! with no SAT solver: the subset constructions, the greatest simulation, and the product with a
//! prophecy. The encodings in `sat` are written over the same tables. Read `problem.rs` first.

mod block_product;
mod handover;

mod predicates;
mod problem;
mod prophecy;
mod reachable;
mod simulation;
pub mod subsets;

pub use block_product::ClassId;
pub use handover::ProblemHandover;

pub use problem::{InnerState, SafetyProblem};
pub use prophecy::{GrowingLookahead, ProphecyProduct};
pub use prophecy::{prophecy_text, refuse_lossy_prophecy};
pub use simulation::{SimulationGame, StateLowerBound, prune};
