//! The page and its worker. `editor` holds the document and its edits, `playback` turns an answer
//! into a story or a game, and `lesson` has the tour and takes SAT queries apart; all are plain data,
//! so native tests reach them. `service` is what the worker does with a request, `files` what a second
//! one does, and `ui` draws it all with yew.
//! Read `service/protocol.rs` first: it lists what the page and the worker say to each other.

// Only `ui` uses the rest, so only the wasm32 build can tell what is dead in them.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]

mod editor;
mod files;
mod lesson;
mod playback;
mod service;
#[cfg(target_arch = "wasm32")]
pub mod ui;
