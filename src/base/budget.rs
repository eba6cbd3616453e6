//! Time and memory budgets, and the progress reports that come with checking them.

use serde::{Deserialize, Serialize};
use std::{cell::Cell, fmt, rc::Rc, time::Duration};
use web_time::Instant;

/// Reading the clock is slow in a browser, so hot loops read it only this often.
const TICKS_PER_CLOCK_READ: usize = 256;
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// What a search is doing, and how far it has grown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// Reads on from "while": "building the prophecy product".
    pub step: String,
    pub items: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Time,
    Memory,
}

/// Why a search stopped short of an answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Exhausted {
    pub resource: Resource,
    pub progress: Progress,
}

impl Exhausted {
    pub fn time(step: &str, items: usize) -> Self {
        Self { resource: Resource::Time, progress: Progress { step: step.to_owned(), items } }
    }
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let resource = match self.resource {
            Resource::Time => "time",
            Resource::Memory => "memory",
        };
        let Progress { step, items } = &self.progress;
        write!(f, "{resource} ran out while {step} ({items} so far)")
    }
}

#[derive(Clone)]
pub struct Budget {
    started: Instant,
    time: Duration,
    memory_bytes: usize,
    ticks_left: Cell<usize>,
    last_report: Rc<Cell<Instant>>,
    report: Rc<dyn Fn(Progress)>,
}

impl Budget {
    pub fn new(time: Duration, memory_bytes: usize, report: impl Fn(Progress) + 'static) -> Self {
        let started = Instant::now();
        Self {
            started,
            time,
            memory_bytes,
            ticks_left: Cell::new(0),
            last_report: Rc::new(Cell::new(started)),
            report: Rc::new(report),
        }
    }

    #[cfg(test)]
    pub fn unlimited() -> Self {
        Self::new(Duration::MAX, usize::MAX, |_| {})
    }

    pub fn remaining(&self) -> Duration {
        self.time.saturating_sub(self.started.elapsed())
    }

    /// A budget that ends after `time`, or with this one if that is sooner.
    pub fn share(&self, time: Duration) -> Self {
        Self { started: Instant::now(), time: time.min(self.remaining()), ..self.clone() }
    }

    /// A budget that allows this much memory, or as much as this one if that is less.
    pub fn with_memory(&self, bytes: usize) -> Self {
        Self { memory_bytes: bytes.min(self.memory_bytes), ..self.clone() }
    }

    /// What is left of the memory beside something that holds this much.
    pub fn less_memory(&self, held: usize) -> Self {
        self.with_memory(self.memory_bytes.saturating_sub(held))
    }

    pub fn memory_bytes(&self) -> usize {
        self.memory_bytes
    }

    /// For hot loops. `items` says how far `step` has grown, and `bytes` about how much it holds.
    #[inline]
    pub fn tick(&self, step: &str, items: usize, bytes: usize) -> Result<(), Exhausted> {
        self.spend(1);
        if bytes <= self.memory_bytes && self.ticks_left.get() > 0 {
            return Ok(());
        }
        self.ticks_left.set(TICKS_PER_CLOCK_READ);
        self.check(step, items, bytes)
    }

    /// Counts work worth this many ticks, so that the clock is read sooner.
    #[inline]
    pub fn spend(&self, ticks: usize) {
        self.ticks_left.set(self.ticks_left.get().saturating_sub(ticks));
    }

    /// Checks the memory alone.
    pub fn ensure_room(&self, step: &str, items: usize, bytes: usize) -> Result<(), Exhausted> {
        if bytes <= self.memory_bytes {
            return Ok(());
        }
        Err(Exhausted {
            resource: Resource::Memory,
            progress: Progress { step: step.to_owned(), items },
        })
    }

    /// Like [`Self::tick`], but always reads the clock: for use between long stretches of work.
    pub fn check(&self, step: &str, items: usize, bytes: usize) -> Result<(), Exhausted> {
        self.ensure_room(step, items, bytes)?;
        let now = Instant::now();
        if now - self.started >= self.time {
            return Err(Exhausted::time(step, items));
        }
        if now - self.last_report.get() >= REPORT_INTERVAL {
            self.last_report.set(now);
            (self.report)(Progress { step: step.to_owned(), items });
        }
        Ok(())
    }
}

pub fn list_bytes<T>(list: &Vec<T>) -> usize {
    list.capacity() * size_of::<T>()
}

pub fn map_bytes<K, V>(map: &rustc_hash::FxHashMap<K, V>) -> usize {
    map.capacity() / 7 * 8 * (size_of::<(K, V)>() + 1)
}
