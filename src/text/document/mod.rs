//! The document and its text: parsing it, and compiling its checks to questions.

mod advice;
mod arithmetic;
mod bind;
mod build;
mod cursor;
mod latex;
mod lexer;
mod mistakes;
mod parse;
mod parse_atom;
mod parse_body;
mod parse_formula;
mod parse_labels;
mod parse_model;
mod resolve;
mod signs;
mod syntax;
#[cfg(test)]
mod tests;
mod token;

pub use bind::{Task, bind_check, model_indices};
pub use build::build_model;
pub use lexer::{Lexer, is_blank};
pub use parse::{Parsed, formula_from, is_document, is_formula, parse, parse_labels};
pub use parse_body::{Measured, too_deep};
pub use parse_formula::other_logic;
pub use parse_model::parse_decimal;
pub use syntax::*;
pub use token::{BLOCK_QUOTES, QUOTES, Token, TokenKind};

use crate::base::{budget::Budget, diagnostic::Diagnostic};
use std::sync::Arc;

/// Builds every model of a document that has no syntax errors, and binds every check.
pub fn compile(
    document: &Document,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Task>, Diagnostic> {
    let models =
        document.models.iter().map(|model| build_model(model, budget, warnings).map(Arc::new));
    let models = models.collect::<Result<Vec<_>, _>>()?;
    document
        .checks
        .iter()
        .map(|check| bind_check(document, check, &models, budget, warnings))
        .collect()
}

/// The first check of a text that must have no errors.
#[cfg(test)]
pub fn question(text: &str) -> (crate::logic::Question, crate::engine::check::Settings) {
    let Parsed { document, errors } = parse(text);
    let tasks = match errors.into_iter().next() {
        Some(error) => Err(error),
        None => compile(&document, &Budget::unlimited(), &mut Vec::new()),
    };
    let task = tasks.unwrap_or_else(|error| panic!("{}", error.render("test", text))).remove(0);
    (task.question, task.settings)
}
