//! A syntax tree to a transition system. Modules and arrays are written out into a table of names,
//! and expressions are type-checked and become the terms of one `Program`. No state is listed.
//! Read `system.rs` first, and then `program.rs`.

mod compiler;
mod declarations;
mod domain;

mod membership;
mod names;
mod operators;

mod program;
mod simplify;

mod system;

pub use domain::{Declared, Sort};
pub use program::*;
pub use system::{Rule, StepRelation, System};
