//! The states that a search has met but not expanded, and which of them comes next.
//!
//! No one order suits every automaton. Breadth first finds shallow runs, depth first closes cycles
//! in huge components, and the smallest sets first heads for the end of a subset construction. The
//! three share the work equally, and whatever one explores, the others need not.

use super::subsumption::Subsumption;
use crate::base::{Budget, IndexVec, Order, list_bytes};
use crate::engine::automata::automaton::{Automaton, State, Transition};
use crate::engine::automata::promises::{Promise, Promises};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

#[derive(Clone, Copy, Default, PartialEq)]
enum Discovery {
    #[default]
    Unseen,
    Waiting,
    Done,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum ExplorationOrder {
    #[default]
    Oldest,
    Newest,
    Smallest,
}

#[derive(Default)]
pub struct Frontier {
    status: IndexVec<State, Discovery>,
    /// Holds every waiting state. The other two hold some.
    oldest: VecDeque<State>,
    /// With the promise that the path there waits for.
    newest: Vec<(State, Promise)>,
    smallest: BinaryHeap<(Reverse<u32>, State)>,
    subsumption: Subsumption,
    /// The order that chose the last state.
    turn: ExplorationOrder,
    awaited: Promise,
    /// The work that each order has had.
    spent: [u64; 3],
}

impl Frontier {
    pub fn discover(&mut self, automaton: &dyn Automaton, state: State, budget: &Budget) {
        if *self.status.grow_to(state) != Discovery::Unseen {
            return;
        }
        self.status[state] = Discovery::Done;
        let skip = |other: State| self.status[other] = Discovery::Done;
        if let Some(size) = self.subsumption.admit(automaton, state, skip, budget) {
            self.put_back(state);
            self.smallest.extend((size > 0).then_some((Reverse(size as u32), state)));
        }
    }

    pub fn put_back(&mut self, state: State) {
        self.status[state] = Discovery::Waiting;
        self.oldest.push_back(state);
    }

    /// If the last state was chosen depth first, goes on along its edge that keeps the most
    /// promises in turn.
    pub fn descend(&mut self, promises: &Promises, edges: &mut Vec<Transition>) {
        if self.turn != ExplorationOrder::Newest {
            return;
        }
        let after = |edge: &Transition| promises.advance(self.awaited, edge.pending);
        edges.retain(|edge| self.status[edge.target] == Discovery::Waiting);
        edges.order_by_key(|edge| {
            let (next, is_round) = after(edge);
            (is_round, next)
        });
        self.newest.extend(edges.iter().map(|edge| (edge.target, after(edge).0)));
    }

    /// Counts the work on the last state against the order that chose it.
    pub fn charge(&mut self, work: u64) {
        self.spent[self.turn as usize] += work;
    }

    pub fn take(&mut self, only_breadth_first: bool) -> Option<State> {
        let orders =
            [ExplorationOrder::Oldest, ExplorationOrder::Newest, ExplorationOrder::Smallest];
        let count = if only_breadth_first { 1 } else { 3 - usize::from(self.smallest.is_empty()) };
        self.turn = *orders[..count].iter().min_by_key(|&&order| self.spent[order as usize])?;
        loop {
            let favorite = match self.turn {
                ExplorationOrder::Oldest => None,
                ExplorationOrder::Newest => self.newest.pop(),
                ExplorationOrder::Smallest => {
                    self.smallest.pop().map(|(_, state)| (state, Promise(0)))
                }
            };
            let state;
            (state, self.awaited) =
                favorite.or_else(|| Some((self.oldest.pop_front()?, Promise(0))))?;
            if std::mem::replace(&mut self.status[state], Discovery::Done) == Discovery::Waiting {
                return Some(state);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let queues = 4 * self.oldest.capacity() + 8 * self.smallest.capacity();
        list_bytes(&self.status) + list_bytes(&self.newest) + queues + self.subsumption.bytes()
    }
}
