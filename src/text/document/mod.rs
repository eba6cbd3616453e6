//! The document, from its text to the questions that it asks: `lex` gives tokens, `parse` a syntax
//! tree, and `compile` the models and checks. Read `syntax.rs`, the tree, first.

mod compile;
mod lex;
mod parse;
mod syntax;
#[cfg(test)]
mod tests;

pub use compile::*;
pub use lex::{BLOCK_QUOTES, Lexer, QUOTES, Token, TokenKind, is_blank};
pub use parse::*;
pub use syntax::*;

/// The first check of a text that must have no errors.
#[cfg(test)]
pub fn question(text: &str) -> (crate::logic::Question, crate::engine::Settings) {
    let Parsed { document, errors } = parse(text);
    let tasks = match errors.into_iter().next() {
        Some(error) => Err(error),
        None => tasks(&document, &crate::base::budget::Budget::unlimited(), &mut Vec::new()),
    };
    let task = tasks.unwrap_or_else(|error| panic!("{}", error.render("test", text))).remove(0);
    (task.question, task.settings)
}
