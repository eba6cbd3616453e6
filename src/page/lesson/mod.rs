//! What the page teaches with, as plain data. The stops of the `tour`; and what the Encoding tab
//! shows: SAT queries in `ladders` (read that first), their `clauses`, the `notation` of their
//! constraints, and the `solution` that splr found.

mod clauses;
mod ladders;
mod notation;
mod solution;
mod tour;

pub use clauses::{ClauseSample, samples};
pub use ladders::{ShownLadder, division_of_work, ladders};
pub use notation::{Symbol, read_notation};
pub use solution::ShownSolution;
pub use tour::{TOUR, TourGoal, TourStop};
