//! What each gesture does to a figure.

use crate::figure::{Figure, FigureState, Point, layout, make_room, point};
use crate::page::editor::{Drawing, labels_of};
use crate::{
    logic::print_name,
    model::kripke::Value,
    text::document::{parse_labels, parse_typed_labels},
};

/// States are indices into the drawing's figure. A new state is a successor of `from`, if that is
/// given. `labels` is the text that goes between a state's braces.
#[derive(Clone, Debug, PartialEq)]
pub enum ModelEdit {
    AddState { at: Point, from: Option<usize> },
    Move(Vec<(usize, Point)>),
    AddEdges(Vec<(usize, usize)>),
    Delete { states: Vec<usize>, edges: Vec<(usize, usize)> },
    Describe { state: usize, name: String, labels: String },
    SetProposition { states: Vec<usize>, name: String, holds: bool },
    SetInitial { states: Vec<usize>, initial: bool },
    Paste(Figure),
    Tidy,
}

impl ModelEdit {
    pub fn loops(states: &[usize]) -> Self {
        Self::AddEdges(states.iter().map(|&state| (state, state)).collect())
    }

    /// Why the edit cannot be made, if it cannot.
    pub fn refusal(&self, drawing: &Drawing) -> Option<String> {
        Revision::new(drawing, self, "s").err()
    }
}

/// A figure's states after an edit. Old states keep their indices, `None` marking a deleted one.
pub struct Revision {
    pub states: Vec<Option<FigureState>>,
}

impl Revision {
    /// `name_prefix` starts the names of new states, unless the last state's name ends in a number.
    pub fn new(drawing: &Drawing, edit: &ModelEdit, name_prefix: &str) -> Result<Self, String> {
        let mut revision =
            Self { states: drawing.figure.states.iter().cloned().map(Some).collect() };
        match edit {
            ModelEdit::AddState { at, from } => {
                revision.add_state(drawing, *at, *from, name_prefix)
            }
            ModelEdit::Move(moves) => moves.iter().for_each(|&(state, to)| revision.pin(state, to)),
            ModelEdit::AddEdges(edges) => edges.iter().for_each(|&edge| revision.add_edge(edge)),
            ModelEdit::Delete { states, edges } => revision.delete(states, edges),
            ModelEdit::Describe { state, name, labels } => {
                revision.describe(*state, name, labels)?;
                revision.make_room(drawing, &[*state]);
            }
            ModelEdit::SetProposition { states, name, holds } => {
                revision.change(states, |state| {
                    let others = labels_of(state).into_iter().filter(|label| *label.name != **name);
                    state.labels = others.map(|label| label.to_string()).collect();
                    state.labels.extend(holds.then(|| print_name(name).into_owned()));
                });
                revision.make_room(drawing, states);
            }
            ModelEdit::SetInitial { states, initial } => {
                revision.change(states, |state| state.initial = *initial);
            }
            ModelEdit::Paste(figure) => revision.paste(drawing, figure),
            ModelEdit::Tidy => revision.states.iter_mut().flatten().for_each(|s| s.position = None),
        }
        if *edit != ModelEdit::Tidy {
            revision.hold_in_place(drawing);
        }
        Ok(revision)
    }

    pub fn figure(&self) -> Figure {
        let new_index = |&old: &usize| self.states[..old].iter().flatten().count();
        let renumbered = |state: &FigureState| FigureState {
            successors: state.successors.iter().map(new_index).collect(),
            ..state.clone()
        };
        let states = self.states.iter().flatten().map(renumbered).collect();
        Figure { name: String::new(), states }
    }

    /// Pins the states that the automatic layout would now move, so that nothing moves by itself.
    fn hold_in_place(&mut self, drawing: &Drawing) {
        // Pinning some can move others; each round pins at least one more.
        let mut pinned_more = true;
        while std::mem::take(&mut pinned_more) {
            let centres = layout(&self.figure());
            let kept =
                self.states.iter_mut().enumerate().filter_map(|(i, s)| Some((i, s.as_mut()?)));
            for ((index, state), centre) in kept.zip(centres) {
                let unmoved = |was: &&Point| {
                    state.position == drawing.figure.states[index].position && **was != centre
                };
                if let Some(&was) = drawing.centres.get(index).filter(unmoved) {
                    pinned_more |= state.position.replace(was) != Some(was);
                }
            }
        }
    }

    /// Pushes away the states to which the longer labels of `grown` leave no room for an arrow.
    fn make_room(&mut self, drawing: &Drawing, grown: &[usize]) {
        let Drawing { figure, centres, .. } = drawing;
        let origin = grown.first().map(|&state| centres[state]).unwrap_or_default();
        let moved = make_room(figure, &self.figure(), centres, origin).into_iter().enumerate();
        moved.filter(|&(state, to)| to != centres[state]).for_each(|(at, to)| self.pin(at, to));
    }

