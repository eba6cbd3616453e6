//! A document's text to tokens, however it was typed or pasted. Read `token.rs` first, and then
//! `lexer.rs`.

pub mod latex;
mod lexer;
mod signs;
mod token;

pub use lexer::{Lexer, is_blank};
pub use token::{BLOCK_QUOTES, Flaw, QUOTES, Token, TokenKind};
