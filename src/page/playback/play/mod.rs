//! Games and walks. In a game the user plays the losing side, and the evidence answers; in a walk the
//! user moves every trace. Neither keeps any state: each is replayed from the user's moves, so taking
//! one back is dropping it. `unlisted` walks models that are too large to list. Read `game.rs` first.

mod ending;
mod filter;
pub mod game;
mod offer;
mod opponent;
pub mod unlisted;
mod waiting;
