//! Looks for lassos that satisfy `∃A. ∀B. body` by trying them, which takes no complement.
//!
//! With `A` fixed to a lasso, the rest is one product with `B` and one search.

pub mod enumeration;
mod judge;
pub mod sampling;
pub mod shortening;
pub mod word;
