//! Which states of P need a variable at each step of an unrolling.
//!
//! A state needs one only if P can be there at that step. Under `∃∀`, a state that is defeated by
//! a state that Q reaches whatever P does leads nowhere, so its successors need none either.

use super::layer::{Layer, MonitorOutcomes, STEP};
use crate::base::{Account, Budget, Budgeted};
use crate::engine::safety::{InnerState, SafetyProblem};
use crate::logic::Quantifier;
use crate::model::kripke::{Path, Product};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Past this many states the layers keep to a known path, which the solver would be slow to find again.
const MOST_UNGUIDED: usize = if cfg!(test) { 4 } else { 500 };

pub struct Layers {
    layers: Vec<Layer>,
    bytes: usize,
    state_count: usize,
    /// A path for each of P's factors, along which a solution is known.
    guide: Option<Vec<Path>>,
    /// Where the loop starts, if the guide is a lasso.
    loop_start: Option<usize>,
    account: Account,
}

impl Layers {
    pub fn new(budget: &Budget) -> Self {
        let (layers, bytes, state_count, guide, loop_start) = Default::default();
        Self { layers, bytes, state_count, guide, loop_start, account: budget.open(STEP) }
    }

    /// For a query whose answer is known. Once the layers grow large they keep to the guide.
    pub fn guided_by(guide: Vec<Path>, budget: &Budget) -> Self {
        Self { guide: Some(guide), ..Self::new(budget) }
    }

    /// For lassos that are known to suit Q, and whose joint loop starts here. Nothing else is offered.
    pub fn confined_to(guide: Vec<Path>, loop_start: usize, budget: &Budget) -> Self {
        Self { loop_start: Some(loop_start), ..Self::guided_by(guide, budget) }
    }

    pub fn layer(&self, step: usize) -> &Layer {
        &self.layers[step]
    }

    pub fn extend_to(
        &mut self,
        problem: &mut SafetyProblem,
        length: usize,
        budget: &Budget,
    ) -> Budgeted<()> {
        while self.layers.len() < length {
            let layer = self.next_layer(problem, budget)?;

            self.state_count += layer.states.len();
            self.bytes += layer.bytes;
            self.account.record(self.state_count, self.bytes);
            self.layers.push(layer);
            budget.spend(1)?;
        }
        Ok(())
    }

    pub fn outcomes(
        &mut self,
        problem: &mut SafetyProblem,
        step: usize,
        inner: InnerState,
        budget: &Budget,
    ) -> Budgeted<Rc<MonitorOutcomes>> {
        let layer = &mut self.layers[step];
        let before = layer.bytes;
        let outcomes = layer.outcomes(problem, inner, budget)?;
        self.bytes += layer.bytes - before;
        self.account.record(self.state_count, self.bytes);
        Ok(outcomes)
    }

    /// The least length at which a path of P could close a loop, or at which all paths have failed.
    pub fn first_decisive_length(
        &mut self,
        problem: &mut SafetyProblem,
        budget: &Budget,
    ) -> Budgeted<usize> {
        let mut visited = FxHashSet::default();
        for length in 1.. {
            self.extend_to(problem, length, budget)?;
            let last = &self.layers[length - 1];
            visited.extend(last.undefeated_states());
            let next = last.successors(problem, budget)?;
            if next.is_empty() || next.iter().any(|state| visited.contains(state)) {
                return Ok(length);
            }
        }
        unreachable!("P has finitely many states")
    }

    /// The steps that the last state of a path of this length could move back to.
    pub fn loop_starts(
        &mut self,
        problem: &mut SafetyProblem,
        length: usize,
        budget: &Budget,
    ) -> Budgeted<Vec<usize>> {
        self.extend_to(problem, length, budget)?;
        let next = self.layers[length - 1].successors(problem, budget)?;
        let could_follow = |&step: &usize| {
            self.layers[step].undefeated_states().any(|state| next.contains(&state))
        };
        let starts = self.loop_start.map_or(0..length, |start| start..start + 1);
        Ok(starts.filter(could_follow).collect())
    }

    fn next_layer(&mut self, problem: &mut SafetyProblem, budget: &Budget) -> Budgeted<Layer> {
        let mut survivors = Vec::new();
        let mut states = match self.layers.last_mut() {
            Some(last) => {
                for inner in last.certain.clone() {
                    let outcomes = last.outcomes(problem, inner, budget)?;
                    let monitor = last.sole_survival(&outcomes);
                    let monitor = monitor.filter(|&monitor| !problem.monitor.is_satisfied(monitor));
                    survivors.extend(monitor.map(|monitor| InnerState { monitor, ..inner }));
                }
                Vec::from_iter(last.successors(problem, budget)?)
            }
            None => {
                survivors.extend(
                    (problem.question.outer_quantifier() == Quantifier::Exists)
                        .then_some(InnerState::START),
                );
                problem.outer_moves(Product::START, budget)?.to_vec()
            }
        };
        if let Some(guide) = &self.guide
            && (self.loop_start.is_some() || self.state_count + states.len() > MOST_UNGUIDED)
        {
            states.retain(|&state| problem.outer.product.is_on(guide, self.layers.len(), state));
        }
        let certain = problem.successors(&survivors, budget)?;
        Layer::new(problem, states, certain, budget)
    }
}
