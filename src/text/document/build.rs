//! From a model as it is written to the Kripke structure of its reachable states.

use super::{DrawnModel, DrawnState, Label, ModelBody, Name, WrittenModel};
use crate::{
    base::{
        budget::Budget,
        diagnostic::{Diagnostic, Span, nearest},
        graph::Graph,
    },
    logic::print_name,
    model::{
        kripke::{Kind, Kripke, StateId, StateNames, Value, Variable},
        smv,
    },
};
use rustc_hash::FxHashMap;

pub fn build_model(
    model: &WrittenModel,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Kripke, Diagnostic> {
    match &model.body {
        ModelBody::Drawn(drawn) => build_drawn(&model.name, drawn),
        ModelBody::Smv { source, offset } => {
            let shift = |diagnostic: Diagnostic| {
                let Span { start, end } = diagnostic.span;
                Diagnostic { span: Span { start: start + offset, end: end + offset }, ..diagnostic }
            };
            let mut own_warnings = Vec::new();
            let loaded = smv::load(source, budget, &mut own_warnings);
            warnings.extend(own_warnings.into_iter().map(shift));
            loaded.map_err(shift)
        }
    }
}

fn build_drawn(name: &Name, model: &DrawnModel) -> Result<Kripke, Diagnostic> {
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
    let mut ids = vec![None; model.states.len()];
    let mut kept = Vec::new();
    for (index, state) in model.states.iter().enumerate().filter(|&(index, _)| reachable[index]) {
        if state.successors.is_empty() {
            return Err(dead_end(name, model, state));
        }
        ids[index] = Some(kept.len() as StateId);
        kept.push(state);
    }
    let mut graph = Graph::default();
    for state in &kept {
        graph.push_state(state.successors.iter().filter_map(|&target| ids[target as usize]));
    }
    let columns = columns(model, &ids)?;
    Ok(Kripke {
        graph,
        initial: initial.iter().filter_map(|&state| ids[state as usize]).collect(),
        names: StateNames::Listed(kept.iter().map(|state| state.name.text.clone()).collect()),
        variables: columns.into_iter().map(|each| each.finish(&kept)).collect::<Result<_, _>>()?,
        fairness: Vec::new(),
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
struct Column<'a> {
    first: &'a Label,
    domain: Vec<Value>,
    codes: FxHashMap<&'a Value, u32>,
    /// The reachable states that list it, in order, each with the code of its value.
    entries: Vec<(StateId, u32)>,
}

fn columns<'a>(
    model: &'a DrawnModel,
    ids: &[Option<StateId>],
) -> Result<Vec<Column<'a>>, Diagnostic> {
    let mut columns: Vec<Column> = Vec::new();
    let mut indices = FxHashMap::default();
    for (state, id) in model.states.iter().zip(ids) {
        for label in &state.labels {
            let index = *indices.entry(&*label.name).or_insert_with(|| {
                let codes = FxHashMap::default();
                columns.push(Column {
                    first: label,
                    domain: Vec::new(),
                    codes,
                    entries: Vec::new(),
                });
                columns.len() - 1
            });
            columns[index].add(label, *id)?;
        }
    }
    Ok(columns)
}

impl<'a> Column<'a> {
    fn add(&mut self, label: &'a Label, state: Option<StateId>) -> Result<(), Diagnostic> {
        let (here, elsewhere) = (label.value.kind(), self.first.value.kind());
        if here != elsewhere {
            let (name, first) = (&label.name, self.first);
            let (here, elsewhere) = (here.noun(), elsewhere.noun());
            let message = format!("`{name}` is {here} here, but {elsewhere} in `{first}`");
            return Err(Diagnostic::error(label.span, message)
                .with_help("a variable has one type in all the states of a model"));
        }
        let code = *self.codes.entry(&label.value).or_insert_with(|| {
            self.domain.push(label.value.clone());
            self.domain.len() as u32 - 1
        });
        self.entries.extend(state.map(|state| (state, code)));
        Ok(())
    }

    fn finish(self, states: &[&DrawnState]) -> Result<Variable, Diagnostic> {
        let name = self.first.name.clone();
        if self.first.value.kind() == Kind::Bool {
            let holds = |code: u32| self.domain[code as usize] == Value::Bool(true);
            let true_at = self.entries.iter().filter(|entry| holds(entry.1)).map(|entry| entry.0);
            return Ok(Variable::proposition(name, true_at.collect()));
        }
        let lists_it = |id: usize| self.entries.get(id).is_some_and(|entry| entry.0 as usize == id);
        if let Some(lacking) = (0..states.len()).find(|&id| !lists_it(id)) {
            let state = &states[lacking].name;
            let message = format!("state `{}` gives no value to `{name}`", state.text);
            return Err(Diagnostic::error(state.span, message).with_help(format!(
                "only Booleans may be left out: add a label such as `{}`",
                self.first
            )));
        }
        Ok(Variable::new(name, self.domain, self.entries.iter().map(|entry| entry.1).collect()))
    }
}
