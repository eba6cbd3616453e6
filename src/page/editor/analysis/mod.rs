//! What the page reads from the text at each keystroke: its syntax tree, colours, completions, and
//! whether the check must run again. Read `fingerprint.rs` first.

pub mod abridged;
pub mod complete;
pub mod fingerprint;
pub mod highlight;
pub mod notes;
