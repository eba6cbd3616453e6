//! A syntax tree to questions. `build.rs` makes models, and `bind.rs` ties each check to them, with
//! `resolve.rs` for its names and `types.rs` for its types. Read `bind.rs` first.

mod arithmetic;
mod bind;
mod build;
mod resolve;
mod types;

pub use bind::{Task, bind_check, model_indices};
pub use build::build_model;
