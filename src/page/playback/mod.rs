//! Witnesses as stories and games, as plain data.
//!
//! The worker tells a story from an answer; the page only shows it.

mod cloud;
mod excerpt;
mod foresight;
mod game;
mod guess;
mod lasso_game;
mod overlay;
mod parts;
mod player;
mod samples;
mod script;
mod story;
mod tell;
mod tell_paths;
mod tell_simulation;
mod tour;
mod words;

pub use excerpt::neighbourhood;
pub use game::play;
pub use overlay::{Actor, Hover, Moment, Offer, Overlay, Subject, Token, key_of, sign};
pub use player::Player;
pub use script::{Effort, Stage};
pub use story::*;
pub use tell::{tell, tell_unknown};
pub use words::{FORMULA_MARK, count, grouped};
