//! Numbers for slices, which are kept end to end in one array.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// Distinct slices are numbered from 0, in the order in which they first come.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    items: Vec<T>,
    /// Slice `n` is `items[offsets[n]..offsets[n + 1]]`.
    offsets: Vec<usize>,
    /// Each number comes after its slice's hash, so that growing the table reads no slice.
    numbers: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), offsets: vec![0], numbers: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = Self::hash(slice);
        if let Some(number) = self.find_by(hash, slice) {
            return number;
        }
        let Self { items, offsets, numbers } = self;
        items.extend_from_slice(slice);
        offsets.push(items.len());
        let number = numbers.len() as u32;
        numbers.insert_unique(spread(hash), (hash, number), |&(hash, _)| spread(hash));
        number
    }

    pub fn find(&self, slice: &[T]) -> Option<u32> {
        self.find_by(Self::hash(slice), slice)
    }

    fn find_by(&self, hash: u32, slice: &[T]) -> Option<u32> {
        let is_it =
            |&(other, number): &(u32, u32)| other == hash && self.get(number).iter().eq(slice);
        self.numbers.find(spread(hash), is_it).map(|&(_, number)| number)
    }

    fn hash(slice: &[T]) -> u32 {
        FxBuildHasher.hash_one(slice) as u32
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[T] {
        &self.items[self.offsets[number as usize]..self.offsets[number as usize + 1]]
    }

    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    pub fn bytes(&self) -> usize {
        let tables = self.offsets.capacity() * size_of::<usize>() + self.numbers.capacity() * 10;
        self.items.capacity() * size_of::<T>() + tables
    }
}

/// The table reads both ends of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
