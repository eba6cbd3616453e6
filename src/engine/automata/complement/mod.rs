//! Complementation, which turns ∀ into ¬∃¬. Each construction follows all runs of an automaton at
//! once. Read `construction.rs` first: it picks the cheapest one that is right.

pub mod breakpoints;
pub mod construction;
pub mod operand;
pub mod safra;
pub mod subsets;
