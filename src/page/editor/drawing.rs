//! A figure with its states in place.

use crate::figure::{Figure, FigureState, Point, layout};
use crate::text::document::{DrawnModel, Label, parse_labels};
use crate::{logic::print_name, model::kripke::Value};
use rustc_hash::FxHashSet;

/// Larger drawn models are shown as a summary and the witness's neighbourhood.
pub const MOST_DRAWN_STATES: usize = 300;
pub const MOST_DRAWN_EDGES: usize = 1500;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawing {
    pub figure: Figure,
    pub centres: Vec<Point>,
    /// The reachable states that have no successor.
    pub dead_ends: Vec<usize>,
    /// Those that some state carries, in the order of their first use.
    pub propositions: Vec<String>,
}

impl Drawing {
    pub fn new(figure: Figure) -> Self {
        Self::with_centres(layout(&figure), figure)
    }

    pub fn with_centres(centres: Vec<Point>, figure: Figure) -> Self {
        Self {
            centres,
            dead_ends: dead_ends(&figure),
            propositions: propositions(&figure.states),
            figure,
        }
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.figure.states.iter().position(|state| state.name == name)
    }

    pub fn lacks_initial_state(&self) -> bool {
        !self.centres.is_empty() && self.figure.initial().next().is_none()
    }

    pub fn carries(&self, state: usize, proposition: &str) -> bool {
        let written = print_name(proposition);
        self.figure.states[state].labels.iter().any(|label| *label == written)
    }
}

pub fn fits_a_drawing(model: &DrawnModel) -> bool {
    let edges = || model.states.iter().map(|state| state.successors.len()).sum::<usize>();
    model.states.len() <= MOST_DRAWN_STATES && edges() <= MOST_DRAWN_EDGES
}

pub fn labels_of(state: &FigureState) -> Vec<Label> {
    parse_labels(&state.labels.join(", ")).unwrap_or_default()
}

fn dead_ends(figure: &Figure) -> Vec<usize> {
    let (states, reachable) = (&figure.states, figure.reachable());
    let has_initial = figure.initial().next().is_some();
    let is_dead_end =
        |&id: &usize| has_initial && reachable[id] && states[id].successors.is_empty();
    (0..states.len()).filter(is_dead_end).collect()
}

fn propositions(states: &[FigureState]) -> Vec<String> {
    let labels = states.iter().flat_map(labels_of).filter(|it| matches!(it.value, Value::Bool(_)));
    distinct(labels.map(|label| label.name.to_string()))
}

/// The first of each name, in order.
pub fn distinct(names: impl Iterator<Item = impl Into<String>>) -> Vec<String> {
    let mut seen = FxHashSet::default();
    names.map(Into::into).filter(|name: &String| seen.insert(name.clone())).collect()
}
