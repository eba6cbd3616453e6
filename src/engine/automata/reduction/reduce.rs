//! The rounds of a reduction.

use super::{acceptance, simulation, table::TabulatedAutomaton};
use crate::base::Budgeted;
use crate::engine::automata::formula::{Class, FormulaId};
use crate::engine::automata::{automaton::Automaton, context::Context};
use fixedbitset::FixedBitSet;
use std::rc::Rc;

#[derive(Clone)]
pub struct Reduced {
    pub table: Rc<TabulatedAutomaton>,
    /// What the table turns out to be, which may be simpler than its formula.
    pub class: Class,
    /// For each state, the others that simulate it. No two states simulate each other.
    pub simulators: Rc<Vec<FixedBitSet>>,
}

/// A small automaton with the language of `automaton`, which is that of `formula`. `None` if
/// that takes more work than `effort`.
pub fn reduce(
    context: &mut Context,
    formula: FormulaId,
    automaton: &mut dyn Automaton,
    effort: u64,
) -> Budgeted<Option<Reduced>> {
    // This limit is looked at only between steps, so that `automaton` can be used if it is passed.
    let mut limit = context.budget.with_work(effort);
    let Some(mut table) = TabulatedAutomaton::new(context, formula, automaton, &limit)? else {
        return Ok(None);
    };
    let mut reduced = None;
    // An edge between components may count as accepting or not. Each choice merges other states.
    for (round, are_bridges_accepting) in [true, false, true, false].into_iter().enumerate() {
        acceptance::settle_universal_states(&mut table, &context.budget)?;
        let class = acceptance::normalize(&mut table, are_bridges_accepting);
        let Some(simulators) = simulation::shrink(&mut table, &context.budget, &limit)? else {
            return Ok(None);
        };
        // The later rounds start from what the first has left.
        (reduced, limit) = (Some((class, simulators)), context.budget.clone());
        // Subsets need the bridges to accept. The other complements have fewer runs to watch if not.
        if round == 2 && (class.safety || class.guarantee) {
            break;
        }
    }
    Ok(reduced.map(|(class, simulators)| Reduced {
        table: table.into(),
        class,
        simulators: simulators.into(),
    }))
}
