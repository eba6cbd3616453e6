//! Drawing with the keyboard alone. ← and → are left to the playback.

use super::gesture::{Effect, Gesture};
use super::state::CanvasState;
use crate::figure::{Point, point};
use crate::page::editor::ModelEdit;
use std::ops::Range;

const NUDGE: f64 = 10.0;
const SPACING: f64 = 110.0;

pub struct Key<'a> {
    /// As `KeyboardEvent.key`, in lower case.
    pub name: &'a str,
    pub shift: bool,
    /// Ctrl, or ⌘.
    pub command: bool,
}

/// What is typed right after a pointer has made a state. A shortcut acts at once; if a word follows
/// from it, as `idle` does from `I`, it is undone and the word becomes the state's name.
pub struct Naming {
    pub state: usize,
    pub typed: String,
    /// How many edits the letters have made as shortcuts.
    pub edits: usize,
    last_time: f64,
}

pub enum KeyMeaning {
    Shortcut,
    Name,
}

impl Naming {
    pub fn of(state: usize) -> Self {
        Self { state, typed: String::new(), edits: 0, last_time: 0.0 }
    }

    /// `None` if the key is no part of a name.
    pub fn meaning_of(&mut self, key: &str, time: f64) -> Option<KeyMeaning> {
        const LONGEST_PAUSE_IN_A_WORD: f64 = 800.0;
        let (letter, is_first) = (key.parse::<char>().ok()?, self.typed.is_empty());
        let is_in_word = time - self.last_time < LONGEST_PAUSE_IN_A_WORD
            && (letter.is_alphanumeric() || letter == '_');
        if !(if is_first { letter.is_alphabetic() } else { is_in_word }) {
            return None;
        }
        let is_shortcut = "lnietLNIET".contains(letter)
            && (is_first || "liLI".contains(letter) || self.typed.ends_with(letter));
        self.typed.push(letter);
        self.last_time = time;
        Some(if is_shortcut { KeyMeaning::Shortcut } else { KeyMeaning::Name })
    }
}

/// `None` if the key means nothing on a drawing, and else its effect, if it has one.
pub fn press(key: &Key, gesture: &mut Gesture, canvas: &mut CanvasState) -> Option<Option<Effect>> {
    if !canvas.editable {
        return None;
    }
    if let Gesture::Connect { from, onto: Some(onto), .. } = *gesture {
        return aim_edge(key, from, onto, gesture, canvas);
    }
    let (drawing, states, lone) = (&canvas.drawing, canvas.selected_states(), canvas.lone_state());
    let count = drawing.centres.len();
    let nudged = |x: f64, y: f64| {
        let moved = |&state: &usize| (state, drawing.centres[state] + point(x, y) * NUDGE);
        ModelEdit::Move(states.iter().map(moved).collect())
    };
    let edit = match (key.name, key.command, key.shift) {
        ("a", true, _) => return select(canvas, 0..count),
        ("escape", ..) if canvas.has_selection() => return select(canvas, 0..0),
        ("arrowdown" | "arrowup", false, false) if count > 0 => {
            let next = states.last().map_or(0, |&state| neighbour(key, state, count));
            return select(canvas, next..next + 1);
        }
        ("n", false, _) => ModelEdit::AddState { at: free_place(canvas, lone), from: lone },
        ("t", false, _) => ModelEdit::Tidy,
        ("delete" | "backspace", ..) => canvas.deletion(),
        _ if states.is_empty() => return None,
        ("enter" | "f2", ..) => return Some(lone.map(Effect::Describe)),
        ("e", false, _) => {
            *gesture = aimed(lone?, lone?, canvas);
            return Some(None);
        }
        ("l", false, _) => ModelEdit::loops(&states),
        ("i", false, _) => {
            let initial = !states.iter().all(|&state| drawing.figure.states[state].initial);
            ModelEdit::SetInitial { states, initial }
        }
        ("d", true, _) => canvas.duplication(),
        ("arrowleft", false, true) => nudged(-1.0, 0.0),
        ("arrowright", false, true) => nudged(1.0, 0.0),
        ("arrowup", false, true) => nudged(0.0, -1.0),
        ("arrowdown", false, true) => nudged(0.0, 1.0),
        _ => return None,
    };
    Some(Some(Effect::Edit(edit)))
}

fn select(canvas: &mut CanvasState, states: Range<usize>) -> Option<Option<Effect>> {
    canvas.select(states);
    Some(None)
}

fn neighbour(key: &Key, state: usize, count: usize) -> usize {
    (state + if key.name == "arrowdown" { 1 } else { count - 1 }) % count
}

fn aimed(from: usize, onto: usize, canvas: &CanvasState) -> Gesture {
    Gesture::Connect { from, at: canvas.drawing.centres[onto], onto: Some(onto) }
}

/// After E: the arrows pick the edge's end, and Enter draws the edge, or takes it away.
fn aim_edge(
    key: &Key,
    from: usize,
    onto: usize,
    gesture: &mut Gesture,
    canvas: &CanvasState,
) -> Option<Option<Effect>> {
    if matches!(key.name, "arrowdown" | "arrowup") {
        *gesture = aimed(from, neighbour(key, onto, canvas.drawing.centres.len()), canvas);
        return Some(None);
    }
    *gesture = Gesture::Idle;
    let edges = vec![(from, onto)];
    match key.name {
        "enter" if canvas.drawing.figure.states[from].successors.contains(&onto) => {
            Some(Some(Effect::Edit(ModelEdit::Delete { states: Vec::new(), edges })))
        }
        "enter" => Some(Some(Effect::Edit(ModelEdit::AddEdges(edges)))),
        "escape" => Some(None),
        _ => None,
    }
}

/// To the right of `beside`, or of the last state, and as far up or down as it takes to find room.
fn free_place(canvas: &CanvasState, beside: Option<usize>) -> Point {
    let shapes = &canvas.scene.shapes;
    let Some(anchor) = beside.map(|state| &shapes[state]).or(shapes.last()) else {
        return Point::default();
    };
    let x = anchor.centre.x + SPACING.max(anchor.width + SPACING / 2.0);
    let rows = (1_i32..).map(|n| f64::from(n / 2 * if n % 2 == 0 { 1 } else { -1 }));
    let mut places = rows.map(|row| point(x, anchor.centre.y + row * SPACING));
    let is_free = |at: &Point| shapes.iter().all(|shape| shape.distance(*at) > SPACING / 2.0);
    places.find(is_free).unwrap_or_default()
}
