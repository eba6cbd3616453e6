//! The pairs that a simulation could use, and which of them it can.
//!
//! Only pairs that are reachable and satisfy the predicate can be in a SIM_AE relation. Each move of
//! P from a pair makes a demand, which some pair must meet. The winning pairs, whose demands can be
//! met forever, are the greatest simulation. Every other simulation lies inside it, so the SAT query
//! needs no variable for the rest.

mod floor;
mod pruning;
mod search;
mod tables;

pub use floor::Floor;
pub use pruning::prune;

use super::Board;
use crate::{base::graph::Graph, engine::safety::Candidate};
use fixedbitset::FixedBitSet;
use std::ops::Range;
use tables::Numbering;

pub struct Game {
    pub board: Board,
    /// Each is a position, a state of Q, and the monitor's state after it has read them.
    numbers: Numbering,
    pairs: Vec<Pair>,
    /// The demands of all pairs, end to end. Pairs share demands.
    made: Vec<u32>,
    /// For each demand, the pairs that meet it.
    pub replies: Graph,
    /// The demand of each initial position. These have the lowest numbers.
    pub opening_demands: Vec<u32>,
    has_simulation: bool,
    search: search::Search,
}

struct Pair {
    position: u32,
    candidate: Candidate,
    standing: Standing,
    /// Where the demand of each move from the position lies in `made`.
    demands: Range<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Untried,
    /// While a search is under way, it may yet be lost.
    Winning,
    Lost,
}

/// One reply to each demand that play can come to.
pub struct Strategy {
    pub pairs: Vec<u32>,
    /// For each demand, an index into `pairs`.
    pub answers: Vec<Option<u32>>,
}

impl Game {
    pub fn has_simulation(&self) -> bool {
        self.has_simulation
    }

    /// How many pairs have been met. They are numbered from 0.
    pub fn pair_count(&self) -> usize {
        self.pairs.len()
    }

    #[inline]
    pub fn position(&self, pair: u32) -> u32 {
        self.pairs[pair as usize].position
    }

    #[inline]
    pub fn candidate(&self, pair: u32) -> Candidate {
        self.pairs[pair as usize].candidate
    }

    #[inline]
    pub fn demands(&self, pair: u32) -> &[u32] {
        let Range { start, end } = self.pairs[pair as usize].demands;
        &self.made[start as usize..end as usize]
    }

    pub fn bytes(&self) -> usize {
        let pairs = self.numbers.bytes() + self.pairs.capacity() * size_of::<Pair>();
        let demands = self.made.capacity() * 4 + self.replies.bytes();
        self.board.bytes() + pairs + demands + self.search.bytes()
    }

    /// The winning pairs that play can reach through winning pairs.
    pub fn winning_pairs(&self) -> Vec<u32> {
        self.reach(|_| true)
    }

    /// Chooses among the winning pairs that are allowed, and keeps to pairs and states that it has
    /// used where it can.
    pub fn strategy(&self, is_allowed: impl Fn(u32) -> bool) -> Strategy {
        let mut answers = vec![None; self.replies.state_count()];
        let mut indices: Vec<Option<u32>> = vec![None; self.pair_count()];
        let mut used = FixedBitSet::new();
        let state = |pair| self.candidate(pair).state as usize;
        let pairs = self.walk(|demand, reached| {
            let novelty =
                |&pair: &u32| (indices[pair as usize].is_none(), !used.contains(state(pair)));
            let replies = self.winning_replies(demand).filter(|&pair| is_allowed(pair));
            let Some(pair) = replies.min_by_key(novelty) else { return };
            used.grow_and_insert(state(pair));
            let index = *indices[pair as usize].get_or_insert_with(|| {
                reached.push(pair);
                reached.len() as u32 - 1
            });
            answers[demand as usize] = Some(index);
        });
        Strategy { pairs, answers }
    }

    #[inline]
    fn standing(&self, pair: u32) -> Standing {
        self.pairs[pair as usize].standing
    }

    fn is_opening(&self, demand: u32) -> bool {
        (demand as usize) < self.opening_demands.len()
    }

    fn winning_replies(&self, demand: u32) -> impl Iterator<Item = u32> {
        let replies = self.replies.successors(demand).iter().copied();
        replies.filter(|&pair| self.standing(pair) == Standing::Winning)
    }

    /// Like [`Self::winning_pairs`], but a demand leads on to its replies only if `follows` says so.
    fn reach(&self, mut follows: impl FnMut(u32) -> bool) -> Vec<u32> {
        let mut is_reached = FixedBitSet::with_capacity(self.pair_count());
        self.walk(|demand, reached| {
            if follows(demand) {
                let is_new = |&pair: &u32| !is_reached.put(pair as usize);
                reached.extend(self.winning_replies(demand).filter(is_new));
            }
        })
    }

    /// Visits each demand that play comes to, and returns the pairs that the visits append.
    ///
    /// It goes depth first, as the search did, and so reads the tables nearly in order.
    fn walk(&self, mut visit: impl FnMut(u32, &mut Vec<u32>)) -> Vec<u32> {
        let mut is_made = FixedBitSet::with_capacity(self.replies.state_count());
        let (mut reached, mut pending) = (Vec::new(), self.opening_demands.clone());
        pending.reverse();
        while let Some(demand) = pending.pop() {
            if !is_made.put(demand as usize) {
                let known = reached.len();
                visit(demand, &mut reached);
                pending.extend(reached[known..].iter().flat_map(|&pair| self.demands(pair)).rev());
            }
        }
        reached
    }
}
