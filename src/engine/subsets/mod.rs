//! Subset constructions, which decide a safety body under one alternation with no SAT solver.

mod antichain;
mod clouds;

pub use antichain::{AntichainSearch, Matching};
pub use clouds::{Attempt, CloudSearch};
