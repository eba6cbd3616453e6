//! The states of P at one step of an unrolling, and how each fares against Q.

use crate::{
    base::budget::{Budget, Exhausted},
    engine::safety::{Candidate, Sides},
    model::kripke::StateId,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const STEP: &str = "unrolling the models";

pub struct Layer {
    /// Sorted by key, then by number.
    pub states: Vec<StateId>,
    /// For each of them, whether a certain candidate defeats it.
    pub is_defeated: Vec<bool>,
    undefeated: usize,
    /// Under `∃∀`, the candidates that Q reaches at this step along any path of P that lasts.
    /// Sorted, with the monitor's states as they are before the step.
    pub certain: Vec<Candidate>,
    /// By class of Q's state, and state of the monitor.
    fates: FxHashMap<(u32, u32), Rc<Fate>>,
}

/// Where the monitor goes from a candidate, for each of P's states in a layer. `None` is a violation.
pub struct Fate {
    pub usual: Option<u32>,
    /// Indices into the layer's states.
    pub exceptions: Vec<(usize, Option<u32>)>,
}

impl Layer {
    /// `bytes` counts what all the layers hold.
    pub fn new(
        sides: &mut Sides,
        mut states: Vec<StateId>,
        certain: Vec<Candidate>,
        bytes: &mut usize,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        states.sort_by_key(|&state| (sides.outer.key(state), state));
        *bytes += size_of::<Self>() + states.len() * 5 + certain.len() * 8;
        budget.tick(STEP, states.len(), *bytes + sides.bytes())?;
        let (is_defeated, fates) = (vec![false; states.len()], FxHashMap::default());
        let mut layer = Self { states, is_defeated, undefeated: 0, certain, fates };
        for index in 0..layer.certain.len() {
            budget.tick(STEP, layer.states.len(), *bytes + sides.bytes())?;
            let fate = layer.fate(sides, layer.certain[index], bytes, budget);
            layer.mark_defeated(&fate);
        }
        layer.undefeated = layer.undefeated_states().count();
        Ok(layer)
    }

    pub fn index_of(&self, sides: &Sides, state: StateId) -> Option<usize> {
        let order = |&state: &StateId| (sides.outer.key(state), state);
        self.states.binary_search_by_key(&order(&state), order).ok()
    }

    /// The monitor's next state, if it is the same for all the undefeated states that survive.
    pub fn sole_survival(&self, fate: &Fate) -> Option<u32> {
        let exceptions = fate.exceptions.iter().filter(|(index, _)| !self.is_defeated[*index]);
        let usual = fate.usual.filter(|_| exceptions.clone().count() < self.undefeated);
        let mut outcomes = exceptions.filter_map(|(_, outcome)| *outcome).chain(usual);
        outcomes.next().filter(|&first| outcomes.all(|other| other == first))
    }

    pub fn undefeated_states(&self) -> impl Iterator<Item = StateId> {
        let states = self.states.iter().zip(&self.is_defeated);
        states.filter(|(_, is_defeated)| !**is_defeated).map(|(&state, _)| state)
    }

    pub fn successors(
        &self,
        sides: &mut Sides,
        budget: &Budget,
    ) -> Result<FxHashSet<StateId>, Exhausted> {
        let mut successors = FxHashSet::default();
        for state in self.undefeated_states() {
            successors.extend(sides.outer_moves(state, budget)?.iter());
            budget.tick(STEP, successors.len(), sides.bytes())?;
        }
        Ok(successors)
    }

    fn mark_defeated(&mut self, fate: &Fate) {
        let mut exceptions = fate.exceptions.iter().peekable();
        if fate.usual.is_some() {
            exceptions.for_each(|&(index, outcome)| self.is_defeated[index] |= outcome.is_none());
            return;
        }
        for (index, is_defeated) in self.is_defeated.iter_mut().enumerate() {
            *is_defeated |= exceptions.next_if(|(exception, _)| *exception == index).is_none();
        }
    }

    pub fn fate(
        &mut self,
        sides: &mut Sides,
        candidate: Candidate,
        bytes: &mut usize,
        budget: &Budget,
    ) -> Rc<Fate> {
        let matching = sides.outer.with_key(&self.states, sides.inner.key(candidate.state));
        // Most candidates meet no state with their key, and that is not worth remembering.
        if matching.is_empty() && !self.states.is_empty() {
            let usual = sides.step_if_keys_differ(candidate.monitor);
            return Rc::new(Fate { usual, exceptions: Vec::new() });
        }
        let key = (sides.inner.class(candidate.state), candidate.monitor);
        let fate = self.fates.entry(key).or_insert_with(|| {
            budget.spend(matching.len());
            let outcomes = self.states[matching.clone()].iter();
            let outcomes: Vec<_> = outcomes
                .map(|&outer| sides.step(candidate.monitor, outer, candidate.state))
                .collect();
            let usual = match matching.len() < self.states.len() {
                true => sides.step_if_keys_differ(candidate.monitor),
                false => majority(&outcomes),
            };
            let exceptions = matching.zip(outcomes).filter(|&(_, outcome)| outcome != usual);
            let fate = Fate { usual, exceptions: exceptions.collect() };
            *bytes += 96 + fate.exceptions.len() * 16;
            Rc::new(fate)
        });
        fate.clone()
    }
}

/// The outcome that more than half have, if there is one; else any (Boyer and Moore's vote).
fn majority(outcomes: &[Option<u32>]) -> Option<u32> {
    let vote = |(leader, lead): (Option<u32>, usize), &outcome: &Option<u32>| match lead {
        0 => (outcome, 1),
        _ if outcome == leader => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    outcomes.iter().fold((None, 0), vote).0
}
