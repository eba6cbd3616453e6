//! Values, and the variables that take one in each state.

use super::{PROCESS_SELECTOR, StateId};
use serde::{Deserialize, Serialize};
use std::{fmt, sync::Arc};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Value {
    Bool(bool),
    Int(i64),
    Symbol(Arc<str>),
}

impl Value {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Bool(_) => Kind::Bool,
            Self::Int(_) => Kind::Int,
            Self::Symbol(_) => Kind::Symbol,
        }
    }
}

/// For reading only: a symbol gets no quotes.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool(truth) => truth.fmt(f),
            Self::Int(number) => number.fmt(f),
            Self::Symbol(symbol) => symbol.fmt(f),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    Bool,
    Int,
    Symbol,
    /// A NuSMV enumeration of both integers and symbols. It can only be compared for equality.
    Mixed,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Bool => "a Boolean",
            Self::Int => "an integer",
            Self::Symbol => "a symbol",
            Self::Mixed => "an integer or a symbol",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variable {
    name: Arc<str>,
    /// Distinct values. It may list some that no state takes.
    domain: Vec<Value>,
    values: StateValues,
    /// It only restates others, as a parameter of a NuSMV module does, so it is shown only when a
    /// formula reads it.
    pub is_auxiliary: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum StateValues {
    /// For each state, an index into the domain.
    Codes(Vec<u32>),
    /// The states where a proposition holds, sorted. A model may well give each state its own.
    TrueAt(Vec<StateId>),
}

impl Variable {
    /// State `s` takes `domain[codes[s]]`. The domain is not empty, and is all Booleans or has none.
    pub fn new(name: Arc<str>, domain: Vec<Value>, codes: Vec<u32>) -> Self {
        Self { name, domain, values: StateValues::Codes(codes), is_auxiliary: false }
    }

    pub fn proposition(name: Arc<str>, mut true_at: Vec<StateId>) -> Self {
        true_at.sort_unstable();
        let domain = vec![Value::Bool(false), Value::Bool(true)];
        Self { name, domain, values: StateValues::TrueAt(true_at), is_auxiliary: false }
    }

    pub fn auxiliary_if(self, is_auxiliary: bool) -> Self {
        Self { is_auxiliary, ..self }
    }

    pub fn name(&self) -> &Arc<str> {
        &self.name
    }

    pub fn domain(&self) -> &[Value] {
        &self.domain
    }

    pub fn kind(&self) -> Kind {
        let first = self.domain[0].kind();
        if self.domain.iter().all(|value| value.kind() == first) { first } else { Kind::Mixed }
    }

    /// The index of the state's value in the domain.
    #[inline]
    pub fn code(&self, state: StateId) -> u32 {
        match &self.values {
            StateValues::Codes(codes) => codes[state as usize],
            StateValues::TrueAt(states) => u32::from(states.binary_search(&state).is_ok()),
        }
    }

    /// If this selects the process that takes the next step, words for its choice: "ann to move".
    pub fn turn(&self, state: StateId) -> Option<String> {
        (*self.name == *PROCESS_SELECTOR).then(|| format!("{} to move", self.value(state)))
    }

    pub fn varies_among(&self, states: &[StateId]) -> bool {
        states.iter().any(|&state| self.code(state) != self.code(states[0]))
    }

    #[inline]
    pub fn value(&self, state: StateId) -> &Value {
        &self.domain[self.code(state) as usize]
    }
}
