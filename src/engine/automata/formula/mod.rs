//! The body as the automata read it: in negation normal form, over atoms that are tables of values,
//! with each quantifier pushed as far inward as it goes. Read `normal_form.rs` first.

pub mod atoms;
pub mod class;
pub mod normal_form;
pub mod reading;
pub mod scoping;
pub mod source;
pub mod translate;
