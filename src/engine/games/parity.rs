//! Solves games on an arena that is built in full, by attractors.

use super::{Arena, Demand, Position};
use crate::base::{Budget, Budgeted, Graph, Idx, IndexVec};

#[derive(Clone, Copy, PartialEq)]
enum Mover {
    Challenger,
    Defender,
}

/// An arena as one graph, whose nodes are the positions and then the demands.
pub struct Attractors {
    moves: Graph,
    earlier: Graph,
    position_count: usize,
}

impl Attractors {
    pub fn new(arena: &Arena) -> Self {
        let (mut moves, position_count) = (Graph::default(), arena.positions().len());
        for position in arena.positions() {
            let demands = arena.demands.successors(position).iter();
            moves.push_state(demands.map(|demand| Idx::new(position_count + demand.index())));
        }
        for demand in arena.replies().states() {
            moves.push_state(arena.replies().successors(demand).iter().map(|reply| reply.0));
        }
        Self { earlier: moves.reversed(moves.state_count()), moves, position_count }
    }

    /// For each position from which the challenger can leave the defender with no reply, the demand
    /// that does so soonest.
    pub fn forcing_demands(&self) -> IndexVec<Position, Option<Demand>> {
        let mut open = vec![true; self.moves.state_count()];
        let mut forcing = vec![None; self.position_count];
        for node in self.remove_attractor(&mut open, Mover::Challenger, |_| false) {
            let Some(demand) = node.checked_sub(self.position_count) else { continue };
            for maker in self.earlier.successors(Idx::new(node)) {
                forcing[maker.index()].get_or_insert(Demand::new(demand));
            }
        }
        forcing.into()
    }

    /// Whether the defender wins from the start, if the challenger wins an endless play by scoring
    /// infinitely often while the defender does not. A player scores by moving to a scoring node.
    /// This is a parity game with three priorities, solved by Zielonka's algorithm.
    pub fn defender_wins(
        &self,
        challenger_scores: impl Fn(Demand) -> bool,
        defender_scores: impl Fn(Position) -> bool,
        budget: &Budget,
    ) -> Budgeted<bool> {
        use Mover::{Challenger, Defender};
        let count = self.position_count;
        let challenger_scores =
            |at: usize| at >= count && challenger_scores(Demand::new(at - count));
        let defender_scores = |at: usize| at < count && defender_scores(Position::new(at));
        let mut open = vec![true; self.moves.state_count()];
        self.remove_attractor(&mut open, Defender, |_| false);
        if !open[Arena::START.index()] {
            return Ok(true);
        }
        while open[Arena::START.index()] {
            // What is left in the end is a trap where the challenger scores and the defender does not.
            let mut trap = open.clone();
            self.remove_attractor(&mut trap, Defender, defender_scores);
            loop {
                budget.spend((self.moves.edge_count() + open.len()) / 2)?;
                let mut scoreless = trap.clone();
                self.remove_attractor(&mut scoreless, Challenger, challenger_scores);
                if !scoreless.contains(&true) {
                    break;
                }
                self.remove_attractor(&mut trap, Defender, |at| scoreless[at]);
            }
            if !trap.contains(&true) {
                return Ok(true);
            }
            self.remove_attractor(&mut open, Challenger, |at| trap[at]);
        }
        Ok(false)
    }

    /// Removes the nodes from which `player` can force a goal, or leave the other no move.
    /// Returns them, the nearest first.
    fn remove_attractor(
        &self,
        open: &mut [bool],
        player: Mover,
        is_goal: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let is_own = |at: usize| (at < self.position_count) == (player == Mover::Challenger);
        let exits_of = |at| self.moves.successors(at).iter().filter(|to| open[to.index()]).count();
        let mut exits: Vec<_> = self.moves.states().map(exits_of).collect();
        let is_stuck = |at: usize| exits[at] == 0 && !is_own(at);
        let mut removed: Vec<_> =
            (0..open.len()).filter(|&at| open[at] && (is_goal(at) || is_stuck(at))).collect();
        removed.iter().for_each(|&at| open[at] = false);
        let mut done = 0;
        while let Some(&at) = removed.get(done) {
            done += 1;
            for before in self.earlier.successors(Idx::new(at)).iter().map(|before| before.index())
            {
                if open[before] {
                    exits[before] -= 1;
                    if is_own(before) || exits[before] == 0 {
                        open[before] = false;
                        removed.push(before);
                    }
                }
            }
        }
        removed
    }
}
