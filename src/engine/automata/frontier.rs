//! The states that a search has met but not expanded, and which of them comes next.
//!
//! No one order suits every automaton. Breadth first finds shallow runs, depth first closes cycles
//! in huge components, and the fewest debts first heads for the end of a subset construction. The
//! three share the work equally, and whatever one explores, the others need not.

use super::{
    antichain::Antichain,
    automaton::{Automaton, Edge, State},
    promises::{Promise, Promises},
    tables::list_bytes,
};
use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque},
};

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Unseen,
    Waiting,
    Done,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Order {
    #[default]
    Oldest,
    Newest,
    Lightest,
}

#[derive(Default)]
pub struct Frontier {
    status: Vec<Status>,
    /// Holds every waiting state. The other two hold some.
    oldest: VecDeque<State>,
    /// With the promise that the path there waits for.
    newest: Vec<(State, Promise)>,
    lightest: BinaryHeap<(Reverse<u32>, State)>,
    antichain: Antichain,
    /// The order that chose the last state.
    turn: Order,
    awaited: Promise,
    /// The work that each order has had.
    spent: [u64; 3],
}

impl Frontier {
    /// Returns the work that it took.
    pub fn discover(&mut self, automaton: &dyn Automaton, state: State) -> usize {
        self.status.resize(self.status.len().max(state as usize + 1), Status::Unseen);
        if self.status[state as usize] != Status::Unseen {
            return 0;
        }
        self.status[state as usize] = Status::Done;
        let skip = |other: State| self.status[other as usize] = Status::Done;
        if let Some(debts) = self.antichain.admit(automaton, state, skip) {
            self.put_back(state);
            self.lightest.extend((debts > 0).then_some((Reverse(debts as u32), state)));
        }
        std::mem::take(&mut self.antichain.work)
    }

    pub fn put_back(&mut self, state: State) {
        self.status[state as usize] = Status::Waiting;
        self.oldest.push_back(state);
    }

    /// If the last state was chosen depth first, goes on along its edge that keeps the most
    /// promises in turn.
    pub fn descend(&mut self, promises: &Promises, edges: &mut Vec<Edge>) {
        if self.turn != Order::Newest {
            return;
        }
        let after = |edge: &Edge| promises.advance(self.awaited, edge.pending);
        edges.retain(|edge| self.status[edge.target as usize] == Status::Waiting);
        edges.sort_by_key(|edge| {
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
        let orders = [Order::Oldest, Order::Newest, Order::Lightest];
        let rivals = if only_breadth_first { 1 } else { 3 - usize::from(self.lightest.is_empty()) };
        self.turn = *orders[..rivals].iter().min_by_key(|&&order| self.spent[order as usize])?;
        loop {
            let favorite = match self.turn {
                Order::Oldest => None,
                Order::Newest => self.newest.pop(),
                Order::Lightest => self.lightest.pop().map(|(_, state)| (state, 0)),
            };
            let state;
            (state, self.awaited) = favorite.or_else(|| Some((self.oldest.pop_front()?, 0)))?;
            if std::mem::replace(&mut self.status[state as usize], Status::Done) == Status::Waiting
            {
                return Some(state);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let queues = 4 * self.oldest.capacity() + 8 * self.lightest.capacity();
        list_bytes(&self.status) + list_bytes(&self.newest) + queues + self.antichain.bytes()
    }
}
