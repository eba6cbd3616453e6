//! Sets as sorted lists.

use super::Order;

pub fn make_set<T: Ord>(list: &mut Vec<T>) {
    // In the browser, all but plain numbers share one copy of the sort; see `sorting.rs`.
    if cfg!(target_arch = "wasm32") && (size_of::<T>() > 8 || size_of::<T>() > align_of::<T>()) {
        if !list.is_sorted() {
            list.order_by(Ord::cmp);
        }
    } else {
        list.sort_unstable();
    }
    list.dedup();
}

pub fn set_of<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut list = items.into_iter().collect();
    make_set(&mut list);
    list
}

pub fn is_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|item| rest.find(|other| *other >= item) == Some(item))
}

pub fn intersection<T: Ord + Copy>(left: &[T], right: &[T]) -> Vec<T> {
    left.iter().copied().filter(|item| right.binary_search(item).is_ok()).collect()
}

/// The first `most` ways to take one item from each list.
pub fn combinations<T: Copy>(lists: &[Vec<T>], most: usize) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |shorter, list| {
        let longer = shorter
            .iter()
            .flat_map(|start| list.iter().map(move |&item| [&start[..], &[item]].concat()));
        longer.take(most).collect()
    })
}

/// The items with equal keys, in the order of the keys.
pub fn grouped<K: Ord, T: Clone>(mut keyed: Vec<(K, T)>) -> Vec<Vec<T>> {
    keyed.order_by(|a, b| a.0.cmp(&b.0));
    let groups = keyed.chunk_by(|a, b| a.0 == b.0);
    groups.map(|group| group.iter().map(|(_, item)| item.clone()).collect()).collect()
}

pub fn are_disjoint<T: Ord>(sets: &[Vec<T>]) -> bool {
    set_of(sets.iter().flatten()).len() == sets.iter().map(Vec::len).sum::<usize>()
}

/// Takes the item out of the list, or adds it at the end.
pub fn toggle<T: PartialEq>(item: T, items: &mut Vec<T>) {
    match items.iter().position(|each| *each == item) {
        Some(index) => drop(items.remove(index)),
        None => items.push(item),
    }
}
