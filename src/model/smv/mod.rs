//! NuSMV models, read into Kripke structures with the semantics of the NuSMV manual.
//!
//! `syntax` parses the text, `compile` makes a transition system of it, and `explore` lists its
//! states. Read them in that order; `reading.rs` joins the first two. `specifications` reads a file's
//! own properties, and `strict` says whether NuSMV itself would accept a text. `circuit` takes the place
//! of `explore` for a model that is too large to list.
//!
//! An input variable becomes part of the state that its transition leaves, as in NuSMV's own LTL.

mod circuit;
mod compile;
mod explore;
mod reading;
mod specifications;
mod strict;
mod syntax;
#[cfg(test)]
mod tests;

pub use circuit::circuit;
pub use compile::System;
pub use explore::{COMPASSION_COPY, Paths, SystemSemantics, added_variable, list};
pub use reading::{is_model, read};
pub use specifications::{Ltl, OwnSpecifications, Specification, commented_out};
pub use strict::{LARGEST_INTEGER, is_reserved, text_for_nusmv};
pub use syntax::{Operator, TemporalOperator};
