//! The work that a check has done, and the memory that its tables hold.

use super::{Exhausted, Resource};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

/// One unit is about one edge followed: some tens of nanoseconds.
pub type Work = u64;

/// About what the owner of an account takes while its tables are empty.
const BASE_BYTES: usize = 512;

#[derive(Default)]
pub struct Ledger {
    pub work: Cell<Work>,
    /// The sum of the open accounts.
    pub held: Cell<usize>,
    accounts: RefCell<Vec<Weak<Balance>>>,
}

/// The memory of tables that outlive a call. Dropping it gives that memory back.
pub struct Account(Rc<Balance>);

struct Balance {
    step: Cow<'static, str>,
    items: Cell<usize>,
    bytes: Cell<usize>,
    /// The ledger's work at the last record.
    recorded_at: Cell<Work>,
    ledger: Rc<Ledger>,
}

impl Account {
    pub(super) fn open(ledger: &Rc<Ledger>, step: Cow<'static, str>) -> Self {
        let (items, bytes, recorded_at) = Default::default();
        let account =
            Self(Rc::new(Balance { step, items, bytes, recorded_at, ledger: ledger.clone() }));
        let mut accounts = ledger.accounts.borrow_mut();
        if accounts.len() == accounts.capacity() {
            accounts.retain(|balance| balance.strong_count() > 0);
        }
        accounts.push(Rc::downgrade(&account.0));
        account.record(0, 0);
        account
    }

    /// Says how far the step has grown, and what its tables hold now.
    #[inline]
    pub fn record(&self, items: usize, bytes: usize) {
        let ledger = &self.0.ledger;

        let bytes = BASE_BYTES + bytes;
        ledger.held.set(ledger.held.get() - self.0.bytes.replace(bytes) + bytes);
        self.0.items.set(items);
        self.0.recorded_at.set(ledger.work.get());
    }
}

impl Drop for Balance {
    fn drop(&mut self) {
        self.ledger.held.set(self.ledger.held.get() - self.bytes.get());
    }
}

impl Ledger {
    /// Blames the largest step for memory, if it holds over `bytes`. For the other resources, it
    /// blames the largest step that was busy of late.
    pub fn blame(&self, resource: Resource, bytes: usize) -> Option<Exhausted> {
        let of_late = self.work.get() - self.work.get() / 8;
        let accounts = self.accounts.borrow();
        let open = accounts.iter().filter_map(Weak::upgrade);
        let balance = open.filter(|it| it.bytes.get() > bytes).max_by_key(|it| {
            let recency = if resource == Resource::Memory { 0 } else { it.recorded_at.get() };
            (recency.min(of_late), it.bytes.get())
        })?;
        Some(Exhausted::new(resource, &balance.step, balance.items.get()))
    }
}

pub fn list_bytes<T>(list: &Vec<T>) -> usize {
    list.capacity() * size_of::<T>()
}

pub fn map_bytes<K, V>(map: &FxHashMap<K, V>) -> usize {
    map.capacity() / 7 * 8 * (size_of::<(K, V)>() + 1)
}
