//! Solves a game in which the defender wins by always having a reply, and builds its arena on the
//! fly (Liu and Smolka, 1998).
//!
//! A position is taken to win until it is seen to lose. Each demand relies on one reply, and turns
//! to another only when that one is lost; a demand with none left loses the positions that make it.
//! Once every demand has its reply, the positions that still stand do win. Depth first, a wrong
//! reply is refuted along one line of play, so most positions are never met.

use super::{Arena, Demand, Position, stacks::Stacks};
use crate::base::{Account, Budget, Budgeted, Idx, IndexVec, list_bytes};
use fixedbitset::FixedBitSet;

/// A demand weighs this many of its replies against each other, so that choosing stays cheap.
const MOST_REPLIES_WEIGHED: usize = 64;

/// What the positions of a game mean.
pub trait Rules {
    /// Gives a position its demands, and those their replies. It may stop at a demand with none.
    fn expand(&mut self, at: Position, arena: &mut Arena, budget: &Budget) -> Budgeted<()>;

    /// The defender would rather keep to positions of few groups.
    fn group(&self, position: Position) -> usize;
}

pub struct SafetyGame {
    pub arena: Arena,
    statuses: IndexVec<Position, PositionStatus>,
    demands: IndexVec<Demand, DemandState>,
    /// For each demand, the positions that make it.
    makers: Stacks<Demand, Position>,
    /// For each position, the demands that rely on it.
    dependents: Stacks<Position, Demand>,
    /// Demands that may lack a reply.
    pending: Vec<Demand>,
    tried_groups: FixedBitSet,
    account: Account,
}

#[derive(Clone, Copy, PartialEq)]
enum PositionStatus {
    Untried,
    /// While a search is under way, it may yet be lost.
    Winning,
    Lost,
}

#[derive(Clone, Copy, Default)]
struct DemandState {
    is_met: bool,
    /// This many of its first replies are known to be lost.
    lost_replies: u32,
}

impl SafetyGame {
    /// Searches until it is known who wins from the start.
    pub fn solve(rules: &mut impl Rules, account: Account, budget: &Budget) -> Budgeted<Self> {
        let (arena, demands, makers, dependents, pending, tried_groups) = Default::default();
        let statuses = vec![PositionStatus::Untried].into();
        let mut game =
            Self { arena, statuses, demands, makers, dependents, pending, tried_groups, account };
        game.try_position(rules, Arena::START, budget)?;
        game.settle(rules, Self::is_won, budget)?;
        Ok(game)
    }

    /// Whether the defender wins.
    pub fn is_won(&self) -> bool {
        self.statuses[Arena::START] == PositionStatus::Winning
    }

    /// Tries every reply that a winning defender could come to, or every one at all if the defender
    /// loses. Gives up, and says so with `false`, on meeting more than `most` replies.
    pub fn try_all_replies(
        &mut self,
        rules: &mut impl Rules,
        most: usize,
        budget: &Budget,
    ) -> Budgeted<bool> {
        let fits = |game: &Self| game.statuses.len() - 1 <= most;
        let (mut is_reached, mut is_made) = (IndexVec::default(), IndexVec::default());
        let mut demands = self.arena.demands.successors(Arena::START).to_vec();
        while let Some(demand) = demands.pop() {
            if std::mem::replace(is_made.grow_to(demand), true) {
                continue;
            }
            for index in 0..self.arena.replies().successors(demand).len() {
                let reply = self.arena.replies().successors(demand)[index];
                self.try_position(rules, reply, budget)?;
                self.settle(rules, fits, budget)?;
                if !fits(self) {
                    return Ok(false);
                }
                let leads_on = !self.is_won() || self.statuses[reply] == PositionStatus::Winning;
                if leads_on && !std::mem::replace(is_reached.grow_to(reply), true) {
                    demands.extend(self.arena.demands.successors(reply).iter().rev());
                }
            }
        }
        Ok(true)
    }

    pub fn winning_replies(&self, demand: Demand) -> impl Iterator<Item = Position> {
        let replies = self.arena.replies().successors(demand).iter().copied();
        replies.filter(|&reply| self.statuses[reply] == PositionStatus::Winning)
    }

