//! A lower bound on the states of Q that a simulation uses.
//!
//! Some sets of states are such that every simulation uses one of each. If n of those are disjoint,
//! it uses n states at least. The bound often meets the first simulation found, which saves the
//! unsatisfiable query that would prove it least; otherwise it makes that query far easier.

use super::Game;
use crate::{base::graph::Graph, engine::safety::Sides, model::kripke::StateId};

pub struct Floor {
    /// Disjoint sets of Q's states, each as a list of successors. Every simulation uses one of each.
    groups: Graph,
}

impl Floor {
    /// Each position is related to some state, and each demand that cannot be avoided is met.
    /// All the game's replies must have been tried.
    pub fn new(sides: &Sides, game: &Game, winning_pairs: &[u32]) -> Self {
        let state = |pair| game.candidate(pair).state;
        let related = winning_pairs.iter().map(|&pair| (game.position(pair), state(pair)));
        let mut needed = Graph::from_edges(game.board.states.len(), related);
        let mut states = Vec::new();
        game.reach(|demand| {
            states.extend(game.winning_replies(demand).map(state));
            let is_forced = states.len() == 1;
            needed.push_state(states.drain(..));
            is_forced
        });
        let mut popularity = vec![0_u64; sides.inner.product.state_count()];
        for &state in needed.states().flat_map(|group| needed.successors(group)) {
            popularity[state as usize] += 1;
        }
        // Small groups of rare states rule out the fewest others.
        let cost = |group| match needed.successors(group) {
            [_] => (1, 0),
            states => (states.len(), states.iter().map(|&it| popularity[it as usize]).sum::<u64>()),
        };
        let costs = Vec::from_iter(needed.states().map(cost));
        let mut order = Vec::from_iter(needed.states());
        order.sort_by_key(|&group| costs[group as usize]);
        let (mut groups, mut is_taken) = (Graph::default(), vec![false; popularity.len()]);
        for group in order.into_iter().map(|group| needed.successors(group)) {
            if !group.is_empty() && group.iter().all(|&state| !is_taken[state as usize]) {
                group.iter().for_each(|&state| is_taken[state as usize] = true);
                groups.push_state(group.iter().copied());
            }
        }
        Self { groups }
    }

    pub fn states(&self) -> usize {
        self.groups.state_count()
    }

    pub fn groups(&self) -> impl Iterator<Item = &[StateId]> {
        self.groups.states().map(|group| self.groups.successors(group))
    }
}
