//! The acceptance condition of every automaton here: generalized Büchi, on edges.
//!
//! An edge carries the promises that it puts off, such as an unmet `F p` or a fairness set that it
//! misses. A run is accepting if it puts off no promise for ever. This is the convention of
//! Couvreur's tableau. It needs no count of the acceptance sets, so automata compose by union.

use crate::base::{SliceInterner, indices, intersection, is_subset, map_bytes, set_of};
use rustc_hash::FxHashMap;

indices! {
    pub struct Promise;
    /// A set of promises, by its number in [`Promises`].
    pub struct Pending;
}

impl Pending {
    pub const NONE: Self = Self(0);
}

pub struct Promises {
    made: Promise,
    sets: SliceInterner<Pending, Promise>,
    unions: FxHashMap<(Pending, Pending), Pending>,
}

impl Promises {
    pub fn new() -> Self {
        Self {
            made: Promise(0),
            sets: SliceInterner::starting_with(&[&[]]),
            unions: FxHashMap::default(),
        }
    }

    pub fn fresh(&mut self) -> Promise {
        self.made.0 += 1;
        self.made
    }

    /// A set of one promise that nothing else uses.
    pub fn fresh_set(&mut self) -> Pending {
        let promise = self.fresh();
        self.set([promise])
    }

    pub fn set(&mut self, promises: impl IntoIterator<Item = Promise>) -> Pending {
        self.sets.intern(&set_of(promises))
    }

    pub fn members(&self, set: Pending) -> &[Promise] {
        &self.sets[set]
    }

    #[inline]
    pub fn union(&mut self, left: Pending, right: Pending) -> Pending {
        if left == Pending::NONE || left == right {
            return right;
        }
        if right == Pending::NONE {
            return left;
        }
        if let Some(&known) = self.unions.get(&(left, right)) {
            return known;
        }
        let union = self.set([self.members(left), self.members(right)].concat());
        self.unions.insert((left, right), union);
        union
    }

    pub fn intersection(&mut self, left: Pending, right: Pending) -> Pending {
        if left == right || is_subset(self.members(left), self.members(right)) {
            return left;
        }
        self.set(intersection(self.members(left), self.members(right)))
    }

    /// A counter that waits for the promises in turn reduces them all to one. This is the promise
    /// that it waits for after an edge, and whether the edge has completed a round of them.
    pub fn advance(&self, awaited: Promise, edge: Pending) -> (Promise, bool) {
        let put_off = self.members(edge);
        match put_off.iter().find(|&&promise| promise >= awaited) {
            Some(&next) => (next, false),
            None => (put_off.first().copied().unwrap_or(awaited), true),
        }
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + map_bytes(&self.unions)
    }
}
