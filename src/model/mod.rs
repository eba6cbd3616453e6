//! What a trace ranges over.

pub mod kripke;
pub mod smv;
