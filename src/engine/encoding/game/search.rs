//! Finds the winning pairs on the fly (Liu and Smolka, 1998).
//!
//! A pair is taken to win until it is seen to lose. Each demand relies on one reply, and turns to
//! another only when that one is lost; a demand with none left loses the pairs that make it. Once
//! every demand has its reply, the pairs that still stand do win. Depth first, a wrong reply is
//! refuted along one line of play, so most of the |P| × |Q| pairs are never met.

use super::{
    Game, Pair, Standing,
    tables::{Numbering, Stacks},
};
use crate::{
    base::budget::{Budget, Exhausted},
    engine::{
        encoding::Board,
        safety::{Candidate, Sides},
    },
};
use fixedbitset::FixedBitSet;
use std::ops::Range;

const STEP: &str = "pairing states for a simulation";
/// A demand weighs this many of its replies against each other, so that choosing stays cheap.
const MOST_REPLIES_WEIGHED: usize = 64;

#[derive(Default)]
pub struct Search {
    /// A demand is the position that P moves to, and the candidate that must follow.
    numbers: Numbering,
    demands: Vec<Demand>,
    /// For each demand, the pairs that make it.
    makers: Stacks,
    /// For each pair, the demands that rely on it.
    reliers: Stacks,
    /// Demands that may lack a reply.
    pending: Vec<u32>,
    /// The states of Q in the pairs that have been tried.
    tried_states: FixedBitSet,
    scratch: Vec<Candidate>,
}

#[derive(Clone, Copy, Default)]
struct Demand {
    is_met: bool,
    /// This many of its first replies are known to be lost.
    lost_replies: u32,
}

impl Search {
    pub fn bytes(&self) -> usize {
        let lists = self.demands.capacity() * size_of::<Demand>() + self.pending.capacity() * 4;
        self.numbers.bytes() + self.makers.bytes() + self.reliers.bytes() + lists
    }
}

impl Game {
    /// Searches until it is known whether there is a simulation.
    pub fn new(sides: &mut Sides, board: Board, budget: &Budget) -> Result<Self, Exhausted> {
        let (numbers, pairs, made, replies, opening_demands, search) = Default::default();
        let has_simulation = true;
        let mut game =
            Self { board, numbers, pairs, made, replies, opening_demands, has_simulation, search };
        game.make_demands(sides, None, budget)?;
        game.opening_demands = std::mem::take(&mut game.made);
        game.search.pending.clone_from(&game.opening_demands);
        game.settle(sides, |game| game.has_simulation, budget)?;
        Ok(game)
    }

    /// Tries every reply that some simulation could come to, or every one at all if there is no
    /// simulation. Gives up, and says so with `false`, on meeting more than `most_pairs`.
    pub fn try_all_replies(
        &mut self,
        sides: &mut Sides,
        most_pairs: usize,
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        let fits = |game: &Self| game.pair_count() <= most_pairs;
        let (mut is_reached, mut is_made) = (FixedBitSet::new(), FixedBitSet::new());
        let mut demands = self.opening_demands.clone();
        while let Some(demand) = demands.pop() {
            if !insert(&mut is_made, demand) {
                continue;
            }
            for index in 0..self.replies.successors(demand).len() {
                let pair = self.replies.successors(demand)[index];
                self.try_pair(sides, pair, budget)?;
                self.settle(sides, fits, budget)?;
                if !fits(self) {
                    return Ok(false);
                }
                let leads_on = !self.has_simulation || self.standing(pair) == Standing::Winning;
                if leads_on && insert(&mut is_reached, pair) {
                    demands.extend(self.demands(pair).iter().rev());
                }
            }
        }
        Ok(true)
    }

    /// Finds replies for the pending demands, for as long as `goes_on`.
    fn settle(
        &mut self,
        sides: &mut Sides,
        goes_on: impl Fn(&Self) -> bool,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        while goes_on(self)
            && let Some(demand) = self.search.pending.pop()
        {
            if self.search.demands[demand as usize].is_met || !self.is_made(demand) {
                continue;
            }
            if let Some(pair) = self.choose_reply(demand) {
                self.search.demands[demand as usize].is_met = true;
                self.search.reliers.push(pair, demand);
                self.try_pair(sides, pair, budget)?;
                continue;
            }
            self.has_simulation &= !self.is_opening(demand);
            while let Some(maker) = self.search.makers.pop(demand) {
                self.lose(maker);
            }
        }
        Ok(())
    }

