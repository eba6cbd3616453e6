//! Answers as stories and games, in plain data. In the worker, `tell` turns an answer into a story and
//! `play` answers the user's moves; both build their runs with `runs`. On the page, `player`,
//! `overlay`, `table`, `grid`, `csv` and `summary` only show what came. Read `story.rs` first, then `run.rs`.

mod csv;
mod grid;
mod overlay;
mod play;
mod player;
mod round;
mod run;
mod runs;
mod story;
mod summary;
mod table;
mod tell;
mod values;

pub use overlay::{Hover, LONE_TRACE, Overlay, Snapshot, Subject, TraceInfo, TraceToken, key_of};
pub use play::game::{game, walk};
pub use play::unlisted::{WalkOnStructures, walk_unlisted};
pub use player::Player;
pub use runs::{
    excerpt::neighbourhood,
    outline::{Effort, StoryContext},
    prophecy::ProphecyView,
};
pub use tell::answer::{tell, tell_unknown};
pub use {
    csv::RunCsv, grid::*, round::*, run::*, story::*, summary::summarize, table::*, values::*,
};
