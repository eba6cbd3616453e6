//! The structure that a quantifier ranges over.

use super::{StateId, Variable};
use crate::base::graph::Graph;
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, sync::Arc};

/// Whoever builds one guarantees that it has an initial state, and that every state is reachable
/// and starts an infinite, fair path. So every finite path is the beginning of a trace.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Kripke {
    /// No state lists a successor twice.
    pub graph: Graph,
    /// No state is listed twice.
    pub initial: Vec<StateId>,
    pub names: StateNames,
    pub variables: Vec<Variable>,
    /// A path is a trace only if it visits each of these sets again and again.
    /// Each set says for every state whether it is a member.
    pub fairness: Vec<Vec<bool>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum StateNames {
    Listed(Vec<Arc<str>>),
    /// `s0`, `s1`, and so on.
    Numbered,
}

impl Kripke {
    pub fn state_count(&self) -> usize {
        self.graph.state_count()
    }

    #[inline]
    pub fn successors(&self, state: StateId) -> &[StateId] {
        self.graph.successors(state)
    }

    pub fn state_name(&self, state: StateId) -> Cow<'_, str> {
        match &self.names {
            StateNames::Listed(names) => Cow::Borrowed(&names[state as usize]),
            StateNames::Numbered => Cow::Owned(format!("s{state}")),
        }
    }

    pub fn variable_index(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| &**variable.name() == name)
    }
}
