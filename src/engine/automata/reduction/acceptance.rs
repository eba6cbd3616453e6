//! Finds the states of a table that accept everything or nothing, and the edges whose marks matter.

use super::table::{MarkedEdge, TabulatedAutomaton};
use crate::base::{Budget, Budgeted, Idx, components, set_of};
use crate::engine::automata::automaton::{ANYTHING, START, State};
use crate::engine::automata::formula::Class;

/// The fixed point below can take a pass for each state. It is given up after this many.
const PASSES_ALLOWED: usize = 64;

/// Replaces with [`ANYTHING`] the states from which a run can answer each letter as it comes, and
/// still accept. That is the winning region of a Büchi game.
pub fn settle_universal_states(table: &mut TabulatedAutomaton, budget: &Budget) -> Budgeted<()> {
    let mut assumed_winning = vec![true; table.state_count()];
    let mut attracted = vec![false; table.state_count()];
    for _ in 0..PASSES_ALLOWED {
        budget.spend(table.size() / 8)?;
        let mut has_grown = false;
        for state in table.states().rev() {
            let helps = |edge: &MarkedEdge| {
                attracted[edge.target.index()]
                    || edge.is_accepting && assumed_winning[edge.target.index()]
            };
            if !attracted[state.index()] && table.rows(state).all(|row| row.iter().any(helps)) {
                (attracted[state.index()], has_grown) = (true, true);
            }
        }
        if has_grown {
            continue;
        }
        if attracted == assumed_winning {
            table.rewrite(|_, row| {
                let universal = row.iter_mut().filter(|edge| assumed_winning[edge.target.index()]);
                universal.for_each(|edge| edge.target = ANYTHING);
            });
            break;
        }
        assumed_winning = std::mem::replace(&mut attracted, vec![false; table.state_count()]);
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct ComponentInfo {
    has_accepting_cycle: bool,
    has_rejecting_cycle: bool,
    is_live: bool,
}

/// Drops the states that accept nothing, and marks alike the edges that lie on the same kinds of
/// cycle. A bridge, from one component to another, lies on none.
pub fn normalize(table: &mut TabulatedAutomaton, are_bridges_accepting: bool) -> Class {
    let split = |keeps: fn(&MarkedEdge) -> bool| {
        let targets = |state| {
            table.edges(State(state)).iter().filter(|edge| keeps(edge)).map(|edge| edge.target.0)
        };
        components(table.state_count(), targets)
    };
    let (whole, rejecting) = (split(|_| true), split(|edge| !edge.is_accepting));
    let is_on_rejecting_cycle = |from: State, edge: &MarkedEdge| {
        !edge.is_accepting && rejecting[from.index()] == rejecting[edge.target.index()]
    };
    let mut info = vec![ComponentInfo::default(); table.state_count()];
    for (own, state) in set_of(table.states().map(|state| (whole[state.index()], state))) {
        let own = own as usize;
        for edge in table.edges(state) {
            let other = whole[edge.target.index()] as usize;
            info[own].has_accepting_cycle |= own == other && edge.is_accepting;
            info[own].has_rejecting_cycle |= is_on_rejecting_cycle(state, edge);
            info[own].is_live |= info[own].has_accepting_cycle || info[other].is_live;
        }
    }
    let facts_of = |state: State| info[whole[state.index()] as usize];
    let kept = table.rewrite(|state, row| {
        row.retain(|edge| facts_of(edge.target).is_live);
        for edge in row {
            edge.is_accepting = if whole[state.index()] == whole[edge.target.index()] {
                facts_of(state).has_accepting_cycle && !is_on_rejecting_cycle(state, edge)
            } else {
                are_bridges_accepting
            };
        }
    });
    let inner = || kept.iter().filter(|&&state| state > START).map(|&state| facts_of(state));
    Class {
        safety: are_bridges_accepting && inner().all(|each| !each.has_rejecting_cycle),
        guarantee: inner().all(|each| !each.has_accepting_cycle),
        persistence: inner().all(|each| !(each.has_accepting_cycle && each.has_rejecting_cycle)),
    }
}
