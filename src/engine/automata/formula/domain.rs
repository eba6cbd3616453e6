//! What a trace ranges over: its model, or one fixed lasso of it.

use crate::base::Graph;
use crate::model::kripke::{Kripke, Path, StateId};
use std::borrow::Cow;

pub struct TraceDomain<'a> {
    /// Equal for the traces that range over the same.
    pub identity: usize,
    pub graph: Cow<'a, Graph>,
    pub initial: &'a [StateId],
    pub fairness: &'a [Vec<bool>],
    /// The states of a fixed lasso are its positions. These are the model's states there.
    positions: Option<&'a [StateId]>,
}

impl<'a> TraceDomain<'a> {
    pub fn whole(identity: usize, model: &'a Kripke) -> Self {
        let Kripke { graph, initial, fairness, .. } = model;
        Self { identity, graph: Cow::Borrowed(graph), initial, fairness, positions: None }
    }

    pub fn fixed(identity: usize, lasso: &'a Path) -> Self {
        let mut graph = Graph::default();
        for position in 0..lasso.states.len() {
            graph.push_state([lasso.position(position + 1) as StateId]);
        }
        let positions = Some(&lasso.states[..]);
        Self { identity, graph: Cow::Owned(graph), initial: &[0], fairness: &[], positions }
    }

    pub fn model_state(&self, state: StateId) -> StateId {
        self.positions.map_or(state, |positions| positions[state as usize])
    }

    pub fn is_fair(&self, lasso: &Path) -> bool {
        self.fairness.iter().all(|set| lasso.split().1.iter().any(|&state| set[state as usize]))
    }

    /// The indices of the fairness sets that lack `state`.
    pub fn missed_sets(&self, state: StateId) -> impl Iterator<Item = usize> {
        (0..self.fairness.len()).filter(move |&set| !self.fairness[set][state as usize])
    }
}
