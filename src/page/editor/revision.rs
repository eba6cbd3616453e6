//! What each gesture does to a figure.

use super::board::{Board, labels_of};
use crate::{
    figure::{Figure, FigureState, Point, layout, stretch_needed},
    logic::print_name,
    model::kripke::Value,
    text::document::parse_labels,
};

/// States are indices into the board's figure.
#[derive(Clone, Debug, PartialEq)]
pub enum ModelEdit {
    /// A new state, as a successor of `from` if that is given.
    AddState {
        at: Point,
        from: Option<usize>,
    },
    Move(Vec<(usize, Point)>),
    AddEdges(Vec<(usize, usize)>),
    Delete {
        states: Vec<usize>,
        edges: Vec<(usize, usize)>,
    },
    /// `labels` is what goes between the braces.
    Describe {
        state: usize,
        name: String,
        labels: String,
    },
    SetProposition {
        states: Vec<usize>,
        name: String,
        holds: bool,
    },
    SetInitial {
        states: Vec<usize>,
        initial: bool,
    },
    Paste(Figure),
    Tidy,
}

impl ModelEdit {
    /// Why the edit cannot be made, if it cannot.
    pub fn refusal(&self, board: &Board) -> Option<String> {
        Revision::new(board, self, "s").err()
    }
}

/// A figure's states after an edit. Old states keep their indices, `None` marking a deleted one.
pub struct Revision {
    pub states: Vec<Option<FigureState>>,
}

impl Revision {
    /// `name_prefix` starts the names of new states, if the model has no habit of its own.
    pub fn new(board: &Board, edit: &ModelEdit, name_prefix: &str) -> Result<Self, String> {
        let mut revision = Self { states: board.figure.states.iter().cloned().map(Some).collect() };
        match edit {
            ModelEdit::AddState { at, from } => revision.add_state(board, *at, *from, name_prefix),
            ModelEdit::Move(moves) => {
                for &(state, to) in moves {
                    revision.change(&[state], |state| state.position = Some(rounded(to)));
                }
            }
            ModelEdit::AddEdges(edges) => edges.iter().for_each(|&edge| revision.add_edge(edge)),
            ModelEdit::Delete { states, edges } => revision.delete(states, edges),
            ModelEdit::Describe { state, name, labels } => {
                revision.describe(*state, name, labels)?
            }
            ModelEdit::SetProposition { states, name, holds } => revision.change(states, |state| {
                let others = labels_of(state).into_iter().filter(|label| *label.name != **name);
                state.labels = others.map(|label| label.to_string()).collect();
                state.labels.extend(holds.then(|| print_name(name).into_owned()));
            }),
            ModelEdit::SetInitial { states, initial } => {
                revision.change(states, |state| state.initial = *initial);
            }
            ModelEdit::Paste(figure) => revision.paste(board, figure),
            ModelEdit::Tidy => revision.states.iter_mut().flatten().for_each(|s| s.position = None),
        }
        if *edit != ModelEdit::Tidy {
            revision.hold_in_place(board);
        }
        if matches!(edit, ModelEdit::Describe { .. } | ModelEdit::SetProposition { .. }) {
            revision.make_room(board);
        }
        Ok(revision)
    }

    pub fn figure(&self) -> Figure {
        let mut count = 0;
        let new_index = |state: &Option<_>| {
            count += usize::from(state.is_some());
            count.saturating_sub(1)
        };
        let indices: Vec<usize> = self.states.iter().map(new_index).collect();
        let renumbered = |state: &FigureState| FigureState {
            successors: state.successors.iter().map(|&target| indices[target]).collect(),
            ..state.clone()
        };
        Figure {
            name: String::new(),
            states: self.states.iter().flatten().map(renumbered).collect(),
        }
    }

