//! From a model as it is written to a [`Model`]. A drawn one keeps its reachable states.

use crate::base::{Budget, Diagnostic, Graph, Interner, nearest};
use crate::logic::print_name;
use crate::model::Model;
use crate::model::kripke::{Kind, Kripke, StateId, StateNames, Value, Variable};
use crate::text::document::{DrawnModel, DrawnState, Label, ModelBody, Name, Parse, WrittenModel};
use std::sync::Arc;

/// [`build_model`], or [`build_drawn_model`] in a program that is to be small.
pub type ModelBuilder = fn(&WrittenModel, &Budget, &mut Vec<Diagnostic>) -> Parse<Arc<Model>>;

#[cfg(target_arch = "wasm32")]
pub fn build_drawn_model(
    model: &WrittenModel,
    _: &Budget,
    _: &mut Vec<Diagnostic>,
) -> Parse<Arc<Model>> {
    let misrouted = || Diagnostic::error(model.name.span, "this checker reads only drawn models");
    Ok(Arc::new(Model::drawn(build_drawn(&model.name, model.drawn().ok_or_else(misrouted)?)?)))
}

pub fn build_model(
    model: &WrittenModel,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Parse<Arc<Model>> {
    Ok(Arc::new(match &model.body {
        ModelBody::Drawn(drawn) => Model::drawn(build_drawn(&model.name, drawn)?),
        ModelBody::Text { language, source, offset } => {
            Model::of_text(*language, source, *offset, budget, warnings)?
        }
    }))
}

fn build_drawn(name: &Name, model: &DrawnModel) -> Parse<Kripke> {
    let mut written = Graph::default();
    for state in &model.states {
        written.push_state(state.successors.iter().copied());
    }
    let initial: Vec<StateId> =
        written.states().filter(|&id| model.states[id as usize].initial).collect();
    if initial.is_empty() {
        return Err(no_initial_state(name, model));
    }
    let reachable = written.reachable_from(&initial);
    let kept: Vec<StateId> = written.states().filter(|&id| reachable[id as usize]).collect();
    let states: Vec<&DrawnState> = kept.iter().map(|&id| &model.states[id as usize]).collect();
    if let Some(state) = states.iter().find(|state| state.successors.is_empty()) {
        return Err(dead_end(name, model, state));
    }
    let variables = labelled_variables(model, &reachable)?.into_iter();
    Ok(Kripke {
        names: StateNames::Listed(states.iter().map(|state| state.name.text.clone()).collect()),
        variables: variables.map(|each| each.finish(&states)).collect::<Parse<_>>()?,
        ..Kripke::from_subgraph(written, &initial, &kept)
    })
}

fn no_initial_state(name: &Name, model: &DrawnModel) -> Diagnostic {
    let example = model.states.first().map_or("s1".into(), |state| print_name(&state.name.text));
    Diagnostic::error(name.span, format!("model `{}` has no initial state", name.text))
        .with_help(format!("add a line such as `init {example}`"))
}

fn dead_end(name: &Name, model: &DrawnModel, state: &DrawnState) -> Diagnostic {
    let text = &state.name.text;
    let message = format!("state `{text}` of `{}` is a dead end: it has no successor", name.text);
    let with_lines = model.states.iter().filter(|other| other.has_line);
    let meant = nearest(text, with_lines.map(|other| &*other.name.text));
    let advice = format!("traces never end, so add an edge such as `{0} -> {0}`", print_name(text));
    Diagnostic::error(state.name.span, message).with_help(match meant {
        Some(meant) if !state.has_line => format!("did you mean `{meant}`? If not: {advice}"),
        _ => advice,
    })
}

/// What the labels say of one variable.
struct LabelledVariable<'a> {
    first: &'a Label,
    domain: Interner<u32, &'a Value>,
    /// The reachable states that list it, in order, each with the code of its value.
    entries: Vec<(StateId, u32)>,
}

fn labelled_variables<'a>(
    model: &'a DrawnModel,
    reachable: &[bool],
) -> Parse<Vec<LabelledVariable<'a>>> {
    let (mut names, mut variables) = (Interner::<u32, &str>::default(), Vec::new());
    let mut numbers = 0..;
    for (state, &is_reachable) in model.states.iter().zip(reachable) {
        let number = if is_reachable { numbers.next() } else { None };
        for label in &state.labels {
            let index = names.intern(&label.name) as usize;
            if index == variables.len() {
                let (domain, entries) = Default::default();
                variables.push(LabelledVariable { first: label, domain, entries });
            }
            variables[index].add(label, number)?;
        }
    }
    Ok(variables)
}

impl<'a> LabelledVariable<'a> {
    fn add(&mut self, label: &'a Label, state: Option<StateId>) -> Parse<()> {
        let (here, elsewhere) = (label.value.kind(), self.first.value.kind());
        if here != elsewhere {
            let (name, first) = (&label.name, self.first);
            let (here, elsewhere) = (here.noun(), elsewhere.noun());
            let message = format!("`{name}` is {here} here, but {elsewhere} in `{first}`");
            return Err(Diagnostic::error(label.span, message)
                .with_help("a variable has one type in all the states of a model"));
        }
        let code = self.domain.intern(&label.value);
        self.entries.extend(state.map(|state| (state, code)));
        Ok(())
    }

    fn finish(self, states: &[&DrawnState]) -> Parse<Variable> {
        let name = self.first.name.clone();
        if self.first.value.kind() == Kind::Bool {
            let holds = |code: u32| *self.domain[code] == Value::Bool(true);
            let true_at = self.entries.iter().filter(|entry| holds(entry.1)).map(|entry| entry.0);
            return Ok(Variable::proposition(name, true_at.collect()));
        }
        let lists_it = |id: usize| self.entries.get(id).is_some_and(|entry| entry.0 as usize == id);
        if let Some(lacking) = (0..states.len()).find(|&id| !lists_it(id)) {
            let state = &states[lacking].name;
            let message = format!("state `{}` gives no value to `{name}`", state.text);
            let example = self.first;
            let help = format!("only Booleans may be left out: add a label such as `{example}`");
            return Err(Diagnostic::error(state.span, message).with_help(help));
        }
        let domain = self.domain.values().iter().copied().cloned().collect();
        Ok(Variable::new(name, domain, self.entries.iter().map(|entry| entry.1).collect()))
    }
}
