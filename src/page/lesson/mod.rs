//! What the Encoding tab shows, as plain data: SAT queries in `ladders`, their `clauses`, the
//! `notation` of their constraints, and the `solution` that splr found. Read `ladders.rs` first.

mod clauses;
mod ladders;
mod notation;
mod solution;

pub use clauses::{ClauseSample, samples};
pub use ladders::{ShownLadder, division_of_work, ladders};
pub use notation::{Symbol, read_notation};
pub use solution::ShownSolution;
