//! The graph of a game. At a position the challenger picks a demand, and the defender picks one of
//! its replies, which is the next position. A player who cannot move loses.

use crate::base::{Graph, Idx, PartialGraph, indices};
use fixedbitset::FixedBitSet;

indices! {
    pub struct Position;
    pub struct Demand;
}

#[derive(Default)]
pub struct Arena {
    /// Positions may share a demand.
    pub demands: PartialGraph<Position, Demand>,
    replies: Graph<Demand, Position>,
    last_position: Position,
}

impl Arena {
    pub const START: Position = Position(0);

    /// Adds the next demand. Its replies may be new positions.
    #[inline]
    pub fn add_demand(&mut self, replies: impl IntoIterator<Item = Position>) {
        let last = &mut self.last_position;
        self.replies.push_state(replies.into_iter().inspect(|&reply| *last = reply.max(*last)));
    }

    /// Whether it is the next to be added.
    #[inline]
    pub fn is_new(&self, demand: Demand) -> bool {
        demand.index() == self.replies.state_count()
    }

    #[inline]
    pub fn replies(&self) -> &Graph<Demand, Position> {
        &self.replies
    }

    pub fn positions(&self) -> impl ExactSizeIterator<Item = Position> + use<> {
        (0..self.last_position.index() + 1).map(Position::new)
    }

    pub fn bytes(&self) -> usize {
        self.demands.bytes() + self.replies.bytes()
    }

    /// Visits each demand that play comes to, and returns the positions that the visits append.
    ///
    /// It goes depth first, as the searches do, and so reads the tables nearly in order.
    pub fn walk(&self, mut visit: impl FnMut(Demand, &mut Vec<Position>)) -> Vec<Position> {
        let mut is_made = FixedBitSet::with_capacity(self.replies.state_count());
        let mut pending =
            Vec::from_iter(self.demands.successors(Self::START).iter().rev().copied());
        let mut reached = Vec::new();
        while let Some(demand) = pending.pop() {
            if !is_made.put(demand.index()) {
                let known = reached.len();
                visit(demand, &mut reached);
                let made = reached[known..].iter().flat_map(|&at| self.demands.successors(at));
                pending.extend(made.rev());
            }
        }
        reached
    }
}
