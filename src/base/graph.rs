//! Directed graphs in flat arrays.

use super::{Idx, IndexVec, list_bytes, set_of};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::marker::PhantomData;

/// A list of successors for each state. Those may be of another type than the states, as in a
/// bipartite graph, or where edges carry labels.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Graph<State = u32, Target = State> {
    /// The successors of state `s` are `targets[offsets[s]..offsets[s + 1]]`.
    offsets: Vec<u32>,
    targets: Vec<Target>,
    #[serde(skip)]
    states: PhantomData<State>,
}

impl<State, Target> Default for Graph<State, Target> {
    fn default() -> Self {
        Self { offsets: vec![0], targets: Vec::new(), states: PhantomData }
    }
}

impl<State: Idx, Target> Graph<State, Target> {
    /// Adds the next state. Its successors may be states that are added later.
    #[inline]
    pub fn push_state(&mut self, successors: impl IntoIterator<Item = Target>) {
        self.targets.extend(successors);
        self.offsets.push(Idx::new(self.targets.len()));
    }

    pub fn state_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        self.targets.len()
    }

    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = State> + ExactSizeIterator + Clone + use<State, Target>
    {
        (0..self.state_count()).map(State::new)
    }

    #[inline]
    pub fn successors(&self, state: State) -> &[Target] {
        let state = state.index();
        &self.targets[self.offsets[state] as usize..self.offsets[state + 1] as usize]
    }

    pub fn bytes(&self) -> usize {
        list_bytes(&self.offsets) + list_bytes(&self.targets)
    }
}

impl<State: Idx, Target: Idx> Graph<State, Target> {
    /// Builds a graph from edges in any order, dropping repeats. Successors come out sorted.
    pub fn from_edges(
        state_count: usize,
        edges: impl IntoIterator<Item = (State, Target)>,
    ) -> Self {
        let packed = |(from, to): (State, Target)| (from.index() as u64) << 32 | to.index() as u64;
        let edges = set_of(edges.into_iter().map(packed));
        let offsets =
            running_totals(state_count, edges.iter().map(|edge| (edge >> 32) as usize + 1));
        let targets = edges.into_iter().map(|edge| Target::new(edge as u32 as usize)).collect();
        Self { offsets, targets, states: PhantomData }
    }

    /// The set of all their successors.
    pub fn image(&self, states: &[State]) -> Vec<Target> {
        set_of(states.iter().flat_map(|&state| self.successors(state)).copied())
    }

    /// For each state, the first that has the same list of successors.
    pub fn first_twins(&self) -> Vec<State> {
        let mut firsts = FxHashMap::default();
        self.states().map(|state| *firsts.entry(self.successors(state)).or_insert(state)).collect()
    }

    /// The edges turned round, over `target_count` states.
    pub fn reversed(&self, target_count: usize) -> Graph<Target, State> {
        let mut offsets = running_totals(target_count, self.targets.iter().map(|to| to.index()));
        let mut targets = vec![State::new(0); self.targets.len()];
        for source in self.states().rev() {
            for target in self.successors(source) {
                offsets[target.index()] -= 1;
                targets[offsets[target.index()] as usize] = source;
            }
        }
        Graph { offsets, targets, states: PhantomData }
    }
}

/// For each number up to and including `largest`, how many of `numbers` are no greater.
fn running_totals(largest: usize, numbers: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut totals = vec![0; largest + 1];
    numbers.for_each(|number| totals[number] += 1);
    (0..largest).for_each(|number| totals[number + 1] += totals[number]);
    totals
}

impl Graph {
    /// For each state, whether a path from one of `sources` reaches it.
    pub fn reachable_from(&self, sources: &[u32]) -> Vec<bool> {
        let mut reached = vec![false; self.state_count()];
        let mut pending = sources.to_vec();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut reached[state as usize], true) {
                pending.extend(self.successors(state).iter().filter(|&&to| !reached[to as usize]));
            }
        }
        reached
    }
}

/// A graph whose states get their successors in any order, as a search comes to them.
pub struct PartialGraph<State, Target> {
    /// Where each state's successors start and end in `targets`.
    ranges: IndexVec<State, (u32, u32)>,
    targets: Vec<Target>,
}

impl<State, Target> Default for PartialGraph<State, Target> {
    fn default() -> Self {
        Self { ranges: IndexVec::default(), targets: Vec::new() }
    }
}

impl<State: Idx, Target: Copy> PartialGraph<State, Target> {
    #[inline]
    pub fn expand(&mut self, state: State, successors: &[Target]) {
        let start = Idx::new(self.targets.len());
        self.targets.extend_from_slice(successors);
        *self.ranges.grow_to(state) = (start, Idx::new(self.targets.len()));
    }

    /// Empty until the state is expanded.
    #[inline]
    pub fn successors(&self, state: State) -> &[Target] {
        let (start, end) = self.ranges.get(state.index()).copied().unwrap_or_default();
        &self.targets[start as usize..end as usize]
    }

    pub fn bytes(&self) -> usize {
        list_bytes(&self.ranges) + list_bytes(&self.targets)
    }
}
