//! Writes graphs as the drawn models of a document.

use crate::base::{Span, joined};
use crate::logic::print_name;
use crate::model::kripke::{Kind, Kripke, StateId, Value, Variable};
use crate::text::document::{DrawnModel, DrawnState, Label, Name};

/// From `model` to the closing brace, with the span of each state's line.
pub fn model_text<'a>(name: &str, states: &'a [DrawnState]) -> (String, Vec<Span>) {
    let mut text = format!("model {} {{\n", print_name(name));
    let name_of = |state: &'a DrawnState| print_name(&state.name.text);
    let initial = joined(states.iter().filter(|state| state.initial).map(name_of), ", ");
    if !initial.is_empty() {
        text += &format!("  init {initial}\n");
    }
    let mut lines = Vec::new();
    for state in states {
        text += "  ";
        let start = text.len();
        text += &name_of(state);
        if let Some((x, y)) = state.position {
            text += &format!(" @ {},{}", x.round() as i64, y.round() as i64);
        }
        if !state.labels.is_empty() {
            text += &format!(" {{{}}}", joined(&state.labels, ", "));
        }
        if !state.successors.is_empty() {
            text += " -> ";
            text += &joined(state.successors.iter().map(|&to| name_of(&states[to as usize])), ", ");
        }
        lines.push(Span::new(start, text.len()));
        text += "\n";
    }
    (text + "}", lines)
}

/// All of a structure, with every variable. It comes from no text, so it has no statements.
pub fn drawn_from_kripke(kripke: &Kripke) -> DrawnModel {
    let is_false = |variable: &Variable, state| *variable.value(state) == Value::Bool(false);
    let is_never_true = |variable| kripke.graph.states().all(|state| is_false(variable, state));
    let drawn = |state: StateId| DrawnState {
        // A proposition that holds nowhere is written once, so that formulas still know it.
        labels: (kripke.variables.iter())
            .filter(|&each| !is_false(each, state) || (state == 0 && is_never_true(each)))
            .map(|each| Label::new(each.name().clone(), each.value(state).clone()))
            .collect(),
        successors: kripke.successors(state).to_vec(),
        name: Name { text: kripke.state_name(state).into(), span: Span::default() },
        ..DrawnState::default()
    };
    let mut states: Vec<DrawnState> = kripke.graph.states().map(drawn).collect();
    kripke.initial.iter().for_each(|&state| states[state as usize].initial = true);
    DrawnModel { states, statements: Vec::new() }
}

/// The text of a drawn model with the same traces, from `model` to the closing brace.
pub fn kripke_text(name: &str, kripke: &Kripke) -> Result<String, String> {
    if !kripke.fairness.is_empty() {
        return Err(format!("`{name}` has fairness constraints, which a drawing cannot show"));
    }
    if let Some(mixed) = kripke.variables.iter().find(|variable| variable.kind() == Kind::Mixed) {
        let why = "takes both integers and symbols, which a drawing does not allow";
        return Err(format!("`{}` {why}", mixed.name()));
    }
    Ok(model_text(name, &drawn_from_kripke(kripke).states).0)
}