    /// The winning replies that play can reach, if a demand leads on only where `follows` says so.
    pub fn reach(&self, mut follows: impl FnMut(Demand) -> bool) -> Vec<Position> {
        let mut is_reached = FixedBitSet::with_capacity(self.statuses.len());
        self.arena.walk(|demand, reached| {
            if follows(demand) {
                reached
                    .extend(self.winning_replies(demand).filter(|at| !is_reached.put(at.index())));
            }
        })
    }

    /// Finds replies for the pending demands, for as long as `goes_on`.
    fn settle(
        &mut self,
        rules: &mut impl Rules,
        goes_on: impl Fn(&Self) -> bool,
        budget: &Budget,
    ) -> Budgeted<()> {
        while goes_on(self)
            && let Some(demand) = self.pending.pop()
        {
            budget.spend(2)?;
            if self.demands[demand].is_met || !self.is_made(demand) {
                continue;
            }
            if let Some(reply) = self.choose_reply(rules, demand) {
                self.demands[demand].is_met = true;
                self.dependents.push(reply, demand);
                self.try_position(rules, reply, budget)?;
                continue;
            }
            while let Some(maker) = self.makers.pop(demand) {
                self.lose(maker);
            }
        }
        Ok(())
    }

    /// Whether a position that is not lost makes the demand.
    fn is_made(&mut self, demand: Demand) -> bool {
        while self
            .makers
            .top(demand)
            .is_some_and(|maker| self.statuses[maker] == PositionStatus::Lost)
        {
            self.makers.pop(demand);
        }
        self.makers.top(demand).is_some()
    }

    /// A reply that stands already needs no more work, and a group that was tried soon leads to one.
    fn choose_reply(&mut self, rules: &impl Rules, demand: Demand) -> Option<Position> {
        let first = self.first_open_reply(demand)?;
        let replies = self.arena.replies().successors(demand)[first..].iter().copied();
        let novelty = |&reply: &Position| {
            (
                self.statuses[reply] == PositionStatus::Untried,
                !self.tried_groups.contains(rules.group(reply)),
            )
        };
        let is_open = |&reply: &Position| self.statuses[reply] != PositionStatus::Lost;
        replies.take(MOST_REPLIES_WEIGHED).filter(is_open).min_by_key(novelty)
    }

    /// The index of the demand's first reply that is not lost.
    fn first_open_reply(&mut self, demand: Demand) -> Option<usize> {
        let replies = self.arena.replies().successors(demand);
        let lost = &mut self.demands[demand].lost_replies;
        while self.statuses[*replies.get(*lost as usize)?] == PositionStatus::Lost {
            *lost += 1;
        }
        Some(*lost as usize)
    }

    fn try_position(
        &mut self,
        rules: &mut impl Rules,
        at: Position,
        budget: &Budget,
    ) -> Budgeted<()> {
        if self.statuses[at] != PositionStatus::Untried {
            return Ok(());
        }
        rules.expand(at, &mut self.arena, budget)?;
        self.statuses.resize(self.arena.positions().len(), PositionStatus::Untried);
        self.demands.resize(self.arena.replies().state_count(), DemandState::default());
        let lists =
            list_bytes(&self.statuses) + list_bytes(&self.demands) + list_bytes(&self.pending);
        let stacks = self.makers.bytes() + self.dependents.bytes();
        self.account.record(self.statuses.len(), self.arena.bytes() + lists + stacks);
        for index in 0..self.arena.demands.successors(at).len() {
            if self.first_open_reply(self.arena.demands.successors(at)[index]).is_none() {
                self.lose(at);
                return Ok(());
            }
        }
        self.statuses[at] = PositionStatus::Winning;
        if at != Arena::START {
            self.tried_groups.grow_and_insert(rules.group(at));
        }
        for &demand in self.arena.demands.successors(at).iter().rev() {
            self.makers.push(demand, at);
            self.pending.push(demand);
        }
        Ok(())
    }

    fn lose(&mut self, position: Position) {
        self.statuses[position] = PositionStatus::Lost;
        while let Some(demand) = self.dependents.pop(position) {
            self.demands[demand].is_met = false;
            self.pending.push(demand);
        }
    }
}
