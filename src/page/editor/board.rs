//! A figure with its states in place, and what a user asks of one.

use crate::{
    base::graph::Graph,
    figure::{Figure, FigureState, Point, layout},
    logic::print_name,
    model::kripke::Value,
    text::document::{Label, parse_labels},
};

/// Larger drawn models are shown as a summary and the witness's neighbourhood.
pub const MOST_DRAWN_STATES: usize = 300;
pub const MOST_DRAWN_EDGES: usize = 1500;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Board {
    pub figure: Figure,
    pub centres: Vec<Point>,
    /// The reachable states that have no successor.
    pub dead_ends: Vec<usize>,
    /// Those that some state carries, in the order of their first use.
    pub propositions: Vec<String>,
}

impl Board {
    pub fn new(figure: Figure) -> Self {
        Self {
            centres: layout(&figure),
            dead_ends: dead_ends(&figure.states),
            propositions: propositions(&figure.states),
            figure,
        }
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.figure.states.iter().position(|state| state.name == name)
    }

    pub fn lacks_initial_state(&self) -> bool {
        !self.figure.states.is_empty() && !self.figure.states.iter().any(|state| state.initial)
    }

    pub fn carries(&self, state: usize, proposition: &str) -> bool {
        let written = print_name(proposition);
        self.figure.states[state].labels.iter().any(|label| *label == written)
    }
}

pub fn labels_of(state: &FigureState) -> Vec<Label> {
    parse_labels(&state.labels.join(", ")).unwrap_or_default()
}

fn dead_ends(states: &[FigureState]) -> Vec<usize> {
    let mut graph = Graph::default();
    for state in states {
        graph.push_state(state.successors.iter().map(|&target| target as u32));
    }
    let initial: Vec<u32> = graph.states().filter(|&id| states[id as usize].initial).collect();
    let reachable = graph.reachable_from(&initial);
    (0..states.len()).filter(|&id| reachable[id] && states[id].successors.is_empty()).collect()
}

fn propositions(states: &[FigureState]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for label in states.iter().flat_map(labels_of) {
        if matches!(label.value, Value::Bool(_)) && !names.iter().any(|name| **name == *label.name)
        {
            names.push(label.name.to_string());
        }
    }
    names
}