    /// Whether a demand is an opening, or is made by a pair that is not lost.
    fn is_made(&mut self, demand: u32) -> bool {
        while let Some(maker) = self.search.makers.top(demand) {
            if self.standing(maker) != Standing::Lost {
                return true;
            }
            self.search.makers.pop(demand);
        }
        self.is_opening(demand)
    }

    /// A pair that stands already needs no more work, and a state that was tried soon leads to one.
    fn choose_reply(&mut self, demand: u32) -> Option<u32> {
        let replies = self.open_replies(demand);
        let replies = self.replies.successors(demand)[replies].iter().copied();
        let novelty = |&pair: &u32| {
            let is_tried = self.search.tried_states.contains(self.candidate(pair).state as usize);
            (self.standing(pair) == Standing::Untried, !is_tried)
        };
        let is_open = |&pair: &u32| self.standing(pair) != Standing::Lost;
        replies.take(MOST_REPLIES_WEIGHED).filter(is_open).min_by_key(novelty)
    }

    /// The indices of a demand's replies, from the first that is not lost.
    fn open_replies(&mut self, demand: u32) -> Range<usize> {
        let replies = self.replies.successors(demand);
        let known = self.search.demands[demand as usize].lost_replies as usize;
        let is_lost = |&&pair: &&u32| self.standing(pair) == Standing::Lost;
        let lost = known + replies[known..].iter().take_while(is_lost).count();
        self.search.demands[demand as usize].lost_replies = lost as u32;
        lost..replies.len()
    }

    fn try_pair(&mut self, sides: &mut Sides, pair: u32, budget: &Budget) -> Result<(), Exhausted> {
        if self.standing(pair) != Standing::Untried {
            return Ok(());
        }
        let made = self.make_demands(sides, Some(pair), budget)?;
        self.pairs[pair as usize].demands = made.start as u32..made.end as u32;
        if made.clone().any(|index| self.open_replies(self.made[index]).is_empty()) {
            self.lose(pair);
            return Ok(());
        }
        self.pairs[pair as usize].standing = Standing::Winning;
        self.search.tried_states.grow_and_insert(self.candidate(pair).state as usize);
        for &demand in self.made[made].iter().rev() {
            self.search.makers.push(demand, pair);
            self.search.pending.push(demand);
        }
        Ok(())
    }

    fn lose(&mut self, pair: u32) {
        self.pairs[pair as usize].standing = Standing::Lost;
        while let Some(demand) = self.search.reliers.pop(pair) {
            self.search.demands[demand as usize].is_met = false;
            self.search.pending.push(demand);
        }
    }

    /// Appends to `made` the demand of each move from a pair, or of each opening.
    fn make_demands(
        &mut self,
        sides: &mut Sides,
        pair: Option<u32>,
        budget: &Budget,
    ) -> Result<Range<usize>, Exhausted> {
        budget.tick(STEP, self.pair_count(), self.bytes() + sides.bytes())?;
        let (moves, from) = match pair {
            None => (&self.board.initial[..], sides.start()),
            Some(pair) => (self.board.moves.successors(self.position(pair)), self.candidate(pair)),
        };
        let start = self.made.len();
        for &position in moves {
            let demand = self.search.numbers.number(position, from);
            if demand as usize == self.search.demands.len() {
                budget.tick(STEP, self.pair_count(), self.bytes() + sides.bytes())?;
                let found = &mut self.search.scratch;
                sides.add_replies(from, self.board.states[position as usize], found, budget)?;
                self.replies.push_state(found.drain(..).map(|candidate| {
                    let number = self.numbers.number(position, candidate);
                    if number as usize == self.pairs.len() {
                        let standing = Standing::Untried;
                        self.pairs.push(Pair { position, candidate, standing, demands: 0..0 });
                    }
                    number
                }));
                self.search.demands.push(Demand::default());
            }
            self.made.push(demand);
            // The pair is lost already, so its other demands do not matter.
            if self.replies.successors(demand).is_empty() {
                break;
            }
        }
        Ok(start..self.made.len())
    }
}

/// Says whether the number is new.
fn insert(set: &mut FixedBitSet, number: u32) -> bool {
    set.grow(number as usize + 1);
    !set.put(number as usize)
}
