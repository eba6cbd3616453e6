//! The automata that need no complement: the tableau of an LTL formula, intersections and unions,
//! and the product with a model that stands for an ∃. Read `tableau.rs` first, then `projection.rs`.

pub mod assumption;
mod boolean;
mod join;
mod projection;
mod quotient;
mod tableau;
mod unfolding;

pub use {boolean::*, projection::*, quotient::*, tableau::*};
