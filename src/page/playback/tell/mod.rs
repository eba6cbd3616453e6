//! The story of an answer: its sentences, and runs to watch. Read `answer.rs` first: it picks the story
//! for each kind of evidence.

pub mod answer;
mod guess;
mod paths;
mod samples;
mod simulation;
