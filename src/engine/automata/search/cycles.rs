//! Accepting cycles in the part of an automaton that has been explored, and short ways into them.
//!
//! A strongly connected component holds an accepting cycle just if no promise is put off by all of
//! its edges.

use crate::base::{Idx, PartialGraph, components};
use crate::engine::automata::automaton::{ANYTHING, START, State, Transition};
use crate::engine::automata::promises::{Pending, Promises};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A run: each edge starts where the one before it ends, and the first at [`START`].
pub struct AcceptingRun {
    pub edges: Vec<Transition>,
    /// The index of the edge that follows the last. `None` if the run ends at [`ANYTHING`].
    pub loop_start: Option<usize>,
}

/// A state that has not been expanded has no edges here.
#[derive(Default)]
pub struct ExploredPart {
    graph: PartialGraph<State, Transition>,
    last: State,
}

/// For each state that a breadth-first search has met: the state before it, and the edge between.
type SearchTree = FxHashMap<State, (State, Transition)>;

impl ExploredPart {
    pub fn add(&mut self, state: State, edges: &[Transition]) {
        self.last = edges.iter().map(|edge| edge.target).fold(state.max(self.last), State::max);
        self.graph.expand(state, edges);
    }

    fn edges(&self, state: State) -> &[Transition] {
        self.graph.successors(state)
    }

    /// With room for what finding the cycles takes.
    pub fn bytes(&self) -> usize {
        self.graph.bytes() + 32 * self.last.index()
    }

    pub fn run_to_anything(&self) -> Option<AcceptingRun> {
        let edges = self.way(START, |_| true, |edge| edge.target == ANYTHING, &mut 0)?;
        Some(AcceptingRun { edges, loop_start: None })
    }

    /// Tries further starts of the loop, for a shorter lasso, until it has met `most_met` states.
    pub fn lasso(&self, promises: &mut Promises, most_met: usize) -> Option<AcceptingRun> {
        let components = components(self.last.index() + 1, |state| {
            self.edges(State(state)).iter().map(|edge| edge.target.0)
        });
        let mut put_off: Vec<Option<Pending>> = vec![None; components.len()];
        for (state, &component) in (0..).map(State).zip(&components) {
            let inside = |edge: &&Transition| components[edge.target.index()] == component;
            for edge in self.edges(state).iter().filter(inside) {
                let always = &mut put_off[component as usize];
                *always = Some(promises.intersection(always.unwrap_or(edge.pending), edge.pending));
            }
        }
        if !put_off.contains(&Some(Pending::NONE)) {
            return None;
        }
        let mut tree = SearchTree::default();
        let (mut best, mut effort) = (None::<AcceptingRun>, 0);
        let mut queue = VecDeque::from([START]);
        while let Some(state) = queue.pop_front() {
            self.grow(&mut tree, &mut queue, START, state, |_| true);
            if put_off[components[state.index()] as usize] != Some(Pending::NONE) {
                continue;
            }
            let mut edges = trace_back(&tree, START, state);
            let length_to_beat = best.as_ref().map_or(usize::MAX, |run| run.edges.len());
            if edges.len() + 1 >= length_to_beat || effort > most_met {
                break;
            }
            let loop_start = Some(edges.len());
            edges.extend(self.cycle(state, &components, promises, &mut effort)?);
            if edges.len() < length_to_beat {
                best = Some(AcceptingRun { edges, loop_start });
            }
        }
        best
    }

    /// Goes to the nearest edge that keeps a promise still unkept, again and again, and then back.
    fn cycle(
        &self,
        root: State,
        components: &[u32],
        promises: &mut Promises,
        effort: &mut usize,
    ) -> Option<Vec<Transition>> {
        let inside = |edge: Transition| components[edge.target.index()] == components[root.index()];
        let mut cycle = self.way(root, inside, |edge| edge.target == root, effort)?;
        let unkept_after = |promises: &mut Promises, edges: &[Transition], unkept| {
            edges.iter().fold(unkept, |unkept, edge| promises.intersection(unkept, edge.pending))
        };
        let mut unkept = unkept_after(promises, &cycle, cycle[0].pending);
        if unkept == Pending::NONE {
            return Some(cycle);
        }
        cycle.clear();
        let mut at = root;
        // What the shortest cycle put off comes first. The way round may then put off something else.
        loop {
            let goal = |edge: Transition| match unkept {
                Pending::NONE => edge.target == root,
                _ => promises.intersection(unkept, edge.pending) != unkept,
            };
            let way = self.way(at, inside, goal, effort)?;
            unkept = unkept_after(
                promises,
                &way,
                if cycle.is_empty() { way[0].pending } else { unkept },
            );
            at = way.last()?.target;
            cycle.extend(way);
            if unkept == Pending::NONE && at == root {
                return Some(without_detours(&cycle, promises));
            }
        }
    }

    /// A shortest path of allowed edges whose last one is a goal.
    fn way(
        &self,
        from: State,
        is_allowed: impl Fn(Transition) -> bool,
        mut is_goal: impl FnMut(Transition) -> bool,
        effort: &mut usize,
    ) -> Option<Vec<Transition>> {
        let mut tree = SearchTree::default();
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
        tree: &mut SearchTree,
        queue: &mut VecDeque<State>,
        root: State,
        state: State,
        is_allowed: impl Fn(Transition) -> bool,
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
fn without_detours(cycle: &[Transition], promises: &mut Promises) -> Vec<Transition> {
    let mut unkept_from: Vec<_> = cycle.iter().map(|edge| edge.pending).collect();
    let mut visits = FxHashMap::<State, Vec<usize>>::default();
    for step in (1..cycle.len()).rev() {
        unkept_from[step - 1] = promises.intersection(unkept_from[step - 1], unkept_from[step]);
        visits.entry(cycle[step - 1].target).or_default().push(step);
    }
    let (mut kept, mut unkept, mut step) = (Vec::new(), cycle[0].pending, 0);
    while let Some(&edge) = cycle.get(step) {
        kept.push(edge);
        unkept = promises.intersection(unkept, edge.pending);
        let mut later = visits.get(&edge.target).into_iter().flatten().filter(|&&next| next > step);
        let resumes =
            |&&next: &&usize| promises.intersection(unkept, unkept_from[next]) == Pending::NONE;
        step = later.find(resumes).map_or(step + 1, |&next| next);
    }
    kept
}

fn trace_back(tree: &SearchTree, root: State, mut state: State) -> Vec<Transition> {
    let mut edges = Vec::new();
    while state != root {
        let (before, edge) = tree[&state];
        edges.push(edge);
        state = before;
    }
    edges.reverse();
    edges
}
