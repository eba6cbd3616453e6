//! Finds what lies near a point without looking at everything.

use super::{Point, Rect};
use std::iter;

const CELL: f64 = 32.0;
const END: u32 = u32::MAX;

pub(super) struct SpatialHash<T> {
    /// For each bucket, its newest entry. The length is a power of two.
    newest: Vec<u32>,
    entries: Vec<BucketEntry<T>>,
}

struct BucketEntry<T> {
    cell: (i32, i32),
    item: T,
    older: u32,
}

/// The shift makes a cast round down, and `floor` is a slow call on some targets.
fn cell_of(at: Point) -> (i32, i32) {
    const SHIFT: f64 = (1 << 26) as f64;
    ((at.x / CELL + SHIFT) as i32, (at.y / CELL + SHIFT) as i32)
}

fn cells_of(area: Rect) -> impl Iterator<Item = (i32, i32)> {
    let [(left, top), (right, bottom)] = area.corners().map(cell_of);
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| (x, y)))
}

impl<T: Copy> SpatialHash<T> {
    pub fn new(state_count: usize) -> Self {
        Self { newest: vec![END; (state_count * 32).next_power_of_two()], entries: Vec::new() }
    }

    fn bucket(&self, (x, y): (i32, i32)) -> usize {
        x.wrapping_mul(73).wrapping_add(y) as usize & (self.newest.len() - 1)
    }

    fn insert_in(&mut self, cell: (i32, i32), item: T) {
        let bucket = self.bucket(cell);
        self.entries.push(BucketEntry { cell, item, older: self.newest[bucket] });
        self.newest[bucket] = self.entries.len() as u32 - 1;
    }

    fn in_cell(&self, cell: (i32, i32)) -> impl Iterator<Item = T> {
        let newest = self.entries.get(self.newest[self.bucket(cell)] as usize);
        iter::successors(newest, |entry| self.entries.get(entry.older as usize))
            .filter(move |entry| entry.cell == cell)
            .map(|entry| entry.item)
    }

    pub fn insert_at(&mut self, at: Point, item: T) {
        self.insert_in(cell_of(at), item);
    }

    pub fn insert_over(&mut self, area: Rect, item: T) {
        cells_of(area).for_each(|cell| self.insert_in(cell, item));
    }

    /// Every item whose area covers the point, and some more.
    pub fn at(&self, at: Point) -> impl Iterator<Item = T> {
        self.in_cell(cell_of(at))
    }

    /// Every item that touches the area, and some more. One that was put over an area may repeat.
    pub fn within(&self, area: Rect) -> impl Iterator<Item = T> {
        cells_of(area).flat_map(|cell| self.in_cell(cell))
    }
}
