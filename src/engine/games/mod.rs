//! Games between a challenger and a defender, apart from what their positions mean. The simulation
//! of a safety body, the fair simulation of the complete procedure, the search for a strategy, and the
//! playback's search for a forced guess all fill in one kind of arena. Read `arena.rs` first.

mod arena;
mod parity;
mod safety;
mod stacks;

pub use arena::{Arena, Demand, Position};
pub use parity::Attractors;
pub use safety::{Rules, SafetyGame};
