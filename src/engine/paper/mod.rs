//! `engine paper`: Section 4 of Hsu, Sánchez, Sheinvald and Bonakdarpour, *Efficient Loop Conditions
//! for Bounded Model Checking Hyperproperties* (TACAS 2023), with no search ahead of the solver.
//!
//! `encoding` has the constraints, and `model` what they may ask of a model. A `ladder` asks one
//! query for each bound, `technique` chooses among ladders, and `inspection` takes a query apart
//! for the page. `on_circuits` is for ∃ models that are too large to list. Read `encoding/sim_ae.rs` first, beside the paper.

mod encoding;
mod inspection;
mod ladder;
mod listing;
mod model;
mod on_circuits;
mod technique;

pub use inspection::{Finding, clauses_of, solution_of};
pub use model::slot_name;
pub use on_circuits::EncodingsOnCircuits;
pub use technique::PrintedEncodings;
