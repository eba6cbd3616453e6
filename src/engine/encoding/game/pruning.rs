//! An upper bound on the states of Q that a simulation needs.
//!
//! Q's states are banned one at a time, the least useful first. A ban removes the pairs with that
//! state, and then each pair with a demand that nothing is left to meet. If that reaches an opening,
//! the ban is taken back. What remains is a simulation from which no single state can go. In a large
//! game the solver would need many slow queries to get that far.

use super::{Floor, Game};
use crate::{
    base::{budget::Budget, graph::Graph},
    engine::safety::Sides,
};

/// The pairs of a simulation with few states. If time runs out, it has more than it need have.
pub fn prune(sides: &Sides, game: &Game, floor: &Floor, budget: &Budget) -> Vec<u32> {
    let mut pruning = Pruning::new(game);
    let state_count = sides.inner.product.state_count();
    let mut is_forced = vec![false; state_count];
    for group in floor.groups().filter(|group| group.len() == 1) {
        is_forced[group[0] as usize] = true;
    }
    let holders = game.winning_pairs().into_iter().map(|pair| (game.candidate(pair).state, pair));
    let holders = Graph::from_edges(state_count, holders);
    let mut states = Vec::from_iter(holders.states().filter(|&state| !is_forced[state as usize]));
    states.sort_by_key(|&state| holders.successors(state).len());
    for (tried, state) in states.into_iter().enumerate() {
        if budget.tick("pruning a simulation", tried, 0).is_err() {
            break;
        }
        budget.spend(pruning.try_removing(holders.successors(state)));
    }
    game.strategy(|pair| !pruning.is_removed[pair as usize]).pairs
}

struct Pruning<'g> {
    game: &'g Game,
    /// For each demand, the winning pairs that make it.
    makers: Graph,
    /// For each pair, the demands that it meets.
    meets: Graph,
    /// For each demand, how many of its winning replies are left.
    left: Vec<u32>,
    is_removed: Vec<bool>,
}

impl<'g> Pruning<'g> {
    fn new(game: &'g Game) -> Self {
        let made = |pair| game.demands(pair).iter().map(move |&demand| (demand, pair));
        let made = game.winning_pairs().into_iter().flat_map(made);
        let left = game.replies.states().map(|demand| game.winning_replies(demand).count() as u32);
        Self {
            game,
            makers: Graph::from_edges(game.replies.state_count(), made),
            meets: game.replies.reversed(game.pair_count()),
            left: left.collect(),
            is_removed: vec![false; game.pair_count()],
        }
    }

    /// Removes these pairs unless the simulation needs them. Returns how many pairs it looked at.
    fn try_removing(&mut self, pairs: &[u32]) -> usize {
        let (mut doomed, mut removed, mut is_needed) = (pairs.to_vec(), Vec::new(), false);
        let mut looked_at = 0;
        while !is_needed && let Some(&pair) = doomed.get(looked_at) {
            looked_at += 1;
            if std::mem::replace(&mut self.is_removed[pair as usize], true) {
                continue;
            }
            removed.push(pair);
            for &demand in self.meets.successors(pair) {
                self.left[demand as usize] -= 1;
                if self.left[demand as usize] == 0 {
                    is_needed |= self.game.is_opening(demand);
                    doomed.extend(self.makers.successors(demand));
                }
            }
        }
        for pair in removed.into_iter().filter(|_| is_needed) {
            self.is_removed[pair as usize] = false;
            self.meets.successors(pair).iter().for_each(|&demand| self.left[demand as usize] += 1);
        }
        looked_at
    }
}
