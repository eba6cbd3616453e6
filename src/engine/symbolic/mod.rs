//! Decides formulas with at most one alternation on circuits, so that no state need be listed.
//!
//! `problem` turns the question into two machines, with `body` and `tableau`, and `validation` finds
//! the errors that listing would. `runs` asks whether a machine accepts any run, of SAT in `bounded`
//! and `induction`, and of decision diagrams in `fixed_points`. That settles formulas without alternation. With one,
//! `copying` and `game` look for a winning inner block, and `guessing` for outer lassos that leave it
//! no reply. They all take `turns`. `witness` replays the runs that they find, and `confirming` checks the rest. `counting` and `moves` serve the
//! page. Read `problem.rs` first, and then `technique.rs`.

mod body;
mod bounded;
mod confirming;
mod copying;
mod counting;
mod emptiness;
mod fixed_points;
mod game;
mod guessing;
mod induction;
mod lassos;
mod moves;
mod problem;
mod runs;
mod tableau;
mod technique;
#[cfg(test)]
mod tests;
mod turns;
mod validation;
mod witness;

pub use body::value_of;
pub use counting::{StateCount, count_states};
pub use moves::MoveFinder;
pub use technique::Symbolic;
pub use validation::validate_models;
pub use witness::Submodels;
