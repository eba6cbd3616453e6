//! Complementation, which turns ∀ into ¬∃¬. Each construction follows all runs of an automaton at
//! once. Read `construction.rs` first: it picks the cheapest one that is right.

mod breakpoints;
mod construction;
mod operand;
mod safra;
mod subsets;

pub use {construction::*, operand::*};
