//! A syntax tree to a transition system. Modules and arrays are written out into a table of names,
//! and expressions are type-checked and become the terms of one `Program`. No state is listed.
//! Read `system.rs` first, and then `program.rs`.

mod arrays;
mod compiler;
mod declarations;
mod domain;
mod membership;
mod names;
mod operators;
mod paths;
mod processes;
mod program;
mod readable;
mod simplify;
mod steps;
mod system;
mod words;

pub use compiler::Compiler;
pub use domain::{Declared, Domain, Sort};
pub use names::{Entity, InstanceId, Scope, TimeFrame, Typed, join};
pub use program::*;
pub use readable::Leaf;
pub use steps::{Rule, StepRelation};
pub use system::System;
