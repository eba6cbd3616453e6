//! The automata that need no complement: the tableau of an LTL formula, intersections and unions,
//! and the product with a model that stands for an ∃. Read `tableau.rs` first, then `projection.rs`.

pub mod assumption;
pub mod boolean;
pub mod join;
pub mod projection;
pub mod quotient;
pub mod tableau;
pub mod unfolding;
