//! The paper's SAT encodings, from Hsu, Sánchez, Sheinvald and Bonakdarpour, *Efficient Loop
//! Conditions for Bounded Model Checking Hyperproperties* (TACAS 2023).
//!
//! P is the product of the outer block's models, and Q that of the inner block's. As the paper's
//! footnotes allow, states are enumerated once and for all, so a variable speaks of a fixed state.

mod game;
mod layer;
mod layers;
mod path;
mod prophecy;
mod rollout;
mod sim_ae;
mod sim_ea;
mod unrolling;

pub use game::{Floor, Game, prune};
pub use layers::Layers;
pub use prophecy::{Board, shared_variables};
pub use sim_ae::SimAe;
pub use sim_ea::{SimEa, plan_along};
pub use unrolling::Unrolling;
