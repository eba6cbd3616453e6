//! What every layer needs and none owns: limits on input, errors with their places, the budget of a
//! check, and the tables that searches are built from. Nothing here knows of models or formulas.
//! Read `budget` first, since every search answers to it.

pub mod antichain;
pub mod budget;
pub mod components;
pub mod diagnostic;
pub mod graph;
pub mod index;
pub mod interner;
pub mod limits;
pub mod sets;
pub mod unicode;
