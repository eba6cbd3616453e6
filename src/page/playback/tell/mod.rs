//! The story of an answer: its reason, and runs to watch. Read `answer.rs` first: it picks the story
//! for each kind of evidence.

pub mod answer;
mod guess;
mod paths;

mod simulation;
