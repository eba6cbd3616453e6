//! Drawing with the keyboard alone. ← and → are left to the playback.

use super::{
    clipboard,
    gesture::{Effect, Gesture, Surface},
    revision::ModelEdit,
    selection::Selection,
};
use crate::figure::Point;

const NUDGE: f64 = 10.0;
const SPACING: f64 = 110.0;

pub struct Key<'a> {
    /// As `KeyboardEvent.key`, in lower case.
    pub name: &'a str,
    pub shift: bool,
    /// Ctrl, or ⌘.
    pub command: bool,
}

impl Key<'_> {
    pub fn is_letter(&self) -> bool {
        !self.command
            && self.name.chars().count() == 1
            && self.name.starts_with(char::is_alphabetic)
    }
}

/// `None` if the key means nothing on a drawing.
pub fn press(key: &Key, gesture: &mut Gesture, surface: &mut Surface) -> Option<Option<Effect>> {
    if !surface.editable {
        return None;
    }
    if let Gesture::Connect { from, onto: Some(onto), .. } = *gesture {
        return aim_edge(key, from, onto, gesture, surface);
    }
    let board = surface.board;
    let (states, lone) = (surface.selection.states(board), surface.selection.lone_state(board));
    let count = board.centres.len();
    let nudged = |dx: f64, dy: f64| {
        let moved = |centre: Point| Point { x: centre.x + dx * NUDGE, y: centre.y + dy * NUDGE };
        ModelEdit::Move(states.iter().map(|&state| (state, moved(board.centres[state]))).collect())
    };
    let edit = match (key.name, key.command, key.shift) {
        ("a", true, _) => return select(surface, 0..count),
        ("escape", ..) if !surface.selection.is_empty(board) => return select(surface, None),
        ("arrowdown" | "arrowup", false, false) if count > 0 => {
            let next = states.last().map_or(0, |&state| neighbour(key, state, count));
            return select(surface, Some(next));
        }
        ("n", false, _) => ModelEdit::AddState { at: free_place(surface, lone), from: lone },
        ("t", false, _) => ModelEdit::Tidy,
        ("delete" | "backspace", ..) => surface.selection.deletion(board),
        _ if states.is_empty() => return None,
        ("enter" | "f2", ..) => return Some(lone.map(Effect::Describe)),
        ("e", false, _) => {
            *gesture = aimed(lone?, lone?, surface);
            return Some(None);
        }
        ("l", false, _) => {
            ModelEdit::AddEdges(states.iter().map(|&state| (state, state)).collect())
        }
        ("i", false, _) => {
            let initial = !states.iter().all(|&state| board.figure.states[state].initial);
            ModelEdit::SetInitial { states, initial }
        }
        ("d", true, _) => ModelEdit::Paste(clipboard::excerpt(board, &states)),
        ("arrowleft", false, true) => nudged(-1.0, 0.0),
        ("arrowright", false, true) => nudged(1.0, 0.0),
        ("arrowup", false, true) => nudged(0.0, -1.0),
        ("arrowdown", false, true) => nudged(0.0, 1.0),
        _ => return None,
    };
    Some(Some(Effect::Edit(edit)))
}

fn select(
    surface: &mut Surface,
    states: impl IntoIterator<Item = usize>,
) -> Option<Option<Effect>> {
    *surface.selection = Selection::of_states(surface.board, states);
    Some(None)
}

fn neighbour(key: &Key, state: usize, count: usize) -> usize {
    (state + if key.name == "arrowdown" { 1 } else { count - 1 }) % count
}

fn aimed(from: usize, onto: usize, surface: &Surface) -> Gesture {
    Gesture::Connect { from, at: surface.board.centres[onto], onto: Some(onto) }
}

/// After E: the arrows pick the edge's end, and Enter draws the edge, or takes it away.
fn aim_edge(
    key: &Key,
    from: usize,
    onto: usize,
    gesture: &mut Gesture,
    surface: &Surface,
) -> Option<Option<Effect>> {
    if matches!(key.name, "arrowdown" | "arrowup") {
        *gesture = aimed(from, neighbour(key, onto, surface.board.centres.len()), surface);
        return Some(None);
    }
    *gesture = Gesture::Idle;
    let edges = vec![(from, onto)];
    match key.name {
        "enter" if surface.board.figure.states[from].successors.contains(&onto) => {
            Some(Some(Effect::Edit(ModelEdit::Delete { states: Vec::new(), edges })))
        }
        "enter" => Some(Some(Effect::Edit(ModelEdit::AddEdges(edges)))),
        "escape" => Some(None),
        _ => None,
    }
}

/// To the right of `beside`, or of the last state, and as far up or down as it takes to find room.
fn free_place(surface: &Surface, beside: Option<usize>) -> Point {
    let shapes = &surface.scene.shapes;
    let Some(anchor) = beside.map(|state| &shapes[state]).or(shapes.last()) else {
        return Point::default();
    };
    let x = anchor.centre.x + SPACING.max(anchor.width + SPACING / 2.0);
    let rows = (1_i32..).map(|n| f64::from(n / 2 * if n % 2 == 0 { 1 } else { -1 }));
    let mut places = rows.map(|row| Point { x, y: anchor.centre.y + row * SPACING });
    let is_free = |at: &Point| shapes.iter().all(|shape| shape.distance(*at) > SPACING / 2.0);
    places.find(is_free).unwrap_or_default()
}
