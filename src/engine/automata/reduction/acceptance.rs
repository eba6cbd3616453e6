//! Finds the states of a table that accept everything or nothing, and the edges whose marks matter.

use super::table::{Arrow, Table};
use crate::{
    base::{budget::Exhausted, components::components},
    engine::automata::{
        automaton::{ANYTHING, START, State},
        class::Class,
        meter::Meter,
        tables::set_of,
    },
};

/// The fixed point below can take a pass for each state. It is given up after this many.
const PASSES_ALLOWED: usize = 64;

/// Replaces with [`ANYTHING`] the states from which a run can answer each letter as it comes, and
/// still accept. That is the winning region of a Büchi game.
pub fn settle_universal_states(table: &mut Table, meter: &mut Meter) -> Result<(), Exhausted> {
    let mut hopeful = vec![true; table.state_count()];
    let mut attracted = vec![false; table.state_count()];
    for _ in 0..PASSES_ALLOWED {
        meter.spend(table.size() / 8)?;
        let mut has_grown = false;
        for state in table.states().rev() {
            let helps = |arrow: &Arrow| {
                attracted[arrow.target as usize]
                    || arrow.is_accepting && hopeful[arrow.target as usize]
            };
            if !attracted[state as usize] && table.rows(state).all(|row| row.iter().any(helps)) {
                (attracted[state as usize], has_grown) = (true, true);
            }
        }
        if has_grown {
            continue;
        }
        if attracted == hopeful {
            table.rewrite(|_, row| {
                let universal = row.iter_mut().filter(|arrow| hopeful[arrow.target as usize]);
                universal.for_each(|arrow| arrow.target = ANYTHING);
            });
            break;
        }
        hopeful = std::mem::replace(&mut attracted, vec![false; table.state_count()]);
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Component {
    has_accepting_cycle: bool,
    has_rejecting_cycle: bool,
    is_live: bool,
}

/// Drops the states that accept nothing, and marks alike the edges that lie on the same kinds of
/// cycle. A bridge, from one component to another, lies on none.
pub fn normalize(table: &mut Table, are_bridges_accepting: bool) -> Class {
    let split = |keeps: fn(&Arrow) -> bool| {
        let targets = |state| {
            table.arrows(state).iter().filter(|arrow| keeps(arrow)).map(|arrow| arrow.target)
        };
        components(table.state_count(), targets)
    };
    let (whole, rejecting) = (split(|_| true), split(|arrow| !arrow.is_accepting));
    let is_on_rejecting_cycle = |from: State, arrow: &Arrow| {
        !arrow.is_accepting && rejecting[from as usize] == rejecting[arrow.target as usize]
    };
    let mut facts = vec![Component::default(); table.state_count()];
    for (own, state) in set_of(table.states().map(|state| (whole[state as usize], state))) {
        let own = own as usize;
        for arrow in table.arrows(state) {
            let other = whole[arrow.target as usize] as usize;
            facts[own].has_accepting_cycle |= own == other && arrow.is_accepting;
            facts[own].has_rejecting_cycle |= is_on_rejecting_cycle(state, arrow);
            facts[own].is_live |= facts[own].has_accepting_cycle || facts[other].is_live;
        }
    }
    let facts_of = |state: State| facts[whole[state as usize] as usize];
    let kept = table.rewrite(|state, row| {
        row.retain(|arrow| facts_of(arrow.target).is_live);
        for arrow in row {
            arrow.is_accepting = if whole[state as usize] == whole[arrow.target as usize] {
                facts_of(state).has_accepting_cycle && !is_on_rejecting_cycle(state, arrow)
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
