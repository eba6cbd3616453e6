//! A transition system to a circuit. `terms` gives each term its bits, `rules` each assignment its
//! values, and `registers` puts them together. Read `registers.rs` first.

mod registers;
mod rules;
mod terms;

pub use registers::circuit;
