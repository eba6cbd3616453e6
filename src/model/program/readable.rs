//! What formulas can read of a program's state.

use super::code::{Domain, END, InstructionId, Number, Program, Thread};
use super::{HALTED, LINE};
use crate::model::kripke::{Kind, PROCESS_SELECTOR, Value};
use std::sync::Arc;

/// Stands for the thread that moves next, where none can. No thread can have this name.
const NOBODY: &str = "no thread";

#[derive(Clone, Copy)]
pub enum Reading {
    Line {
        thread: usize,
    },
    Variable(usize),
    Label {
        thread: usize,
        at: InstructionId,
    },
    Halted,
    /// The thread that moves next.
    Mover,
}

impl Reading {
    pub fn is_auxiliary(self) -> bool {
        matches!(self, Self::Label { .. } | Self::Halted)
    }
}

impl Program {
    pub fn readings(&self) -> Vec<(Arc<str>, Reading)> {
        let mut all: Vec<(Arc<str>, _)> = Vec::new();
        let threads = || self.threads.iter().enumerate();
        all.extend(threads().map(|(thread, it)| {
            (Thread::full_name(&it.name, LINE).into(), Reading::Line { thread })
        }));
        all.extend(
            self.variables
                .iter()
                .enumerate()
                .map(|(at, it)| (it.name.clone(), Reading::Variable(at))),
        );
        for (thread, Thread { name, labels, .. }) in threads() {
            all.extend(labels.iter().map(|&(ref label, at)| {
                (Thread::full_name(name, label).into(), Reading::Label { thread, at })
            }));
        }
        all.push((HALTED.into(), Reading::Halted));
        all.extend((self.threads.len() > 1).then(|| (PROCESS_SELECTOR.into(), Reading::Mover)));
        all
    }

    /// `state` is a store, and then the thread that moves next.
    pub fn read(&self, reading: Reading, state: &[Number]) -> i64 {
        match reading {
            Reading::Line { thread } => self.line(self.place_of(state, thread)) as i64,
            Reading::Variable(variable) => state[variable].into(),
            Reading::Label { thread, at } => (self.place_of(state, thread) == at).into(),
            Reading::Halted => {
                (0..self.threads.len()).all(|it| self.place_of(state, it) == END).into()
            }
            Reading::Mover => state[state.len() - 1].into(),
        }
    }

    pub fn value_of(&self, reading: Reading, number: i64) -> Value {
        match reading {
            Reading::Line { .. } => Value::Int(number),
            Reading::Variable(variable) => self.value(&self.variables[variable].domain, number),
            Reading::Label { .. } | Reading::Halted => Value::Bool(number != 0),
            Reading::Mover => Value::Symbol(
                self.threads.get(number as usize).map_or(NOBODY, |it| &it.name).into(),
            ),
        }
    }

    /// What a formula may compare it with, though no state has it. There is at least one.
    pub fn known_values(&self, reading: Reading) -> Vec<i64> {
        match reading {
            Reading::Line { .. } => vec![0],
            Reading::Variable(variable) => {
                let domain = &self.variables[variable].domain;
                let count = if matches!(domain, Domain::Range(..)) { 1 } else { domain.size() };
                (0..count).map(|it| domain.member(it).into()).collect()
            }
            Reading::Label { .. } | Reading::Halted => vec![0, 1],
            Reading::Mover => (0..=self.threads.len() as i64).collect(),
        }
    }

    pub fn readable_variables(&self) -> Vec<(Arc<str>, Kind)> {
        let kind = |reading| self.value_of(reading, self.known_values(reading)[0]).kind();
        self.readings().into_iter().map(|(name, reading)| (name, kind(reading))).collect()
    }

    pub fn readable_symbols(&self) -> Vec<Arc<str>> {
        let movers = self
            .threads
            .iter()
            .map(|it| &*it.name)
            .chain([NOBODY])
            .filter(|_| self.threads.len() > 1);
        self.symbols.iter().cloned().chain(movers.map(Arc::from)).collect()
    }
}
