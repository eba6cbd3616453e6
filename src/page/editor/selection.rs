//! The chosen states and edges. They are kept by name, so they outlive edits that renumber states.

use super::{board::Board, revision::ModelEdit};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    states: Vec<String>,
    edges: Vec<(String, String)>,
}

impl Selection {
    pub fn of_states(board: &Board, states: impl IntoIterator<Item = usize>) -> Self {
        let states = states.into_iter().map(|state| name(board, state)).collect();
        Self { states, edges: Vec::new() }
    }

    pub fn states(&self, board: &Board) -> Vec<usize> {
        self.states.iter().filter_map(|name| board.index_of(name)).collect()
    }

    pub fn edges(&self, board: &Board) -> Vec<(usize, usize)> {
        let edges = self.edges.iter();
        let edges = edges.filter_map(|(from, to)| board.index_of(from).zip(board.index_of(to)));
        edges.filter(|(from, to)| board.figure.states[*from].successors.contains(to)).collect()
    }

    /// The state, if just one is chosen.
    pub fn lone_state(&self, board: &Board) -> Option<usize> {
        let states = self.states(board);
        (states.len() == 1).then(|| states[0])
    }

    pub fn is_empty(&self, board: &Board) -> bool {
        self.states(board).is_empty() && self.edges(board).is_empty()
    }

    pub fn toggle_state(&mut self, board: &Board, state: usize) {
        toggle(&mut self.states, name(board, state));
    }

    pub fn toggle_edge(&mut self, board: &Board, (from, to): (usize, usize)) {
        toggle(&mut self.edges, (name(board, from), name(board, to)));
    }

    pub fn deletion(&self, board: &Board) -> ModelEdit {
        ModelEdit::Delete { states: self.states(board), edges: self.edges(board) }
    }
}

fn name(board: &Board, state: usize) -> String {
    board.figure.states[state].name.clone()
}

fn toggle<T: PartialEq>(items: &mut Vec<T>, item: T) {
    match items.iter().position(|each| *each == item) {
        Some(index) => drop(items.remove(index)),
        None => items.push(item),
    }
}
