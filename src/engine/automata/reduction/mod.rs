//! Shrinks an automaton before it is complemented, since each state saved there counts in an exponent.
//!
//! This needs the whole automaton as a table, which building on the fly is meant to avoid. So it
//! is tried only after a search has run long, and with a share of the work that the search took.

mod acceptance;
mod simulation;
mod table;

pub use table::Table;

use super::{automaton::Automaton, class::Class, context::Context, formula::Formula};
use crate::base::budget::Exhausted;
use fixedbitset::FixedBitSet;

pub struct Reduced {
    pub table: Table,
    /// What the table turns out to be, which may be simpler than its formula.
    pub class: Class,
    /// For each state, the others that simulate it. No two states simulate each other.
    pub betters: Vec<FixedBitSet>,
}

/// A small automaton with the language of `automaton`, which is that of `formula`. `None` if
/// that takes more work than `effort`.
pub fn reduce(
    context: &mut Context,
    formula: Formula,
    automaton: &mut dyn Automaton,
    effort: u64,
) -> Result<Option<Reduced>, Exhausted> {
    let mut deadline = context.meter.work().saturating_add(effort);
    let Some(mut table) = Table::new(context, formula, automaton, deadline)? else {
        return Ok(None);
    };
    let mut reduced = None;
    // An edge between components may count as accepting or not. Each choice merges other states.
    for are_bridges_accepting in [true, false, true] {
        acceptance::settle_universal_states(&mut table, &mut context.meter)?;
        let class = acceptance::normalize(&mut table, are_bridges_accepting);
        let Some(betters) = simulation::shrink(&mut table, &mut context.meter, deadline)? else {
            return Ok(None);
        };
        // The later rounds start from what the first has left.
        (reduced, deadline) = (Some((class, betters)), u64::MAX);
    }
    Ok(reduced.map(|(class, betters)| Reduced { table, class, betters }))
}
