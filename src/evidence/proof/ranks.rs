//! Checks an invariant with ranks.
//!
//! The invariant holds the start, and with each member all its successors, so every attack stays
//! inside it. No edge leads to a higher rank, so an endless attack comes to rest in one rank. And
//! each rank names a promise that all the edges within it leave pending, so that attack fails.

use super::Sets;
use crate::base::{Budget, Budgeted, Idx, IndexVec, SliceInterner, indices};
use crate::evidence::{Refusal, checker::STEP, refusal::require};
use fixedbitset::FixedBitSet;

/// Something that an attack must do again and again to succeed.
pub type Promise = u32;

indices! {
    pub struct MemberId;
}

/// A graph whose states are lists of numbers, built as it is walked. An endless path from its start
/// is an attack, which succeeds if it leaves no promise pending for ever.
pub trait Attacks {
    fn start(&mut self) -> Vec<u32>;

    /// Calls `visit` with each successor, and the sorted promises that the edge leaves pending.
    fn edges(&mut self, from: &[u32], visit: &mut dyn FnMut(&[u32], &[Promise])) -> Budgeted<()>;

    /// What some of the numbers in its states stand for.
    fn sets(&self) -> &Sets;
}

#[derive(Clone, Debug, PartialEq)]
pub struct RankedInvariant {
    pub sets: Sets,
    pub members: SliceInterner<MemberId, u32>,
    pub ranks: IndexVec<MemberId, u32>,
    /// For each rank, the promise that it starves. `None` if no edge stays within it.
    pub starved: Vec<Option<Promise>>,
}

impl RankedInvariant {
    /// It walks from the start, so it never has to make sense of a member that is no state.
    pub(super) fn check(&self, attacks: &mut dyn Attacks, budget: &Budget) -> Result<(), Refusal> {
        let is_ranked = |&rank: &u32| (rank as usize) < self.starved.len();
        require(
            self.ranks.len() == self.members.count() && self.ranks.iter().all(is_ranked),
            "a member has no rank",
        )?;
        let start = self.members.find(&attacks.start());
        require(start.is_some(), "its invariant does not hold at the start")?;
        let mut is_seen = FixedBitSet::with_capacity(self.members.count());
        let mut unchecked = Vec::from_iter(start);
        while let Some(member) = unchecked.pop() {
            budget.tick(STEP, member.index(), 0)?;
            let (rank, mut flaw) = (self.ranks[member], None);
            attacks.edges(&self.members[member], &mut |successor, pending| {
                let Some(next) = self.members.find(successor) else {
                    return flaw = Some("its invariant is not closed");
                };
                let is_starved =
                    self.starved[rank as usize].is_some_and(|it| pending.contains(&it));
                if self.ranks[next] > rank {
                    flaw = Some("an edge leads to a higher rank");
                } else if self.ranks[next] == rank && !is_starved {
                    flaw = Some("an edge within a rank keeps the promise that it should starve");
                }
                unchecked.extend((!is_seen.put(next.index())).then_some(next));
            })?;
            flaw.map_or(Ok(()), |flaw| require(false, flaw))?;
        }
        Ok(())
    }
}
