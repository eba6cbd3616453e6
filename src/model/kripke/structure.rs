//! The structure that a quantifier ranges over.

use super::{Path, StateId, Value, Variable};
use crate::base::{Graph, set_of};
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, sync::Arc};

/// NuSMV's name for the variable that says which process takes the next step.
pub const PROCESS_SELECTOR: &str = "_process_selector_";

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
    /// It has just a few states of a model that is too large to list, and a state may lack all its
    /// successors. So it shows what some traces do, and never what all do.
    pub is_submodel: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum StateNames {
    Listed(Vec<Arc<str>>),
    /// `s0`, `s1`, and so on.
    Numbered,
}

impl Kripke {
    /// The part of a graph on the states `kept`, which is sorted. They are numbered anew from 0,
    /// and have no names, variables or fairness sets yet.
    pub fn from_subgraph(whole: Graph, initial: &[StateId], kept: &[StateId]) -> Self {
        let mut numbers = vec![None; whole.state_count()];
        (0..).zip(kept).for_each(|(number, &state)| numbers[state as usize] = Some(number));
        let number = |&state: &StateId| numbers[state as usize];
        let mut graph = Graph::default();
        if kept.len() == whole.state_count() {
            graph = whole;
        } else {
            for &state in kept {
                graph.push_state(whole.successors(state).iter().filter_map(number));
            }
        }
        let initial = initial.iter().filter_map(number).collect();
        let (names, variables, fairness) = (StateNames::Numbered, vec![], vec![]);
        Self { graph, initial, names, variables, fairness, is_submodel: false }
    }

    /// The structure whose only trace is this fair lasso. Its states are the lasso's positions.
    pub fn along(&self, lasso: &Path) -> Self {
        let mut graph = Graph::default();
        (1..=lasso.states.len())
            .for_each(|step| graph.push_state([lasso.position(step) as StateId]));
        let names = lasso.states.iter().map(|&state| self.state_name(state).into()).collect();
        Self { names: StateNames::Listed(names), ..self.relabelled(graph, vec![0], &lasso.states) }
    }

    /// A structure on another graph, whose states have the values of `originals`. It has no fairness sets yet.
    pub fn relabelled(&self, graph: Graph, initial: Vec<StateId>, originals: &[StateId]) -> Self {
        let variable = |it: &Variable| {
            let codes = originals.iter().map(|&state| it.code(state)).collect();
            Variable::new(it.name().clone(), it.domain().to_vec(), codes)
                .auxiliary_if(it.is_auxiliary)
        };
        let variables = self.variables.iter().map(variable).collect();
        let (names, fairness) = (StateNames::Numbered, vec![]);
        Self { graph, initial, names, variables, fairness, is_submodel: false }
    }

    /// The structure whose traces are this one's with each state repeated finitely often. Its state
    /// `2s` has just moved to `s`, and `2s + 1` waits there.
    pub fn stretched(&self) -> Self {
        let originals = Vec::from_iter(self.graph.states().flat_map(|state| [state; 2]));
        let mut graph = Graph::default();
        for &state in &originals {
            graph.push_state(self.successors(state).iter().map(|to| 2 * to).chain([2 * state + 1]));
        }
        let moves = graph.states().map(|state| state % 2 == 0).collect();
        let doubled =
            |set: &Vec<bool>| originals.iter().map(|&state| set[state as usize]).collect();
        let fairness = self.fairness.iter().map(doubled).chain([moves]).collect();
        Self {
            fairness,
            ..self.relabelled(
                graph,
                self.initial.iter().map(|state| 2 * state).collect(),
                &originals,
            )
        }
    }

    pub fn state_count(&self) -> usize {
        self.graph.state_count()
    }

    #[inline]
    pub fn successors(&self, state: StateId) -> &[StateId] {
        self.graph.successors(state)
    }

    /// `None` is the moment before the first.
    #[inline]
    pub fn moves_from(&self, state: Option<StateId>) -> &[StateId] {
        state.map_or(&self.initial, |state| self.successors(state))
    }

    /// All the states that it can be in one step later, or with `None` at the start.
    pub fn next_possible(&self, now: Option<&[StateId]>) -> Vec<StateId> {
        now.map_or_else(|| set_of(self.initial.clone()), |now| self.graph.image(now))
    }

    /// Whether a stretched trace that goes so has waited, since the model has no such step.
    pub fn is_wait(&self, from: StateId, to: StateId) -> bool {
        from == to && !self.successors(from).contains(&to)
    }

    /// Whether a loop through these states is.
    pub fn is_fair(&self, lap: &[StateId]) -> bool {
        self.fairness.iter().all(|set| lap.iter().any(|&state| set[state as usize]))
    }

    pub fn state_name(&self, state: StateId) -> Cow<'_, str> {
        match &self.names {
            StateNames::Listed(names) => Cow::Borrowed(&names[state as usize]),
            StateNames::Numbered => Cow::Owned(format!("s{state}")),
        }
    }

    /// The state that [`StateNames::Numbered`] calls so.
    pub fn numbered_state(&self, name: &str) -> Option<StateId> {
        let state = name.strip_prefix('s')?.parse().ok()?;
        (self.names == StateNames::Numbered && (state as usize) < self.state_count())
            .then_some(state)
    }

    /// The symbols in the variables' domains, with repeats.
    pub fn symbols(&self) -> impl Iterator<Item = &Arc<str>> {
        self.variables.iter().flat_map(Variable::domain).filter_map(|value| match value {
            Value::Symbol(symbol) => Some(symbol),
            _ => None,
        })
    }

    /// Those that are shown though no formula reads them.
    pub fn own_variables(&self) -> impl Iterator<Item = &Variable> + Clone {
        self.variables.iter().filter(|variable| !variable.is_auxiliary)
    }

    /// In a model with processes or threads, the variable that says which one takes the next step.
    pub fn process_selector(&self) -> Option<&Variable> {
        let index =
            self.variable_index(PROCESS_SELECTOR).filter(|_| self.names == StateNames::Numbered)?;
        Some(&self.variables[index])
    }

    pub fn variable_index(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| &**variable.name() == name)
    }
}
