//! Figures of drawn models and of Kripke structures.

use super::{Figure, FigureState, geometry::point};
use crate::model::kripke::{Kripke, StateId, Value, Variable};
use crate::text::document::{DrawnModel, DrawnState, Label};
use rustc_hash::{FxHashMap, FxHashSet};

/// With more variables than this, those that never vary are left out.
const FEW_VARIABLES: usize = 3;

impl Figure {
    /// The states come in the model's own order.
    pub fn from_model(model: &DrawnModel, name: &str) -> Self {
        let figure_state = |state: &DrawnState| FigureState {
            name: state.name.text.to_string(),
            labels: state.labels.iter().map(Label::to_string).collect(),
            initial: state.initial,
            successors: state.successors.iter().map(|&to| to as usize).collect(),
            position: state.position.map(|(x, y)| point(x, y)),
            remark: None,
        };
        Self { name: name.to_owned(), states: model.states.iter().map(figure_state).collect() }
    }

    /// The part on these states, in this order.
    pub fn from_kripke(kripke: &Kripke, name: &str, states: &[StateId]) -> Self {
        let is_small = kripke.own_variables().count() <= FEW_VARIABLES;
        let is_shown =
            |variable: &&Variable| is_small || states.len() == 1 || variable.varies_among(states);
        let variables: Vec<&Variable> = kripke.own_variables().filter(is_shown).collect();
        Sketcher::new(kripke, name, Vec::new()).labelled(states, &variables)
    }
}

/// Draws parts of a model that is too large to draw whole.
pub struct Sketcher<'a> {
    pub kripke: &'a Kripke,
    name: &'a str,
    initial: FxHashSet<StateId>,
    /// Those that matter most come first.
    variables: Vec<&'a Variable>,
}

impl<'a> Sketcher<'a> {
    pub fn new(kripke: &'a Kripke, name: &'a str, variables: Vec<&'a Variable>) -> Self {
        Self { kripke, name, variables, initial: kripke.initial.iter().copied().collect() }
    }

    /// The part on these states, with only a few labels: first those that tell its states apart.
    pub fn sketch(&self, states: &[StateId]) -> Figure {
        let mut shown = Vec::<&Variable>::new();
        while shown.len() < FEW_VARIABLES {
            let look_alike =
                |a: StateId, b: StateId| shown.iter().all(|it| it.code(a) == it.code(b));
            let pairs = states
                .iter()
                .enumerate()
                .flat_map(|(at, &a)| states[..at].iter().map(move |&b| (a, b)));
            let pairs = Vec::from_iter(pairs.filter(|&(a, b)| look_alike(a, b)));
            let unshown = || {
                self.variables.iter().filter(|it| shown.iter().all(|own| own.name() != it.name()))
            };
            let telling = unshown().find(|it| pairs.iter().any(|&(a, b)| it.code(a) != it.code(b)));
            let next = telling
                .or_else(|| unshown().find(|it| it.varies_among(states)))
                .or(unshown().next());
            let Some(&next) = next else { break };
            shown.push(next);
        }
        self.labelled(states, &shown)
    }

    fn labelled(&self, states: &[StateId], variables: &[&Variable]) -> Figure {
        let Self { kripke, name, initial, .. } = self;
        let indices: FxHashMap<StateId, usize> = states.iter().copied().zip(0..).collect();
        let label = |variable: &Variable, state: StateId| {
            let label = Label::new(variable.name().clone(), variable.value(state).clone());
            variable.turn(state).or((label.value != Value::Bool(false)).then(|| label.to_string()))
        };
        let index_of = |state| indices.get(state).copied();
        let figure_state = |&state: &StateId| FigureState {
            name: kripke.state_name(state).into_owned(),
            labels: variables.iter().filter_map(|variable| label(variable, state)).collect(),
            initial: initial.contains(&state),
            successors: kripke.successors(state).iter().filter_map(index_of).collect(),
            ..FigureState::default()
        };
        Figure { name: name.to_string(), states: states.iter().map(figure_state).collect() }
    }
}
