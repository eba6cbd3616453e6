//! Writes graphs as the drawn models of a document.

use crate::model::kripke::{Kind, Kripke, StateId, Value, Variable};
use crate::text::document::{DrawnModel, DrawnState, Label, Name};
use crate::{base::Span, logic::print_name};

/// From `model` to the closing brace, with the span of each state's line.
pub fn model_text(name: &str, states: &[DrawnState]) -> (String, Vec<Span>) {
    let list = |states: &mut dyn Iterator<Item = &DrawnState>| {
        states.map(|state| print_name(&state.name.text)).collect::<Vec<_>>().join(", ")
    };
    let mut text = format!("model {} {{\n", print_name(name));
    if states.iter().any(|state| state.initial) {
        text += &format!("  init {}\n", list(&mut states.iter().filter(|state| state.initial)));
    }
    let mut lines = Vec::new();
    for state in states {
        text += "  ";
        let start = text.len();
        text += &print_name(&state.name.text);
        if let Some((x, y)) = state.position {
            text += &format!(" @ {},{}", x.round() as i64, y.round() as i64);
        }
        if !state.labels.is_empty() {
            let labels: Vec<String> = state.labels.iter().map(Label::to_string).collect();
            text += &format!(" {{{}}}", labels.join(", "));
        }
        if !state.successors.is_empty() {
            text += " -> ";
            text += &list(&mut state.successors.iter().map(|&to| &states[to as usize]));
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
        ..DrawnState::new(Name { text: kripke.state_name(state).into(), span: Span::default() })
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
