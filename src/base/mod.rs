//! What every layer needs and none owns: limits on input, errors with their places, the budget of a
//! check, and the tables that searches are built from. Nothing here knows of models or formulas.
//! Read `budget` first, since every search answers to it.

pub mod antichain;
mod budget;
mod components;
mod diagnostic;
mod graph;
mod index;
mod interner;
pub mod limits;
mod sets;
mod unicode;

pub use {
    budget::*, components::*, diagnostic::*, graph::*, index::*, interner::*, sets::*, unicode::*,
};
