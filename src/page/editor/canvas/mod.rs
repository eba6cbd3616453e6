//! A drawing under a pointer or a keyboard, without the browser. Gestures and keys change the
//! selection and the view, and yield edits. Read `state.rs` first, then `gesture.rs`.

pub mod clipboard;
pub mod gesture;
pub mod keys;
pub mod state;
pub mod viewport;
