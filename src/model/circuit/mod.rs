//! A model whose states are not listed. `form` is the circuit that every kind of model compiles to.
//! `semantics` reads single states and steps from the model's own text, with no circuit, and so can
//! replay a witness into a `submodel`. Read `form.rs` first.

mod form;
mod listed;
mod semantics;
mod submodel;

pub use form::{Circuit, Register, SymbolNumbers, machine_of, sliced};
pub use semantics::{Reading, Semantics, StateFacts};
pub use submodel::Submodel;
