//! An upper bound on the states of Q that a simulation needs.
//!
//! Q's states are banned one at a time, the least useful first. A ban removes the pairs with that
//! state, and then each pair with a demand that nothing is left to meet. If that reaches the start,
//! the ban is taken back. What remains is a simulation from which no single state can go. In a large
//! game the solver would need many slow queries to get that far.

use super::{SimulationGame, StateLowerBound};
use crate::base::{Budget, Graph, IndexVec, Order};
use crate::engine::games::{Arena, Demand, Position};
use crate::engine::safety::SafetyProblem;

/// The pairs of a simulation with few states. If the budget ends, it has more than it need have.
pub fn prune(
    problem: &SafetyProblem,
    game: &SimulationGame,
    bound: &StateLowerBound,
    budget: &Budget,
) -> Vec<Position> {
    let (winning, state_count) = (game.winning_pairs(), problem.inner.product.state_count());
    let mut pruning = Pruning::new(game, &winning);
    let mut is_forced = IndexVec::from(vec![false; state_count]);
    for group in bound.groups().filter(|group| group.len() == 1) {
        is_forced[group[0]] = true;
    }
    let holders =
        Graph::from_edges(state_count, winning.iter().map(|&pair| (game.inner_state(pair), pair)));
    let mut states = Vec::from_iter(holders.states().filter(|&state| !is_forced[state]));
    states.order_by_key(|&state| holders.successors(state).len());
    for (tried, state) in states.into_iter().enumerate() {
        if budget.tick("pruning a simulation", tried, 0).is_err() {
            break;
        }
        budget.charge(pruning.try_removing(holders.successors(state)));
    }
    game.strategy(|pair| !pruning.is_removed[pair]).0
}

struct Pruning {
    /// For each demand, the winning positions that make it.
    makers: Graph<Demand, Position>,
    /// For each pair, the demands that it meets.
    meets: Graph<Position, Demand>,
    /// For each demand, how many of its winning replies are left.
    left: IndexVec<Demand, usize>,
    is_removed: IndexVec<Position, bool>,
}

impl Pruning {
    fn new(SimulationGame { game, .. }: &SimulationGame, winning: &[Position]) -> Self {
        let (replies, position_count) = (game.arena.replies(), game.arena.positions().len());
        let made = |&at| game.arena.demands.successors(at).iter().map(move |&demand| (demand, at));
        Self {
            makers: Graph::from_edges(
                replies.state_count(),
                winning.iter().chain([&Arena::START]).flat_map(made),
            ),
            meets: replies.reversed(position_count),
            left: replies.states().map(|demand| game.winning_replies(demand).count()).collect(),
            is_removed: vec![false; position_count].into(),
        }
    }

    /// Removes these pairs unless the simulation needs them. Returns how many pairs it looked at.
    fn try_removing(&mut self, pairs: &[Position]) -> usize {
        let (mut doomed, mut removed, mut is_needed) = (pairs.to_vec(), Vec::new(), false);
        let mut looked_at = 0;
        while !is_needed && let Some(&pair) = doomed.get(looked_at) {
            looked_at += 1;
            if std::mem::replace(&mut self.is_removed[pair], true) {
                continue;
            }
            removed.push(pair);
            for &demand in self.meets.successors(pair) {
                self.left[demand] -= 1;
                if self.left[demand] == 0 {
                    is_needed |= self.makers.successors(demand).first() == Some(&Arena::START);
                    doomed.extend(self.makers.successors(demand));
                }
            }
        }
        for pair in removed.into_iter().filter(|_| is_needed) {
            self.is_removed[pair] = false;
            self.meets.successors(pair).iter().for_each(|&demand| self.left[demand] += 1);
        }
        looked_at
    }
}
