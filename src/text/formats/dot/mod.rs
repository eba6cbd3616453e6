//! Graphviz's DOT language, in and out.

mod identifier;
mod labels;
mod parse;
mod read;
mod write;

pub use parse::is_graph;
pub use read::read_models;
pub use write::to_dot;
