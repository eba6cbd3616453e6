//! NuSMV text to a syntax tree, by recursive descent. Read `tree.rs` first, and then `parser.rs`.

mod expression;
mod lexer;
mod parser;
mod tree;

pub use lexer::lexeme_at;
pub use parser::parse;
pub use tree::*;
