//! The greatest simulation of P by Q, and bounds on how few states of Q a simulation can use.
//! Every simulation lies inside the greatest, so a SIM_AE query needs no variable for other pairs.
//! Read `game.rs` first.

mod game;
mod lower_bound;
mod pruning;

pub use game::SimulationGame;
pub use lower_bound::StateLowerBound;
pub use pruning::prune;
