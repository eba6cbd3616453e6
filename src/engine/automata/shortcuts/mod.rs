//! Ways to settle `∃A. ∀B. body` with no complement. With `A` fixed to a lasso, the rest is one
//! product and one search, so candidates can be drawn, listed or shortened, and then tested. A game
//! can show that there is none. A handicap saves a complement of a longer prefix.
//! Read `candidate_test.rs` first.

pub mod candidate_test;
pub mod enumeration;
pub mod fair_simulation;
pub mod handicaps;
pub mod sampling;
pub mod shortening;
