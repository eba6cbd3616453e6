//! Skips the states that another subsumes, as antichain algorithms do.
//!
//! An accepting run from a state must empty its sets. A state that differs only by smaller sets, or
//! by sets that those simulate (Abdulla et al. 2010), can follow that run, and has emptied its own no
//! later. States with no such sets are never skipped, so by induction on the time to empty them,
//! the search still finds a run if there is one.

use crate::base::{Budget, IndexVec, SliceInterner, antichain, indices, list_bytes};
use crate::engine::automata::automaton::{Automaton, State, SubsumptionKey};

/// A newcomer is compared with only so many of the latest and of the earliest, which bounds its cost.
const COMPARISONS: usize = 512;

indices! { struct RestId; }

#[derive(Default)]
pub struct Subsumption {
    rests: SliceInterner<RestId, u32>,
    /// States with their signatures.
    antichains: IndexVec<RestId, Vec<(State, u64)>>,
    admitted: usize,
    key: SubsumptionKey,
}

impl Subsumption {
    /// The size of the state's sets, or `None` if it can be skipped. Reports the states that it
    /// subsumes in turn.
    pub fn admit(
        &mut self,
        automaton: &dyn Automaton,
        state: State,
        mut skip: impl FnMut(State),
        budget: &Budget,
    ) -> Option<usize> {
        self.key.rest.clear();
        (self.key.size, self.key.signature) = (0, 0);
        automaton.subsumption_key(state, &mut self.key);
        let SubsumptionKey { ref rest, size, signature } = self.key;
        if size == 0 {
            return Some(0);
        }
        let members = self.antichains.grow_to(self.rests.intern(rest));
        budget.charge((size + members.len()) / 8);
        let subsumes = |&(one, few): &(State, u64), &(other, many): &(State, u64)| {
            few & !many == 0 && automaton.subsumes(one, other)
        };
        let is_new = antichain::insert(members, (state, signature), subsumes, |(old, _)| skip(old));
        if members.len() > 2 * COMPARISONS {
            members.remove(COMPARISONS);
        }
        self.admitted += usize::from(is_new);
        is_new.then_some(size)
    }

    pub fn bytes(&self) -> usize {
        let entries = self.admitted.next_power_of_two() + 3 * self.antichains.capacity();
        self.rests.bytes() + list_bytes(&self.antichains) + entries * size_of::<(State, u64)>()
    }
}
