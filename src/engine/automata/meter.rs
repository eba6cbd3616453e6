//! Charges the many tables of one decision to one budget, and knows which of them grew.

use crate::base::budget::{Budget, Exhausted};
use std::{
    cell::Cell,
    rc::{Rc, Weak},
};

/// A table doubles when it is full, and the old copy lives until the new one is filled.
const ROOM_TO_GROW: usize = 2;
/// About what the owner of an account takes while its tables are empty.
const BASE_BYTES: usize = 512;
/// How much work may pass between two looks at the clock.
const WORK_PER_CHECK: u64 = 4096;

/// The memory of one step. Dropping it gives that memory back.
pub struct Account(Rc<Entry>);

struct Entry {
    step: String,
    items: Cell<usize>,
    bytes: Cell<usize>,
    /// The meter's work at the last record.
    recorded_at: Cell<u64>,
    total: Rc<Cell<usize>>,
}

impl Drop for Entry {
    fn drop(&mut self) {
        self.total.set(self.total.get() - self.bytes.get() - BASE_BYTES);
    }
}

pub struct Meter<'a> {
    budget: &'a Budget,
    entries: Vec<Weak<Entry>>,
    bytes: Rc<Cell<usize>>,
    checked_bytes: usize,
    work: u64,
    next_check: u64,
    /// Work past this stops as if time had run out.
    deadline: u64,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let (entries, bytes) = Default::default();
        Self {
            budget,
            entries,
            bytes,
            checked_bytes: 0,
            work: 0,
            next_check: 0,
            deadline: u64::MAX,
        }
    }

    /// `step` reads on from "while".
    pub fn open(&mut self, step: impl Into<String>) -> Account {
        let (items, bytes, recorded_at) = Default::default();
        let entry = Rc::new(Entry {
            step: step.into(),
            items,
            bytes,
            recorded_at,
            total: self.bytes.clone(),
        });
        self.bytes.set(self.bytes.get() + BASE_BYTES);
        self.entries.push(Rc::downgrade(&entry));
        Account(entry)
    }

    /// Says what an account holds now.
    #[inline]
    pub fn record(&mut self, Account(entry): &Account, items: usize, bytes: usize) {
        entry.items.set(items);
        entry.recorded_at.set(self.work);
        self.bytes.set(self.bytes.get() - entry.bytes.replace(bytes) + bytes);
        if self.bytes.get() > self.checked_bytes + self.checked_bytes / 16 {
            self.next_check = 0;
        }
    }

    /// Counts work, in units of about one edge, and stops it at the end of the budget.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Exhausted> {
        self.work += work as u64;
        if self.work < self.next_check { Ok(()) } else { self.check() }
    }

    /// A clock that gives the same results on every machine.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn deadline(&self) -> u64 {
        self.deadline
    }

    pub fn set_deadline(&mut self, deadline: u64) {
        (self.deadline, self.next_check) = (deadline, 0);
    }

    /// Memory is blamed on the largest step, and time on the largest that was busy of late.
    #[cold]
    fn check(&mut self) -> Result<(), Exhausted> {
        self.next_check = self.deadline.min(self.work + WORK_PER_CHECK);
        self.checked_bytes = self.bytes.get();
        self.entries.retain(|entry| entry.strong_count() > 0);
        let open = || self.entries.iter().filter_map(Weak::upgrade);
        let is_busy = |entry: &Entry| entry.recorded_at.get() > self.work - self.work / 8;
        let largest = open().max_by_key(|entry| entry.bytes.get());
        let busiest = open().max_by_key(|entry| {
            if is_busy(entry) {
                (u64::MAX, entry.bytes.get())
            } else {
                (entry.recorded_at.get(), 0)
            }
        });
        let [largest, (step, items)] = [&largest, &busiest].map(|entry| {
            entry.as_ref().map_or(("starting", 0), |entry| (&*entry.step, entry.items.get()))
        });
        let bytes = self.checked_bytes.saturating_mul(ROOM_TO_GROW);
        self.budget.ensure_room(largest.0, largest.1, bytes)?;
        if self.work >= self.deadline {
            return Err(Exhausted::time(step, items));
        }
        self.budget.check(step, items, 0)
    }
}
