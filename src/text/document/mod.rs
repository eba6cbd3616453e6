//! The document, from its text to the questions that it asks: `lex` gives tokens, `parse` a syntax
//! tree, and `compile` the models and checks. Read `syntax.rs`, the tree, first.

mod compile;
mod lex;
mod parse;
mod syntax;
#[cfg(test)]
pub mod tests;

pub use compile::*;
#[cfg(target_arch = "wasm32")]
pub use lex::may_have_block;
pub use lex::{BLOCK_QUOTES, Lexer, QUOTES, Token, TokenKind};
pub use parse::*;
pub use syntax::*;

#[cfg(test)]
pub use tests::question;
