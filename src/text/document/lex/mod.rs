//! A document's text to tokens, however it was typed or pasted. Read `token.rs` first, and then
//! `lexer.rs`.

pub mod latex;
mod lexer;
mod signs;
mod token;

pub use crate::base::QUOTES;
pub use lexer::Lexer;
pub use token::{BLOCK_QUOTES, Flaw, Token, TokenKind};

/// False only if no model in the text stands between triple quotes.
#[cfg(target_arch = "wasm32")]
pub fn may_have_block(text: &str) -> bool {
    let is_run =
        |at: usize| text[at..].chars().take(3).filter(|it| QUOTES.contains(it)).count() == 3;
    text.match_indices(QUOTES).any(|(at, _)| is_run(at))
}
