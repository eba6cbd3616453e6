//! Direct simulation between the states of a table, and the three savings that it allows.
//!
//! A state simulates another if it can copy each of its edges, accepting where that one is, into
//! a state that simulates again. It then accepts all that the other does. States that simulate
//! each other merge, an edge is dropped beside a better one, and a complement need not follow a
//! run beside a better one (Etessami and Holzmann 2000, Somenzi and Bloem 2000).

use super::table::{Arrow, Table};
use crate::{
    base::{budget::Exhausted, components::components},
    engine::automata::{
        automaton::{START, State},
        meter::Meter,
        tables::{list_bytes, set_of},
    },
};
use fixedbitset::FixedBitSet;

/// The relation takes a bit for each pair of states.
const MOST_STATES: usize = 20_000;
/// How many bits of a set are handled in one unit of work.
const BITS_PER_WORK: usize = 1024;

/// Returns for each remaining state the others that simulate it, or `None` past the deadline.
pub fn shrink(
    table: &mut Table,
    meter: &mut Meter,
    deadline: u64,
) -> Result<Option<Vec<FixedBitSet>>, Exhausted> {
    let Some(simulators) = simulators(table, meter, deadline)? else { return Ok(None) };
    let simulates = |better: State, state: State| simulators[state as usize][better as usize];
    let leader = |state: State| {
        let mut betters = simulators[state as usize].ones().map(|better| better as State);
        betters.find(|&better| simulates(state, better)).unwrap_or(state)
    };
    let leaders: Vec<_> = table.states().map(leader).collect();
    let row_pairs =
        table.states().flat_map(|state| table.rows(state)).map(|row| (row.len() as u64).pow(2));
    if meter.work().saturating_add(row_pairs.sum::<u64>() / 8) > deadline {
        return Ok(None);
    }
    let mut whole_row = Vec::new();
    let kept = table.rewrite(|_, row| {
        row.iter_mut().for_each(|arrow| arrow.target = leaders[arrow.target as usize]);
        whole_row.clone_from(row);
        row.retain(|arrow| {
            let is_better = |other: &Arrow| {
                other.is_accepting >= arrow.is_accepting && simulates(other.target, arrow.target)
            };
            !whole_row.iter().any(|other| other != arrow && is_better(other))
        });
    });
    let mut numbers = vec![None; simulators.len()];
    kept.iter().enumerate().for_each(|(new, &old)| numbers[old as usize] = Some(new));
    let betters = kept.iter().map(|&state| {
        let others = simulators[state as usize].ones().filter(|&old| old != state as usize);
        let mut betters = FixedBitSet::with_capacity(kept.len());
        betters.extend(others.filter_map(|old| numbers[old]));
        betters
    });
    meter.record(&table.account, kept.len(), table.bytes());
    Ok(Some(betters.collect()))
}

/// The greatest simulation. Whenever a state loses a simulator, the states before it are looked at
/// again: each keeps only those that can step into the same set on the same letter.
fn simulators(
    table: &Table,
    meter: &mut Meter,
    deadline: u64,
) -> Result<Option<Vec<FixedBitSet>>, Exhausted> {
    let count = table.state_count();
    if count > MOST_STATES || meter.work() + (count * count / 16) as u64 > deadline {
        return Ok(None);
    }
    // For each state, the edges into it: their letter, whether they accept, and their source.
    let mut incoming = vec![Vec::new(); count];
    let mut letter_count = 0;
    for state in table.states().filter(|&state| state != START) {
        for (letter, row) in (0_u32..).zip(table.rows(state)) {
            letter_count = letter as usize + 1;
            row.iter().for_each(|arrow| {
                incoming[arrow.target as usize].push((letter, arrow.is_accepting, state))
            });
        }
    }
    incoming.iter_mut().for_each(|edges| edges.sort());
    let bytes = incoming.iter().map(list_bytes).sum::<usize>() + count * count / 8;
    meter.record(&table.account, count, table.bytes() + bytes + letter_count * count / 4);
    meter.spend(count * count / 16)?;

    let mut everyone = FixedBitSet::with_capacity(count);
    everyone.insert_range(..);
    everyone.remove(START as usize);
    let mut simulators = vec![everyone; count];
    simulators[START as usize].clear();
    let depths = components(count, |state| table.arrows(state).iter().map(|arrow| arrow.target));
    let order = set_of(table.states().map(|state| (depths[state as usize], !state)));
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
                            able[letter as usize][0].insert(source as usize);
                            able[letter as usize][usize::from(is_accepting)]
                                .insert(source as usize);
                        }
                    }
                }
                for &(letter, is_accepting, source) in &incoming[state] {
                    let able = &able[letter as usize][usize::from(is_accepting)];
                    if !simulators[source as usize].is_subset(able) {
                        simulators[source as usize].intersect_with(able);
                        has_changed[source as usize] = true;
                    }
                }
                meter.spend(reads / 8 + incoming[state].len() * (1 + count / BITS_PER_WORK))?;
                if meter.work() > deadline {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some(simulators))
}
