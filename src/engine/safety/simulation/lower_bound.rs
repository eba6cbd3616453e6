//! A lower bound on the states of Q that a simulation uses.
//!
//! Some sets of states are such that every simulation uses one of each. If n of those are disjoint,
//! it uses n states at least. The bound often meets the first simulation found, which saves the
//! unsatisfiable query that would prove it least; otherwise it makes that query far easier.

use super::SimulationGame;
use crate::base::{Budget, Graph, IndexVec, Order};
use crate::engine::{games::Position, safety::SafetyProblem};
use crate::model::kripke::TupleId;

pub struct StateLowerBound {
    /// Disjoint sets of Q's states. Every simulation uses one of each.
    groups: Graph<u32, TupleId>,
}

impl StateLowerBound {
    /// Each vertex is related to some state, and each demand that cannot be avoided is met.
    /// All the game's replies must have been tried.
    pub fn new(
        problem: &SafetyProblem,
        game: &SimulationGame,
        winning_pairs: &[Position],
        budget: &Budget,
    ) -> Self {
        let state = |pair| game.inner_state(pair);
        let related = winning_pairs.iter().map(|&pair| (game.vertex(pair).0, state(pair)));
        let mut needed = Graph::from_edges(game.pairs.outer.states.len(), related);
        let mut states = Vec::new();
        game.game.reach(|demand| {
            states.extend(game.game.winning_replies(demand).map(state));
            let is_forced = states.len() == 1;
            needed.push_state(states.drain(..));
            is_forced
        });
        budget.charge(3 * needed.edge_count());
        let mut popularity = IndexVec::from(vec![0_u64; problem.inner.product.state_count()]);
        for &state in needed.states().flat_map(|group| needed.successors(group)) {
            popularity[state] += 1;
        }
        // Small groups of rare states rule out the fewest others.
        let cost = |group| match needed.successors(group) {
            [_] => (1, 0),
            states => (states.len(), states.iter().map(|&it| popularity[it]).sum::<u64>()),
        };
        let costs = Vec::from_iter(needed.states().map(cost));
        let mut order = Vec::from_iter(needed.states());
        order.order_by_key(|&group| costs[group as usize]);
        let (mut groups, mut is_taken) =
            (Graph::default(), IndexVec::from(vec![false; popularity.len()]));
        for group in order.into_iter().map(|group| needed.successors(group)) {
            if !group.is_empty() && group.iter().all(|&state| !is_taken[state]) {
                group.iter().for_each(|&state| is_taken[state] = true);
                groups.push_state(group.iter().copied());
            }
        }
        Self { groups }
    }

    pub fn states(&self) -> usize {
        self.groups.state_count()
    }

    pub fn groups(&self) -> impl Iterator<Item = &[TupleId]> {
        self.groups.states().map(|group| self.groups.successors(group))
    }
}
