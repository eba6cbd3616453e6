//! Writes graphs as the drawn models of a document.

use crate::{
    base::{
        diagnostic::{Diagnostic, Span},
        limits::MODEL_STATES,
    },
    figure::{Figure, FigureState},
    logic::print_name,
    model::kripke::{Kind, Kripke, StateId, Value, Variable},
    text::document::Label,
};

/// A model that was read from another tool's file.
#[derive(Default)]
pub struct Sketch {
    pub figure: Figure,
    /// Where the file speaks of each state.
    pub spans: Vec<Span>,
}

impl Sketch {
    pub fn add_state(&mut self, name: String, span: Span) -> Result<usize, Diagnostic> {
        if self.spans.len() == MODEL_STATES {
            return Err(Diagnostic::error(
                span,
                format!("a model has a limit of {MODEL_STATES} states"),
            ));
        }
        self.figure.states.push(FigureState { name, ..FigureState::default() });
        self.spans.push(span);
        Ok(self.spans.len() - 1)
    }
}

pub fn label(name: &str, value: Value) -> String {
    Label { name: name.into(), value, span: Span::default() }.to_string()
}

/// From `model` to the closing brace, with the span of each state's line.
pub fn figure_text(name: &str, figure: &Figure) -> (String, Vec<Span>) {
    let list = |states: &mut dyn Iterator<Item = &FigureState>| {
        states.map(|state| print_name(&state.name)).collect::<Vec<_>>().join(", ")
    };
    let mut text = format!("model {} {{\n", print_name(name));
    if figure.states.iter().any(|state| state.initial) {
        text +=
            &format!("  init {}\n", list(&mut figure.states.iter().filter(|state| state.initial)));
    }
    let mut lines = Vec::new();
    for state in &figure.states {
        text += "  ";
        let start = text.len();
        text += &print_name(&state.name);
        if let Some(at) = state.position {
            text += &format!(" @ {},{}", at.x.round() as i64, at.y.round() as i64);
        }
        if !state.labels.is_empty() {
            text += &format!(" {{{}}}", state.labels.join(", "));
        }
        if !state.successors.is_empty() {
            text += " -> ";
            text += &list(&mut state.successors.iter().map(|&to| &figure.states[to]));
        }
        lines.push(Span::new(start, text.len()));
        text += "\n";
    }
    (text + "}", lines)
}

/// All of a structure, with every variable.
pub fn whole_figure(name: &str, kripke: &Kripke) -> Figure {
    let states: Vec<StateId> = kripke.graph.states().collect();
    let mut figure = Figure::from_kripke(kripke, name, &states);
    let is_never_true = |variable: &Variable| {
        states.iter().all(|&state| *variable.value(state) == Value::Bool(false))
    };
    for (&state, drawn) in states.iter().zip(&mut figure.states) {
        // A proposition that holds nowhere is written once, so that formulas still know it.
        let listed = kripke.variables.iter().filter(|variable| {
            *variable.value(state) != Value::Bool(false) || (state == 0 && is_never_true(variable))
        });
        drawn.labels = listed.map(|each| label(each.name(), each.value(state).clone())).collect();
    }
    figure
}

/// The text of a drawn model with the same traces, from `model` to the closing brace.
pub fn kripke_text(name: &str, kripke: &Kripke) -> Result<String, String> {
    if !kripke.fairness.is_empty() {
        return Err(format!("`{name}` has fairness constraints, which a drawing cannot show"));
    }
    if let Some(mixed) = kripke.variables.iter().find(|variable| variable.kind() == Kind::Mixed) {
        let name = mixed.name();
        return Err(format!(
            "`{name}` takes both integers and symbols, which a drawing does not allow"
        ));
    }
    Ok(figure_text(name, &whole_figure(name, kripke)).0)
}
