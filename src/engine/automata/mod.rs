//! The complete procedure, on Büchi automata: the construction in the paper's Theorem 1.
//!
//! The body becomes an automaton whose letters are tuples of states, one for each trace. An ∃ is a
//! product with its model that hides the trace, and a ∀ is an ∃ between two complements. What is
//! left when all traces are hidden reads nothing, and the formula is true if it has an accepting
//! run. Every automaton is built on the fly, as far as the search for that run asks for it.
//! Read `automaton.rs` first, and then `build.rs` and `truth.rs`.

mod automaton;
mod build;
mod complement;
mod context;
mod decide;
mod formula;
mod labels;
mod product;
mod promises;
mod reduction;
mod search;
mod shortcuts;
mod technique;
#[cfg(test)]
pub mod tests;
mod truth;

pub use decide::{Decided, decide};
pub use formula::{AtomId, FormulaId, FormulaShape, Formulas};
pub use labels::bisimilar_states;
pub use technique::CompleteProcedure;
