//! From evidence to the runs that the page plays: first as an outline in state numbers, then as frames
//! of names and sentences. Read `outline.rs` first.

pub mod excerpt;
pub mod frames;
pub mod outline;
pub mod parts;
pub mod paths;
pub mod prophecy;
pub mod tour;
mod values;
