//! Remembers the last few layouts. Most keystrokes and gestures leave a piece's graph as it was.

use super::{choice::best_layout, piece::Piece};
use crate::figure::{Point, Shape, shape::shapes_of};
use std::cell::RefCell;

const MOST_REMEMBERED: usize = 32;

/// All that a layout depends on.
#[derive(PartialEq)]
struct Problem {
    /// Each state's successors, and whether it is initial.
    graph: Vec<(Vec<usize>, bool)>,
    /// Within the whole figure, and as the piece is drawn alone to be judged.
    sizes: [Vec<Point>; 2],
    share: f64,
}

thread_local! {
    static SOLVED: RefCell<Vec<(Problem, Vec<Point>)>> = const { RefCell::new(Vec::new()) };
}

pub fn remembered_layout(piece: &Piece, share: f64) -> Vec<Point> {
    let states = piece.figure.states.iter();
    let graph = states.map(|state| (state.successors.clone(), state.initial)).collect();
    let alone = shapes_of(&piece.figure, &piece.neighbours).iter().map(Shape::size).collect();
    let problem = Problem { graph, sizes: [piece.sizes.clone(), alone], share };
    SOLVED.with_borrow_mut(|solved| {
        let known = solved.iter().position(|(known, _)| *known == problem);
        let layout = known.map_or_else(|| best_layout(piece, share), |at| solved.remove(at).1);
        solved.insert(0, (problem, layout.clone()));
        solved.truncate(MOST_REMEMBERED);
        layout
    })
}
