//! The SAT encodings of Hsu, Sánchez, Sheinvald and Bonakdarpour, *Efficient Loop Conditions for
//! Bounded Model Checking Hyperproperties* (TACAS 2023), pruned by what graph searches have found.
//!
//! P is the product of the outer block's models, and Q that of the inner block's. As the paper's
//! footnotes allow, states are enumerated once and for all, so a variable speaks of a fixed state.
//! Read `sim_ae.rs` first, and then `sim_ea.rs`.

mod layer;
mod layers;
mod path_clauses;
mod path_variables;
mod sim_ae;
mod sim_ea;
mod unrolling;

pub use layers::Layers;
pub use sim_ae::SimAe;
pub use sim_ea::SimEa;
pub use unrolling::Unrolling;
