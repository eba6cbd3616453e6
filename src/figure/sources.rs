//! Figures of drawn models and of Kripke structures.

use super::{Figure, FigureState, geometry::point};
use crate::base::Order;
use crate::model::kripke::{Kripke, StateId, Value, Variable};
use crate::text::document::{DrawnModel, DrawnState, Label};
use rustc_hash::{FxHashMap, FxHashSet};

/// With more variables than this, those that never vary are left out.
const FEW_VARIABLES: usize = 3;

fn varies(variable: &Variable, states: &[StateId]) -> bool {
    states.iter().any(|&state| variable.code(state) != variable.code(states[0]))
}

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
        let is_shown = |variable: &&Variable| {
            kripke.variables.len() <= FEW_VARIABLES || states.len() == 1 || varies(variable, states)
        };
        let variables: Vec<&Variable> = kripke.variables.iter().filter(is_shown).collect();
        Self::labelled(kripke, name, states, &variables)
    }

    /// The same with only a few labels: of variables that vary, and first those that `matter`.
    pub fn sketch(kripke: &Kripke, name: &str, states: &[StateId], matter: &[&Variable]) -> Self {
        let mut variables: Vec<&Variable> = kripke.variables.iter().collect();
        variables.order_by_key(|variable| {
            (!varies(variable, states), matter.iter().all(|each| each.name() != variable.name()))
        });
        variables.truncate(FEW_VARIABLES);
        Self::labelled(kripke, name, states, &variables)
    }

    fn labelled(kripke: &Kripke, name: &str, states: &[StateId], variables: &[&Variable]) -> Self {
        let indices: FxHashMap<StateId, usize> = states.iter().copied().zip(0..).collect();
        let initial: FxHashSet<StateId> = kripke.initial.iter().copied().collect();
        let label = |variable: &Variable, state: StateId| {
            let label = Label::new(variable.name().clone(), variable.value(state).clone());
            (label.value != Value::Bool(false)).then(|| label.to_string())
        };
        let index_of = |state| indices.get(state).copied();
        let figure_state = |&state: &StateId| FigureState {
            name: kripke.state_name(state).into_owned(),
            labels: variables.iter().filter_map(|variable| label(variable, state)).collect(),
            initial: initial.contains(&state),
            successors: kripke.successors(state).iter().filter_map(index_of).collect(),
            ..FigureState::default()
        };
        Self { name: name.to_owned(), states: states.iter().map(figure_state).collect() }
    }
}
