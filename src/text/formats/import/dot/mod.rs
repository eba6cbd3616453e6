//! Reads Graphviz's DOT language: `parse.rs` gives nodes and edges, and `read.rs` makes models of
//! them. Read `read.rs` first.

mod labels;
mod parse;
mod read;

pub use parse::is_graph;
pub use read::read_models;
