//! Solves a parity game with three priorities, by Zielonka's algorithm.

use super::meter::Meter;
use crate::base::{budget::Exhausted, graph::Graph};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Player {
    Challenger,
    Defender,
}

/// A challenger with no move loses. Otherwise the challenger wins by scoring infinitely often while
/// the defender does not.
pub struct Arena {
    moves: Graph,
    earlier: Graph,
    /// Who moves at each position, and whether the other has just scored.
    roles: Vec<(Player, bool)>,
}

impl Arena {
    pub fn new(moves: Graph, roles: Vec<(Player, bool)>) -> Self {
        Self { earlier: moves.reversed(moves.state_count()), moves, roles }
    }

    /// Whether the defender wins from position 0.
    pub fn is_won(&self, meter: &mut Meter) -> Result<bool, Exhausted> {
        use Player::{Challenger, Defender};
        let mut open = vec![true; self.roles.len()];
        self.remove_attractor(&mut open, Defender, |_| false);
        if !open[0] {
            return Ok(true);
        }
        while open[0] {
            // What is left in the end is a trap where the challenger scores and the defender does not.
            let mut trap = open.clone();
            self.remove_attractor(&mut trap, Defender, |at| self.roles[at] == (Challenger, true));
            loop {
                meter.spend((self.moves.edge_count() + open.len()) / 2)?;
                let mut barren = trap.clone();
                self.remove_attractor(&mut barren, Challenger, |at| {
                    self.roles[at] == (Defender, true)
                });
                if !barren.contains(&true) {
                    break;
                }
                self.remove_attractor(&mut trap, Defender, |at| barren[at]);
            }
            if !trap.contains(&true) {
                return Ok(true);
            }
            self.remove_attractor(&mut open, Challenger, |at| trap[at]);
        }
        Ok(false)
    }

    /// Removes the positions from which `player` can force a goal, or leave the other no move.
    fn remove_attractor(&self, open: &mut [bool], player: Player, is_goal: impl Fn(usize) -> bool) {
        let exits_of =
            |at| self.moves.successors(at).iter().filter(|&&to| open[to as usize]).count();
        let mut exits: Vec<_> = self.moves.states().map(exits_of).collect();
        let is_stuck = |at: usize| exits[at] == 0 && self.roles[at].0 != player;
        let mut removed: Vec<_> =
            (0..open.len()).filter(|&at| open[at] && (is_goal(at) || is_stuck(at))).collect();
        removed.iter().for_each(|&at| open[at] = false);
        while let Some(at) = removed.pop() {
            for before in self.earlier.successors(at as u32).iter().map(|&before| before as usize) {
                if open[before] {
                    exits[before] -= 1;
                    if self.roles[before].0 == player || exits[before] == 0 {
                        open[before] = false;
                        removed.push(before);
                    }
                }
            }
        }
    }
}
