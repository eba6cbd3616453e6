//! Tables that number lists and pairs, and operations on sorted lists.

use crate::base::old::Interner;
use rustc_hash::FxHashMap;

/// Numbers lists in the order of their first appearance. The empty list is number 0.
pub struct Lists(Interner<u32>);

impl Default for Lists {
    fn default() -> Self {
        let mut lists = Self(Interner::default());
        lists.number(&[]);
        lists
    }
}

impl Lists {
    pub fn starting_with(list: &[u32]) -> Self {
        let mut lists = Self::default();
        lists.number(list);
        lists
    }

    #[inline]
    pub fn number(&mut self, list: &[u32]) -> u32 {
        self.0.intern(list)
    }
}

impl std::ops::Deref for Lists {
    type Target = Interner<u32>;

    fn deref(&self) -> &Interner<u32> {
        &self.0
    }
}

/// Numbers pairs in the order of their first appearance.
#[derive(Default)]
pub struct Pairs {
    pairs: Vec<(u32, u32)>,
    index: FxHashMap<(u32, u32), u32>,
}

impl Pairs {
    /// Gives the numbers 0 and 1 to these two pairs, which differ.
    pub fn starting_with(zero: (u32, u32), one: (u32, u32)) -> Self {
        let mut pairs = Self::default();
        pairs.number(zero);
        pairs.number(one);
        pairs
    }

    #[inline]
    pub fn number(&mut self, pair: (u32, u32)) -> u32 {
        *self.index.entry(pair).or_insert_with(|| {
            self.pairs.push(pair);
            self.pairs.len() as u32 - 1
        })
    }

    #[inline]
    pub fn get(&self, number: u32) -> (u32, u32) {
        self.pairs[number as usize]
    }

    pub fn count(&self) -> usize {
        self.pairs.len()
    }

    pub fn bytes(&self) -> usize {
        list_bytes(&self.pairs) + map_bytes(&self.index)
    }
}

pub fn list_bytes<T>(list: &Vec<T>) -> usize {
    list.capacity() * size_of::<T>()
}

pub fn map_bytes<K, V>(map: &FxHashMap<K, V>) -> usize {
    map.capacity() / 7 * 8 * (size_of::<(K, V)>() + 1)
}

pub fn make_set<T: Ord>(list: &mut Vec<T>) {
    list.sort_unstable();
    list.dedup();
}

pub fn set_of<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut list = items.into_iter().collect();
    make_set(&mut list);
    list
}

/// Both lists are sorted, here and below.
pub fn is_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|item| rest.find(|other| *other >= item) == Some(item))
}

pub fn intersection<T: Ord + Copy>(left: &[T], right: &[T]) -> Vec<T> {
    left.iter().copied().filter(|item| right.binary_search(item).is_ok()).collect()
}

/// The items with equal keys, in the order of the keys.
pub fn grouped<K: Ord, T: Clone>(mut keyed: Vec<(K, T)>) -> Vec<Vec<T>> {
    keyed.sort_by(|a, b| a.0.cmp(&b.0));
    let groups = keyed.chunk_by(|a, b| a.0 == b.0);
    groups.map(|group| group.iter().map(|(_, item)| item.clone()).collect()).collect()
}
