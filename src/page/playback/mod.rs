//! Answers as stories and games, in plain data. In the worker, `tell` turns an answer into a story and
//! `play` answers the user's moves; both build their runs with `runs`. On the page, `player` and
//! `overlay` only show what came. Read `story.rs` first.

mod overlay;
mod play;
mod player;
mod runs;
mod story;
mod tell;

pub use overlay::{Hover, OpenChoices, Overlay, Snapshot, Subject, TraceInfo, TraceToken, key_of};
pub use play::moves::play;
pub use player::Player;
pub use runs::{
    excerpt::neighbourhood,
    outline::{Effort, StoryContext},
    prophecy::ProphecyView,
};
pub use story::*;
pub use tell::answer::{tell, tell_unknown};
