//! Accepting cycles in the part of an automaton that has been explored, and short ways into them.
//!
//! A strongly connected component holds an accepting cycle just if no promise is put off by all of
//! its edges.

use super::{
    automaton::{ANYTHING, Edge, START, State},
    promises::{Pending, Promises},
    tables::list_bytes,
};
use crate::base::components::components;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A run: each edge starts where the one before it ends, and the first at [`START`].
pub struct Run {
    pub edges: Vec<Edge>,
    /// The index of the edge that follows the last. `None` if the run ends at [`ANYTHING`].
    pub loop_start: Option<usize>,
}

/// A state that has not been expanded has no edges here.
#[derive(Default)]
pub struct Explored {
    ranges: Vec<(u32, u32)>,
    edges: Vec<Edge>,
}

/// For each state that a breadth-first search has met: the state before it, and the edge between.
type Tree = FxHashMap<State, (State, Edge)>;

impl Explored {
    pub fn add(&mut self, state: State, edges: &[Edge]) {
        let last = edges.iter().map(|edge| edge.target).fold(state, State::max);
        self.ranges.resize(self.ranges.len().max(last as usize + 1), (0, 0));
        let start = self.edges.len() as u32;
        self.edges.extend_from_slice(edges);
        self.ranges[state as usize] = (start, self.edges.len() as u32);
    }

    fn edges(&self, state: State) -> &[Edge] {
        let (start, end) = self.ranges[state as usize];
        &self.edges[start as usize..end as usize]
    }

    /// With room for what finding the cycles takes.
    pub fn bytes(&self) -> usize {
        4 * list_bytes(&self.ranges) + list_bytes(&self.edges)
    }

    pub fn run_to_anything(&self) -> Option<Run> {
        let edges = self.way(START, |_| true, |edge| edge.target == ANYTHING, &mut 0)?;
        Some(Run { edges, loop_start: None })
    }

    /// Tries further starts of the loop, for a shorter lasso, until it has met `patience` states.
    pub fn lasso(&self, promises: &mut Promises, patience: usize) -> Option<Run> {
        let components =
            components(self.ranges.len(), |state| self.edges(state).iter().map(|edge| edge.target));
        let mut put_off: Vec<Option<Pending>> = vec![None; components.len()];
        for (state, &component) in (0..).zip(&components) {
            let inside = |edge: &&Edge| components[edge.target as usize] == component;
            for edge in self.edges(state).iter().filter(inside) {
                let always = &mut put_off[component as usize];
                *always = Some(promises.intersection(always.unwrap_or(edge.pending), edge.pending));
            }
        }
        if !put_off.contains(&Some(Pending::NONE)) {
            return None;
        }
        let mut tree = Tree::default();
        let (mut best, mut effort) = (None::<Run>, 0);
        let mut queue = VecDeque::from([START]);
        while let Some(state) = queue.pop_front() {
            self.grow(&mut tree, &mut queue, START, state, |_| true);
            if put_off[components[state as usize] as usize] != Some(Pending::NONE) {
                continue;
            }
            let mut edges = trace_back(&tree, START, state);
            let length_to_beat = best.as_ref().map_or(usize::MAX, |run| run.edges.len());
            if edges.len() + 1 >= length_to_beat || effort > patience {
                break;
            }
            let loop_start = Some(edges.len());
            edges.extend(self.cycle(state, &components, promises, &mut effort)?);
            if edges.len() < length_to_beat {
                best = Some(Run { edges, loop_start });
            }
        }
        best
    }

    /// Goes to the nearest edge that keeps a promise still owed, again and again, and then home.
    fn cycle(
        &self,
        home: State,
        components: &[u32],
        promises: &mut Promises,
        effort: &mut usize,
    ) -> Option<Vec<Edge>> {
        let inside = |edge: Edge| components[edge.target as usize] == components[home as usize];
        let mut cycle = self.way(home, inside, |edge| edge.target == home, effort)?;
        let owed_after = |promises: &mut Promises, edges: &[Edge], owed| {
            edges.iter().fold(owed, |owed, edge| promises.intersection(owed, edge.pending))
        };
        let mut owed = owed_after(promises, &cycle, cycle[0].pending);
        if owed == Pending::NONE {
            return Some(cycle);
        }
        cycle.clear();
        let mut at = home;
        // What the shortest cycle put off comes first. The way round may then owe something else.
        loop {
            let goal = |edge: Edge| match owed {
                Pending::NONE => edge.target == home,
                _ => promises.intersection(owed, edge.pending) != owed,
            };
            let way = self.way(at, inside, goal, effort)?;
            owed = owed_after(promises, &way, if cycle.is_empty() { way[0].pending } else { owed });
            at = way.last()?.target;
            cycle.extend(way);
            if owed == Pending::NONE && at == home {
                return Some(without_detours(&cycle, promises));
            }
        }
    }

    /// A shortest path of allowed edges whose last one is a goal.
    fn way(
        &self,
        from: State,
        is_allowed: impl Fn(Edge) -> bool,
        mut is_goal: impl FnMut(Edge) -> bool,
        effort: &mut usize,
    ) -> Option<Vec<Edge>> {
        let mut tree = Tree::default();
        let mut queue = VecDeque::from([from]);
        while let Some(state) = queue.pop_front() {
            *effort += 1;
            if let Some(&last) =
                self.edges(state).iter().find(|&&edge| is_allowed(edge) && is_goal(edge))
            {
                let mut edges = trace_back(&tree, from, state);
                edges.push(last);
                return Some(edges);
            }
            self.grow(&mut tree, &mut queue, from, state, &is_allowed);
        }
        None
    }

    fn grow(
        &self,
        tree: &mut Tree,
        queue: &mut VecDeque<State>,
        root: State,
        state: State,
        is_allowed: impl Fn(Edge) -> bool,
    ) {
        for &edge in
            self.edges(state).iter().filter(|&&edge| edge.target != root && is_allowed(edge))
        {
            tree.entry(edge.target).or_insert_with(|| {
                queue.push_back(edge.target);
                (state, edge)
            });
        }
    }
}

/// Cuts out each stretch that returns to its own start and keeps no promise that the rest does not.
fn without_detours(cycle: &[Edge], promises: &mut Promises) -> Vec<Edge> {
    let mut owed_from: Vec<_> = cycle.iter().map(|edge| edge.pending).collect();
    let mut visits = FxHashMap::<State, Vec<usize>>::default();
    for step in (1..cycle.len()).rev() {
        owed_from[step - 1] = promises.intersection(owed_from[step - 1], owed_from[step]);
        visits.entry(cycle[step - 1].target).or_default().push(step);
    }
    let (mut kept, mut owed, mut step) = (Vec::new(), cycle[0].pending, 0);
    while let Some(&edge) = cycle.get(step) {
        kept.push(edge);
        owed = promises.intersection(owed, edge.pending);
        let mut later = visits.get(&edge.target).into_iter().flatten().filter(|&&next| next > step);
        let resumes =
            |&&next: &&usize| promises.intersection(owed, owed_from[next]) == Pending::NONE;
        step = later.find(resumes).map_or(step + 1, |&next| next);
    }
    kept
}

fn trace_back(tree: &Tree, root: State, mut state: State) -> Vec<Edge> {
    let mut edges = Vec::new();
    while state != root {
        let (before, edge) = tree[&state];
        edges.push(edge);
        state = before;
    }
    edges.reverse();
    edges
}
