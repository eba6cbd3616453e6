//! Numbers for distinct values, counted from 0 in the order in which the values first come.

use super::{Graph, Idx, IndexVec, list_bytes, map_bytes};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::{BuildHasher, Hash};
use std::ops::Index;

#[derive(Clone, Debug)]
pub struct Interner<Id, T> {
    values: IndexVec<Id, T>,
    ids: FxHashMap<T, Id>,
}

impl<Id, T> Default for Interner<Id, T> {
    fn default() -> Self {
        Self { values: IndexVec::default(), ids: FxHashMap::default() }
    }
}

impl<Id: Idx, T: Clone + Eq + Hash> Interner<Id, T> {
    pub fn starting_with(values: impl IntoIterator<Item = T>) -> Self {
        let mut interner = Self::default();
        values.into_iter().for_each(|value| _ = interner.intern(value));
        interner
    }

    #[inline]
    pub fn intern(&mut self, value: T) -> Id {
        *self.ids.entry(value).or_insert_with_key(|value| self.values.add(value.clone()))
    }

    pub fn contains(&self, value: &T) -> bool {
        self.ids.contains_key(value)
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    pub fn values(&self) -> &IndexVec<Id, T> {
        &self.values
    }

    pub fn bytes(&self) -> usize {
        list_bytes(&self.values) + map_bytes(&self.ids)
    }
}

impl<Id: PartialEq, T: PartialEq> PartialEq for Interner<Id, T> {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl<Id: Idx, T> Index<Id> for Interner<Id, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id) -> &T {
        &self.values[id]
    }
}

/// An interner of slices, which it keeps end to end in one array.
#[derive(Clone, Debug)]
pub struct SliceInterner<Id, T> {
    slices: Graph<Id, T>,
    /// Each id comes after its slice's hash, so that growing the table reads no slice.
    ids: HashTable<(u32, Id)>,
}

impl<Id, T> Default for SliceInterner<Id, T> {
    fn default() -> Self {
        Self { slices: Graph::default(), ids: HashTable::new() }
    }
}

impl<Id: Idx, T: Copy + Eq + Hash> SliceInterner<Id, T> {
    pub fn starting_with(slices: &[&[T]]) -> Self {
        let mut interner = Self::default();
        slices.iter().for_each(|slice| _ = interner.intern(slice));
        interner
    }

    pub fn intern(&mut self, slice: &[T]) -> Id {
        let hash = FxBuildHasher.hash_one(slice) as u32;
        self.find_by(hash, slice).unwrap_or_else(|| {
            let id = Id::new(self.count());
            self.slices.push_state(slice.iter().copied());
            self.ids.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
            id
        })
    }

    pub fn find(&self, slice: &[T]) -> Option<Id> {
        self.find_by(FxBuildHasher.hash_one(slice) as u32, slice)
    }

    #[inline]
    fn find_by(&self, hash: u32, slice: &[T]) -> Option<Id> {
        let is_it = |&(other, id): &(u32, Id)| other == hash && self[id].iter().eq(slice);
        self.ids.find(widen(hash), is_it).map(|&(_, id)| id)
    }

    pub fn count(&self) -> usize {
        self.ids.len()
    }

    pub fn bytes(&self) -> usize {
        self.slices.bytes() + self.ids.allocation_size()
    }
}

impl<Id: PartialEq, T: PartialEq> PartialEq for SliceInterner<Id, T> {
    fn eq(&self, other: &Self) -> bool {
        self.slices == other.slices
    }
}

impl<Id: Idx, T> Index<Id> for SliceInterner<Id, T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, id: Id) -> &[T] {
        self.slices.successors(id)
    }
}

/// hashbrown uses both the high and the low bits of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