    fn change(&mut self, states: &[usize], change: impl Fn(&mut FigureState)) {
        for &state in states {
            self.states.get_mut(state).into_iter().flatten().for_each(&change);
        }
    }

    fn pin(&mut self, state: usize, at: Point) {
        self.change(&[state], |state| state.position = Some(at.rounded()));
    }

    fn add_edge(&mut self, (from, to): (usize, usize)) {
        self.change(&[from], |state| {
            if !state.successors.contains(&to) {
                state.successors.push(to);
            }
        });
    }

    fn add_state(&mut self, drawing: &Drawing, at: Point, from: Option<usize>, name_prefix: &str) {
        let states = &drawing.figure.states;
        // Only Booleans may be left out, so the new state starts with another's other values.
        let sibling = from.map(|from| &states[from]).or(states.last());
        let values = sibling.map(labels_of).unwrap_or_default().into_iter();
        let values = values.filter(|label| !matches!(label.value, Value::Bool(_)));
        let numbered = states.last().map(|state| state.name.as_str());
        let numbered = numbered.filter(|name| name.ends_with(|c: char| c.is_ascii_digit()));
        let name =
            fresh_name(numbered.unwrap_or(&format!("{name_prefix}1")), |name| self.has(name));
        self.states.push(Some(FigureState {
            name,
            labels: values.map(|label| label.to_string()).collect(),
            initial: states.is_empty(),
            position: Some(at.rounded()),
            ..FigureState::default()
        }));
        if let Some(from) = from {
            self.add_edge((from, states.len()));
        }
    }

    fn delete(&mut self, states: &[usize], edges: &[(usize, usize)]) {
        for (from, state) in self.states.iter_mut().enumerate() {
            state.take_if(|_| states.contains(&from));
            if let Some(state) = state {
                state.successors.retain(|to| !states.contains(to) && !edges.contains(&(from, *to)));
            }
        }
    }

    fn describe(&mut self, state: usize, name: &str, labels: &str) -> Result<(), String> {
        let name = usable_name(name, "A state")?;
        let is_own = self.states[state].as_ref().is_some_and(|own| own.name == name);
        if !is_own && self.has(&name) {
            return Err(format!("There is already a state named {name}."));
        }
        let labels = labels.trim();
        let bare = labels.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        let labels = parse_typed_labels(bare.unwrap_or(labels))
            .map_err(|error| format!("Labels look like a, n=1: {}.", error.message))?;
        self.change(&[state], |state| {
            state.name.clone_from(&name);
            state.labels = labels.iter().map(ToString::to_string).collect();
        });
        Ok(())
    }

    fn paste(&mut self, drawing: &Drawing, pasted: &Figure) {
        const STEP: f64 = 40.0;
        const CLEARANCE: f64 = 70.0;
        let centres = layout(pasted);
        let is_free = |at: Point| drawing.centres.iter().all(|old| old.distance(at) >= CLEARANCE);
        let mut shifts = (0..).map(|n| point(0.0, f64::from(n) * STEP));
        let shift =
            shifts.find(|&by| centres.iter().all(|&at| is_free(at + by))).unwrap_or_default();
        let first = self.states.len();
        for (state, centre) in pasted.states.iter().zip(&centres) {
            let name = fresh_name(&state.name, |name| self.has(name));
            self.states.push(Some(FigureState {
                name,
                initial: state.initial && first == 0,
                successors: state.successors.iter().map(|target| target + first).collect(),
                position: Some(*centre + shift),
                ..state.clone()
            }));
        }
    }

    fn has(&self, name: &str) -> bool {
        self.states.iter().flatten().any(|state| state.name == name)
    }
}

/// A typed name as the document will read it back.
pub fn usable_name(typed: &str, owner: &str) -> Result<String, String> {
    let labels = parse_labels(&print_name(typed.trim())).unwrap_or_default();
    let name = labels.first().map(|label| label.name.to_string());
    name.filter(|name| !name.is_empty()).ok_or_else(|| format!("{owner} needs a name."))
}

/// `wanted` if it is free, or else the first free name that counts on from it: `s3`, `s4`.
pub fn fresh_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let stem = wanted.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = wanted[stem.len()..].parse::<u32>().map_or(1, u64::from);
    let counted = (number + 1..).map(|number| format!("{stem}{number}"));
    let mut names = [wanted.to_owned()].into_iter().chain(counted);
    names.find(|name| !is_taken(name)).unwrap_or_default()
}
