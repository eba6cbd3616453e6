//! The techniques.

pub mod automata;
pub mod check;
pub mod encoding;
pub mod safety;
pub mod sat;
pub mod subsets;
