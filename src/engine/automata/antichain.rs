//! Skips the states that owe more than another, as in the antichain algorithms of De Wulf, Doyen,
//! Henzinger and Raskin (2006).
//!
//! An accepting run from a state with debts must pay them all. A state with the same key and only
//! some of those debts, or debts that those simulate (Abdulla et al. 2010), can follow that run, and
//! has paid no later. States with no debts are never skipped, so by induction on the time to pay,
//! the search still finds a run if there is one.

use super::{
    automaton::{Automaton, Outline, State},
    tables::{Lists, list_bytes},
};

/// A newcomer is compared with only so many of the latest and of the earliest, which bounds its cost.
const COMPARISONS: usize = 512;

#[derive(Default)]
pub struct Antichain {
    keys: Lists,
    /// For each key, its states with their signatures.
    rivals: Vec<Vec<(State, u64)>>,
    admitted: usize,
    /// Comparisons that have yet to be charged to the budget.
    pub work: usize,
    outline: Outline,
}

impl Antichain {
    /// The number of the state's debts, or `None` if it can be skipped. Reports the states that it
    /// makes needless in turn.
    pub fn admit(
        &mut self,
        automaton: &dyn Automaton,
        state: State,
        mut outdone: impl FnMut(State),
    ) -> Option<usize> {
        self.outline.key.clear();
        (self.outline.debts, self.outline.signature) = (0, 0);
        automaton.outline(state, &mut self.outline);
        let Outline { ref key, debts, signature } = self.outline;
        if debts == 0 {
            return Some(0);
        }
        let key = self.keys.number(key) as usize;
        self.rivals.resize_with(self.keys.count(), Vec::new);
        let rivals = &mut self.rivals[key];
        self.work += (debts + rivals.len()) / 8;
        let outdoes = |(better, few): (State, u64), (worse, many): (State, u64)| {
            few & !many == 0 && automaton.owes_no_more(better, worse)
        };
        let newcomer = (state, signature);
        if rivals.iter().any(|&rival| outdoes(rival, newcomer)) {
            return None;
        }
        rivals
            .extract_if(.., |rival| outdoes(newcomer, *rival))
            .for_each(|(rival, _)| outdone(rival));
        if rivals.len() == 2 * COMPARISONS {
            rivals.remove(COMPARISONS);
        }
        rivals.push(newcomer);
        self.admitted += 1;
        Some(debts)
    }

    pub fn bytes(&self) -> usize {
        let entries = self.admitted.next_power_of_two() + 3 * self.rivals.capacity();
        self.keys.bytes() + list_bytes(&self.rivals) + entries * size_of::<(State, u64)>()
    }
}
