//! Kripke structures: graphs whose states give values to variables, with their paths and products.
//! This is a model once its states are listed. Read `structure.rs` first.

mod collapse;
mod lasso;
mod path;
mod product;
mod structure;
mod variable;

pub use collapse::Collapse;
pub use lasso::fair_lasso;
pub use path::Path;
pub use product::{Product, TupleId};
pub use structure::{Kripke, PROCESS_SELECTOR, StateNames};
pub use variable::{Kind, Value, Variable};

/// A state's number in its model.
pub type StateId = u32;
