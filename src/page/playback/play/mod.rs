//! The user plays the losing side, and the evidence answers. A game keeps no state: it is replayed from
//! the user's moves, so taking one back is dropping it. Read `moves.rs` first.

mod choices;
mod ending;
mod lassos;
pub mod moves;
mod opponent;