    /// On a whiteboard nothing moves by itself, so pins the states that a new layout would move.
    fn hold_in_place(&mut self, board: &Board) {
        // Pinning some can move others; each round pins at least one more.
        let mut pinned_more = true;
        while std::mem::take(&mut pinned_more) {
            let centres = layout(&self.figure());
            let kept =
                self.states.iter_mut().enumerate().filter_map(|(i, s)| Some((i, s.as_mut()?)));
            for ((index, state), centre) in kept.zip(centres) {
                let unmoved = |was: &&Point| {
                    state.position == board.figure.states[index].position && **was != centre
                };
                if let Some(&was) = board.centres.get(index).filter(unmoved) {
                    pinned_more |= state.position.replace(was) != Some(was);
                }
            }
        }
    }

    /// Spreads the figure if a longer label has left no room for an arrow between two states.
    fn make_room(&mut self, board: &Board) {
        let stretch = stretch_needed(&board.figure, &self.figure(), &board.centres);
        if stretch != (Point { x: 1.0, y: 1.0 }) {
            for (state, centre) in self.states.iter_mut().flatten().zip(&board.centres) {
                state.position =
                    Some(rounded(Point { x: centre.x * stretch.x, y: centre.y * stretch.y }));
            }
        }
    }

    fn change(&mut self, states: &[usize], change: impl Fn(&mut FigureState)) {
        for &state in states {
            self.states.get_mut(state).into_iter().flatten().for_each(&change);
        }
    }

    fn add_edge(&mut self, (from, to): (usize, usize)) {
        self.change(&[from], |state| {
            if !state.successors.contains(&to) {
                state.successors.push(to);
            }
        });
    }

    fn add_state(&mut self, board: &Board, at: Point, from: Option<usize>, name_prefix: &str) {
        let states = &board.figure.states;
        // Only Booleans may be left out, so the new state starts with another's other values.
        let sibling = from.map(|from| &states[from]).or(states.last());
        let values = sibling.map(labels_of).unwrap_or_default().into_iter();
        let values = values.filter(|label| !matches!(label.value, Value::Bool(_)));
        let habit = states.last().map(|state| state.name.as_str());
        let habit = habit.filter(|name| name.ends_with(|c: char| c.is_ascii_digit()));
        let name = fresh_name(habit.unwrap_or(&format!("{name_prefix}1")), |name| self.has(name));
        self.states.push(Some(FigureState {
            name,
            labels: values.map(|label| label.to_string()).collect(),
            initial: states.is_empty(),
            position: Some(rounded(at)),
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
        let labels = parse_labels(bare.unwrap_or(labels))
            .map_err(|error| format!("Labels look like a, n=1: {}.", error.message))?;
        self.change(&[state], |state| {
            state.name.clone_from(&name);
            state.labels = labels.iter().map(ToString::to_string).collect();
        });
        Ok(())
    }

    fn paste(&mut self, board: &Board, pasted: &Figure) {
        const STEP: f64 = 40.0;
        const CLEARANCE: f64 = 70.0;
        let centres = layout(pasted);
        let shifted = |at: &Point, by: f64| Point { x: at.x, y: at.y + by };
        let collides = |by: &f64| {
            let near = |a: Point, b: &Point| (a.x - b.x).hypot(a.y - b.y) < CLEARANCE;
            centres.iter().any(|new| board.centres.iter().any(|old| near(shifted(new, *by), old)))
        };
        let shift = (0..).map(|n| f64::from(n) * STEP).find(|by| !collides(by)).unwrap_or(0.0);
        let first = self.states.len();
        for (state, centre) in pasted.states.iter().zip(&centres) {
            let name = fresh_name(&state.name, |name| self.has(name));
            self.states.push(Some(FigureState {
                name,
                initial: state.initial && first == 0,
                successors: state.successors.iter().map(|target| target + first).collect(),
                position: Some(shifted(centre, shift)),
                ..state.clone()
            }));
        }
    }

    fn has(&self, name: &str) -> bool {
        self.states.iter().flatten().any(|state| state.name == name)
    }
}

fn rounded(point: Point) -> Point {
    // Adding zero turns -0 into 0.
    Point { x: point.x.round() + 0.0, y: point.y.round() + 0.0 }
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
    std::iter::once(wanted.to_owned())
        .chain(counted)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}
