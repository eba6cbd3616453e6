//! The body as the automata read it: in negation normal form, over atoms that are tables of values,
//! with each quantifier pushed as far inward as it goes. Read `normal_form.rs` first.

mod atoms;
mod class;
mod domain;
mod normal_form;
mod reading;
pub mod scoping;
pub mod translate;

pub use {atoms::*, class::*, domain::*, normal_form::*, reading::*};
