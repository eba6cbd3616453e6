//! The states of P at one step of an unrolling, and how each fares against Q.

use crate::base::{Budget, Budgeted, Order};
use crate::engine::safety::{ClassId, InnerState, SafetyProblem};
use crate::{logic::MonitorState, model::kripke::TupleId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub const STEP: &str = "unrolling the models";

pub struct Layer {
    /// Sorted by key, then by number.
    pub states: Vec<TupleId>,
    /// For each of them, whether a certain state of Q defeats it.
    pub is_defeated: Vec<bool>,
    undefeated: usize,
    /// Under `∃∀`, the states that Q reaches at this step along any path of P that lasts.
    /// Sorted, with the monitor's states as they are before the step.
    pub certain: Vec<InnerState>,
    /// By class of Q's state, and state of the monitor.
    outcomes: FxHashMap<(ClassId, MonitorState), Rc<MonitorOutcomes>>,
    pub bytes: usize,
}

/// Where the monitor goes from a state of Q, for each of P's states in a layer. `None` is a violation.
pub struct MonitorOutcomes {
    pub usual: Option<MonitorState>,
    /// Indices into the layer's states.
    pub exceptions: Vec<(usize, Option<MonitorState>)>,
}

impl Layer {
    pub fn new(
        problem: &mut SafetyProblem,
        mut states: Vec<TupleId>,
        certain: Vec<InnerState>,
        budget: &Budget,
    ) -> Budgeted<Self> {
        states.order_by_key(|&state| (problem.outer.key(state), state));
        let bytes = size_of::<Self>() + states.len() * 5 + certain.len() * 8;
        budget.charge(states.len());
        let (is_defeated, outcomes) = (vec![false; states.len()], FxHashMap::default());
        let mut layer = Self { states, is_defeated, undefeated: 0, certain, outcomes, bytes };
        for index in 0..layer.certain.len() {
            budget.tick(STEP, layer.states.len(), layer.bytes)?;
            let outcomes = layer.outcomes(problem, layer.certain[index], budget)?;
            layer.mark_defeated(&outcomes);
        }
        layer.undefeated = layer.undefeated_states().count();
        Ok(layer)
    }

    pub fn index_of(&self, problem: &SafetyProblem, state: TupleId) -> Option<usize> {
        let order = |&state: &TupleId| (problem.outer.key(state), state);
        self.states.binary_search_by_key(&order(&state), order).ok()
    }

    /// The monitor's next state, if it is the same for all the undefeated states that survive.
    pub fn sole_survival(&self, outcomes: &MonitorOutcomes) -> Option<MonitorState> {
        let exceptions = outcomes.exceptions.iter().filter(|(index, _)| !self.is_defeated[*index]);
        let usual = outcomes.usual.filter(|_| exceptions.clone().count() < self.undefeated);
        let mut outcomes = exceptions.filter_map(|(_, outcome)| *outcome).chain(usual);
        outcomes.next().filter(|&first| outcomes.all(|other| other == first))
    }

    pub fn undefeated_states(&self) -> impl Iterator<Item = TupleId> {
        let states = self.states.iter().zip(&self.is_defeated);
        states.filter(|(_, is_defeated)| !**is_defeated).map(|(&state, _)| state)
    }

    pub fn successors(
        &self,
        problem: &mut SafetyProblem,
        budget: &Budget,
    ) -> Budgeted<FxHashSet<TupleId>> {
        let mut successors = FxHashSet::default();
        for state in self.undefeated_states() {
            let moves = problem.outer_moves(state, budget)?;
            successors.extend(moves.iter());
            budget.charge(moves.len());
            budget.tick(STEP, successors.len(), 0)?;
        }
        Ok(successors)
    }

    fn mark_defeated(&mut self, outcomes: &MonitorOutcomes) {
        let mut exceptions = outcomes.exceptions.iter().peekable();
        if outcomes.usual.is_some() {
            exceptions.for_each(|&(index, outcome)| self.is_defeated[index] |= outcome.is_none());
            return;
        }
        for (index, is_defeated) in self.is_defeated.iter_mut().enumerate() {
            *is_defeated |= exceptions.next_if(|(exception, _)| *exception == index).is_none();
        }
    }

    pub fn outcomes(
        &mut self,
        problem: &mut SafetyProblem,
        inner: InnerState,
        budget: &Budget,
    ) -> Budgeted<Rc<MonitorOutcomes>> {
        let matching = problem.outer.with_key(&self.states, problem.inner.key(inner.state));
        // Most states of Q meet no state with their key, and that is not worth remembering.
        if matching.is_empty() && !self.states.is_empty() {
            let usual = problem.step_if_keys_differ(inner.monitor);
            return Ok(Rc::new(MonitorOutcomes { usual, exceptions: Vec::new() }));
        }
        let key = (problem.inner.class(inner.state), inner.monitor);
        if let Some(known) = self.outcomes.get(&key) {
            return Ok(known.clone());
        }
        budget.charge(matching.len());
        let step =
            |&outer: &TupleId| Ok(problem.step(outer, inner, budget)?.map(|next| next.monitor));
        let outcomes: Vec<_> =
            self.states[matching.clone()].iter().map(step).collect::<Result<_, _>>()?;
        let usual = match matching.len() < self.states.len() {
            true => problem.step_if_keys_differ(inner.monitor),
            false => majority(&outcomes),
        };
        let exceptions =
            Vec::from_iter(matching.zip(outcomes).filter(|&(_, outcome)| outcome != usual));
        self.bytes += 96 + exceptions.len() * 16;
        Ok(self
            .outcomes
            .entry(key)
            .or_insert(Rc::new(MonitorOutcomes { usual, exceptions }))
            .clone())
    }
}

/// The outcome that more than half have, if there is one; else any (Boyer and Moore's vote).
fn majority(outcomes: &[Option<MonitorState>]) -> Option<MonitorState> {
    let vote =
        |(leader, lead): (Option<MonitorState>, usize), &outcome: &Option<MonitorState>| match lead
        {
            0 => (outcome, 1),
            _ if outcome == leader => (leader, lead + 1),
            _ => (leader, lead - 1),
        };
    outcomes.iter().fold((None, 0), vote).0
}
