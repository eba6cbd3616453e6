//! Subset constructions, which decide a safety body under one alternation with no SAT solver. Each
//! follows the paths of P with the set of all that Q can do meanwhile, and can be resumed after its
//! budget ends. Read `technique.rs` first.

mod exists_forall;
mod forall_exists;
mod technique;

pub use forall_exists::{Matching, MatchingSearch};
pub use technique::SubsetConstruction;
