//! Tokens to a syntax tree and its errors, by recursive descent. `items.rs` is the top of the
//! grammar, so read it first. It leads to `model.rs`, `formula.rs` and `exercise.rs`.

mod advice;
mod body;
mod cursor;
mod exercise;
mod formula;
mod items;
mod labels;
mod model;
pub mod precedence;

pub use advice::other_logic;
pub use items::{
    Parsed, formula_from, is_document, is_formula, parse, parse_labels, parse_typed_labels,
};
pub use model::parse_decimal;
