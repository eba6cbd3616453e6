//! What a search says while it runs, and when it must stop.

use serde::{Deserialize, Serialize};
use std::fmt;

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
    Work,
    Memory,
}

/// Why a search stopped short of an answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Exhausted {
    pub resource: Resource,
    /// Boxed, so that the results of hot loops stay small.
    pub progress: Box<Progress>,
}

/// The result of work that a budget may end.
pub type Budgeted<T> = Result<T, Exhausted>;

impl Exhausted {
    pub fn new(resource: Resource, step: &str, items: usize) -> Self {
        Self { resource, progress: Box::new(Progress { step: step.to_owned(), items }) }
    }
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let resource = match self.resource {
            Resource::Time => "time",
            Resource::Work => "the work allowed",
            Resource::Memory => "memory",
        };
        let Progress { step, items } = &*self.progress;
        write!(f, "{resource} ran out while {step} ({items} so far)")
    }
}
