//! What every layer needs and none owns: limits on input, errors with their places, the budget of a
//! check, and the tables that searches are built from. Nothing here knows of models or formulas.
//! Read `budget/limit.rs` first, since every search answers to it.

pub mod antichain;
mod budget;
mod components;
mod csv;
mod diagnostic;
#[cfg(test)]
mod for_all;
mod graph;
mod index;
mod interner;
pub mod limits;
mod scanner;
mod sets;
mod sorting;
mod unicode;

#[cfg(test)]
pub use for_all::for_all;
pub use {
    budget::*, components::*, csv::*, diagnostic::*, graph::*, index::*, interner::*, scanner::*,
    sets::*, sorting::*, unicode::*,
};
