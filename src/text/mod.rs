//! What users write and exchange. `document` is Lockstep's own language, and `formats` translates
//! links and other tools' files to it and from it. Read `document/syntax.rs` first.

pub mod document;
pub mod formats;
