//! Direct simulation between the states of a table, and the three savings that it allows.
//!
//! A state simulates another if it can copy each of its edges, accepting where that one is, into
//! a state that simulates again. It then accepts all that the other does. States that simulate
//! each other merge, an edge is dropped beside a better one, and a complement need not follow a
//! run beside a better one (Etessami and Holzmann 2000, Somenzi and Bloem 2000).

use super::table::{MarkedEdge, TabulatedAutomaton};
use crate::base::{Budget, Budgeted, Idx, Order, components, list_bytes, set_of};
use crate::engine::automata::automaton::{START, State};
use fixedbitset::FixedBitSet;

/// The relation takes a bit for each pair of states.
const MOST_STATES: usize = 20_000;
/// How many bits of a set are handled in one unit of work.
const BITS_PER_WORK: usize = 1024;

/// Returns for each remaining state the others that simulate it, or `None` past `limit`.
pub fn shrink(
    table: &mut TabulatedAutomaton,
    budget: &Budget,
    limit: &Budget,
) -> Budgeted<Option<Vec<FixedBitSet>>> {
    let Some(simulators) = simulators(table, budget, limit)? else { return Ok(None) };
    let simulates = |better: State, state: State| simulators[state.index()][better.index()];
    let leader = |state: State| {
        let mut others = simulators[state.index()].ones().map(State::new);
        others.find(|&better| simulates(state, better)).unwrap_or(state)
    };
    let leaders: Vec<_> = table.states().map(leader).collect();
    let row_pairs =
        table.states().flat_map(|state| table.rows(state)).map(|row| (row.len() as u64).pow(2));
    if row_pairs.sum::<u64>() / 8 > limit.work_left() {
        return Ok(None);
    }
    let mut whole_row = Vec::new();
    let kept = table.rewrite(|_, row| {
        row.iter_mut().for_each(|edge| edge.target = leaders[edge.target.index()]);
        whole_row.clone_from(row);
        row.retain(|edge| {
            let is_better = |other: &MarkedEdge| {
                other.is_accepting >= edge.is_accepting && simulates(other.target, edge.target)
            };
            !whole_row.iter().any(|other| other != edge && is_better(other))
        });
    });
    let mut numbers = vec![None; simulators.len()];
    kept.iter().enumerate().for_each(|(new, &old)| numbers[old.index()] = Some(new));
    let of_kept = kept.iter().map(|&state| {
        let others = simulators[state.index()].ones().filter(|&old| old != state.index());
        let mut renumbered = FixedBitSet::with_capacity(kept.len());
        renumbered.extend(others.filter_map(|old| numbers[old]));
        renumbered
    });
    table.account.record(kept.len(), table.bytes());
    Ok(Some(of_kept.collect()))
}

/// The greatest simulation. Whenever a state loses a simulator, the states before it are looked at
/// again: each keeps only those that can step into the same set on the same letter.
fn simulators(
    table: &TabulatedAutomaton,
    budget: &Budget,
    limit: &Budget,
) -> Budgeted<Option<Vec<FixedBitSet>>> {
    let count = table.state_count();
    if count > MOST_STATES || (count * count / 16) as u64 > limit.work_left() {
        return Ok(None);
    }
    // For each state, the edges into it: their letter, whether they accept, and their source.
    let mut incoming = vec![Vec::new(); count];
    let mut letter_count = 0;
    for state in table.states().filter(|&state| state != START) {
        for (letter, row) in (0_u32..).zip(table.rows(state)) {
            letter_count = letter as usize + 1;
            row.iter().for_each(|edge| {
                incoming[edge.target.index()].push((letter, edge.is_accepting, state))
            });
        }
    }
    incoming.iter_mut().for_each(|edges| edges.order_by(Ord::cmp));
    let bytes = incoming.iter().map(list_bytes).sum::<usize>() + count * count / 8;
    table.account.record(count, table.bytes() + bytes + letter_count * count / 4);
    budget.spend(count * count / 16)?;

    let mut everyone = FixedBitSet::with_capacity(count);
    everyone.insert_range(..);
    everyone.remove(START.index());
    let mut simulators = vec![everyone; count];
    simulators[START.index()].clear();
    let depths =
        components(count, |state| table.edges(State(state)).iter().map(|edge| edge.target.0));
    let order = set_of(table.states().map(|state| (depths[state.index()], !state.0)));
    let mut has_changed = vec![true; count];
    // For a letter, the states that can step into the set at all, and those that can by accepting.
    let mut able = vec![[FixedBitSet::new(), FixedBitSet::new()]; letter_count];
    let mut is_wanted = vec![false; letter_count];
    for component in order.chunk_by(|a, b| a.0 == b.0) {
        let members = || component.iter().map(|&(_, state)| !state as usize);
        while members().any(|state| has_changed[state]) {
            for state in members() {
                if !std::mem::take(&mut has_changed[state]) {
                    continue;
                }
                is_wanted.fill(false);
                for &(letter, ..) in &incoming[state] {
                    if !std::mem::replace(&mut is_wanted[letter as usize], true) {
                        for sources in &mut able[letter as usize] {
                            sources.grow(count);
                            sources.clear();
                        }
                    }
                }
                let mut reads = letter_count / 8;
                for edges in simulators[state].ones().map(|better| &incoming[better]) {
                    reads += 1 + edges.len();
                    for &(letter, is_accepting, source) in edges {
                        if is_wanted[letter as usize] {
                            able[letter as usize][0].insert(source.index());
                            able[letter as usize][usize::from(is_accepting)].insert(source.index());
                        }
                    }
                }
                for &(letter, is_accepting, source) in &incoming[state] {
                    let able = &able[letter as usize][usize::from(is_accepting)];
                    if !simulators[source.index()].is_subset(able) {
                        simulators[source.index()].intersect_with(able);
                        has_changed[source.index()] = true;
                    }
                }
                budget.spend(reads / 8 + incoming[state].len() * (1 + count / BITS_PER_WORK))?;
                if limit.work_left() == 0 {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some(simulators))
}
