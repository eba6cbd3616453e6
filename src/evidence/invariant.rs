//! Checks an inductive invariant of the subset construction for `∀*∃*`.
//!
//! An entry claims that, when the ∀ block stands on a tuple, at least a certain set of the ∃ block's
//! tuples can still match. If each move from an entry leaves the whole set of another entry
//! matching, and no set is empty, then no finite path is a counterexample. By König's lemma no
//! infinite one is either.

use super::checker::{Checker, ReachableSet};
use super::{Invariant, Refusal, Tuple, refusal::require};
use crate::base::{Graph, Idx, Order, SliceInterner};
use crate::{logic::MonitorState, model::kripke::StateId};

impl Checker<'_> {
    pub fn invariant(
        &mut self,
        Invariant { sets, entries, monitor }: &Invariant,
    ) -> Result<(), Refusal> {
        require(monitor.formula == self.monitor.formula, "it is for another body")?;
        self.monitor = monitor.clone();
        require(!self.inner.has_fairness(), "the matching paths may be unfair")?;
        let is_member = |(inner, monitor): &(Tuple, MonitorState)| {
            self.inner.is_tuple(inner) && monitor.index() < self.monitor.state_count()
        };
        let is_set = |set: &Vec<_>| !set.is_empty() && set.iter().all(is_member);
        let is_entry =
            |(outer, set): &(Tuple, usize)| self.outer.is_tuple(outer) && *set < sets.len();
        require(sets.iter().all(is_set) && entries.iter().all(is_entry), "it is malformed")?;

        let mut outers = SliceInterner::<u32, _>::default();
        let mut sets_at = Vec::new();
        for (outer, set) in entries {
            sets_at.push((outers.intern(outer), *set as u32));
        }
        let sets_at = Graph::from_edges(outers.count(), sets_at);
        let outers_with = sets_at.reversed(sets.len());
        let covers = |outer: &[StateId], matching: &[(&[StateId], MonitorState)]| {
            let is_matching = |(inner, monitor): &(Tuple, MonitorState)| {
                matching.binary_search(&(inner, *monitor)).is_ok()
            };
            let is_covered = |&set: &u32| sets[set as usize].iter().all(is_matching);
            outers.find(outer).is_some_and(|outer| sets_at.successors(outer).iter().any(is_covered))
        };
        self.moves_are_covered([None], &self.initial_set()?, covers)?;
        for (index, set) in (0..).zip(sets) {
            let offered =
                self.successors(set.iter().map(|(inner, monitor)| (Some(&inner[..]), *monitor)))?;
            let from = outers_with.successors(index).iter().map(|&outer| Some(&outers[outer]));
            self.moves_are_covered(from, &offered, covers)?;
        }
        Ok(())
    }

    /// Checks each move from one of `outers`, when the ∃ block can move to any of `offered`.
    fn moves_are_covered<'t>(
        &mut self,
        outers: impl IntoIterator<Item = Option<&'t [StateId]>>,
        offered: &ReachableSet,
        covers: impl Fn(&[StateId], &[(&[StateId], MonitorState)]) -> bool,
    ) -> Result<(), Refusal> {
        let (mut done, mut matching) = (SliceInterner::<u32, _>::default(), Vec::new());
        for from in outers {
            self.outer.for_each_move(from, |outer| {
                let known = done.count();
                self.tick(known)?;
                if (done.intern(outer) as usize) < known {
                    return Ok(());
                }
                matching.clear();
                for (inner, monitor) in offered.members() {
                    matching.extend(self.step(monitor, outer, inner)?.map(|next| (inner, next)));
                }
                matching.order_by(Ord::cmp);
                let is_won =
                    matching.iter().any(|&(_, monitor)| self.monitor.is_satisfied(monitor));
                require(is_won || covers(outer, &matching), "it is not inductive")
            })?;
        }
        Ok(())
    }
}
