//! NuSMV text to a syntax tree, by recursive descent. Read `tree.rs` first, and then `parser.rs`.

mod expression;
mod lexer;
mod parser;
mod specification;
mod tree;
mod word;

pub use lexer::{DoubleDash, Lexeme, LexemeKind, NAME_QUOTES, has_joined_dashes, lexeme_at};
pub use parser::{parse, unsupported};
pub use specification::{Property, parse_property};
pub use tree::*;
pub use word::WordType;
