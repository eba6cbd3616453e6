//! Checks an inductive invariant of the subset construction for `∀*∃*`.
//!
//! An entry claims that, when the ∀ block stands on a tuple, at least a certain set of the ∃ block's
//! tuples can still match. If each move from an entry leaves the whole set of another entry
//! matching, and no set is empty, then no finite path is a counterexample. By König's lemma no
//! infinite one is either.

use super::checker::{Checker, Cloud, Refusal, Tuple, require};
use crate::{
    base::{budget::Budget, graph::Graph, old::Interner},
    logic::{Monitor, Quantifier, Question},
    model::kripke::StateId,
};

/// Only its checker reads it, so it is no [`super::Witness`].
#[derive(Clone, Debug, Default)]
pub struct Invariant {
    /// Sets of tuples of the ∃ block, each with a state of the monitor.
    pub sets: Vec<Vec<(Tuple, u32)>>,
    /// A tuple of the ∀ block, and the index of a set.
    pub entries: Vec<(Tuple, usize)>,
}

/// `monitor` is the body's monitor whose state numbers the invariant uses.
pub fn confirm_invariant(
    question: &Question,
    invariant: &Invariant,
    monitor: &Monitor,
    budget: &Budget,
) -> Result<(), Refusal> {
    let mut checker = Checker::new(question, Quantifier::Forall, budget)?;
    checker.monitor = monitor.clone();
    checker.run(|checker| checker.invariant(invariant))
}

impl Checker<'_> {
    fn invariant(&mut self, Invariant { sets, entries }: &Invariant) -> Result<(), Refusal> {
        require(!self.inner.has_fairness(), "the matching paths may be unfair")?;
        let is_member = |(inner, monitor): &(Tuple, u32)| {
            self.inner.is_tuple(inner) && (*monitor as usize) < self.monitor.state_count()
        };
        let is_set = |set: &Vec<_>| !set.is_empty() && set.iter().all(is_member);
        let is_entry =
            |(outer, set): &(Tuple, usize)| self.outer.is_tuple(outer) && *set < sets.len();
        require(sets.iter().all(is_set) && entries.iter().all(is_entry), "it is malformed")?;

        let mut outers = Interner::default();
        let mut sets_at = Vec::new();
        for (outer, set) in entries {
            sets_at.push((outers.intern(outer), *set as u32));
        }
        let sets_at = Graph::from_edges(outers.count(), sets_at);
        let outers_with = sets_at.reversed(sets.len());
        let covers = |outer: &[StateId], matching: &[(&[StateId], u32)]| {
            let is_matching = |(inner, monitor): &(Tuple, u32)| {
                matching.binary_search(&(inner, *monitor)).is_ok()
            };
            let is_covered = |&set: &u32| sets[set as usize].iter().all(is_matching);
            outers.find(outer).is_some_and(|outer| sets_at.successors(outer).iter().any(is_covered))
        };
        self.moves_are_covered([None], &self.spread([(None, self.monitor.start())])?, covers)?;
        for (index, set) in (0..).zip(sets) {
            let offered =
                self.spread(set.iter().map(|(inner, monitor)| (Some(&inner[..]), *monitor)))?;
            let from = outers_with.successors(index).iter().map(|&outer| Some(outers.get(outer)));
            self.moves_are_covered(from, &offered, covers)?;
        }
        Ok(())
    }

    /// Checks each move from one of `outers`, when the ∃ block can move to any of `offered`.
    fn moves_are_covered<'t>(
        &mut self,
        outers: impl IntoIterator<Item = Option<&'t [StateId]>>,
        offered: &Cloud,
        covers: impl Fn(&[StateId], &[(&[StateId], u32)]) -> bool,
    ) -> Result<(), Refusal> {
        let (mut done, mut matching) = (Interner::default(), Vec::new());
        for from in outers {
            self.outer.for_each_move(from, |outer| {
                let known = done.count();
                self.tick(known)?;
                if (done.intern(outer) as usize) < known {
                    return Ok(());
                }
                matching.clear();
                for (inner, monitor) in offered.members() {
                    matching.extend(self.step(monitor, outer, inner).map(|next| (inner, next)));
                }
                matching.sort();
                let is_won =
                    matching.iter().any(|&(_, monitor)| self.monitor.is_satisfied(monitor));
                require(is_won || covers(outer, &matching), "it is not inductive")
            })?;
        }
        Ok(())
    }
}
