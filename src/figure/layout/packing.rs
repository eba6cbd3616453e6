//! Sets the pieces of a figure side by side, on shelves.

use super::{GAP, PANEL, bounds_of, fit, memory::remembered_layout, piece::Piece};
use crate::figure::{Figure, Point, Rect, geometry::point};

/// Leaves room for the loops and initial arrows of two pieces.
const PIECE_GAP: f64 = 64.0;

/// The layout without regard to pins, except that a piece that is all pinned needs no search.
/// Reading begins at the origin.
pub fn pack(
    figure: &Figure,
    neighbours: &[Vec<usize>],
    sizes: &[Point],
    pins: &[Option<Point>],
) -> Vec<Point> {
    let mut centres = vec![Point::default(); sizes.len()];
    let mut groups = connected_groups(neighbours);
    groups.sort_by_key(|members| !members.iter().any(|&state| figure.states[state].initial));
    let mut boxes = Vec::new();
    let mut first_root = None;
    let linked_count: usize = groups.iter().map(Vec::len).sum();
    for members in &groups {
        let piece = Piece::new(figure, sizes, members);
        let pinned: Option<Vec<Point>> = members.iter().map(|&state| pins[state]).collect();
        let share = members.len() as f64 / linked_count as f64;
        let layout = pinned.unwrap_or_else(|| remembered_layout(&piece, share));
        let [corner, far_corner] = bounds_of(&layout, &piece.sizes).corners();
        members.iter().zip(layout).for_each(|(&state, at)| centres[state] = at - corner);
        boxes.push(far_corner - corner);
        first_root.get_or_insert(members[piece.roots[0]]);
    }

    let area: f64 = boxes.iter().map(|size| (size.x + PIECE_GAP) * (size.y + PIECE_GAP)).sum();
    let options = (0..12).map(|step| {
        let width = area.sqrt() * (0.6 + 0.15 * f64::from(step));
        shelve(&boxes, PIECE_GAP, |_| width)
    });
    let (corners, bounds) =
        options.max_by(|a, b| fit(a.1).total_cmp(&fit(b.1))).unwrap_or_default();
    for (members, corner) in groups.iter().zip(corners) {
        members.iter().for_each(|&state| centres[state] = centres[state] + corner);
    }

    // States without neighbours go below, each in a place that no later one has a say in.
    let loners: Vec<usize> =
        (0..sizes.len()).filter(|&state| neighbours[state].is_empty()).collect();
    let top = if groups.is_empty() { 0.0 } else { bounds.height + PIECE_GAP };
    let loner_sizes: Vec<Point> = loners.iter().map(|&state| sizes[state]).collect();
    let width = |depth: f64| bounds.width.max(PANEL.x * 0.8).max((top + depth) * 1.6);
    for (&state, corner) in loners.iter().zip(shelve(&loner_sizes, GAP.x, width).0) {
        centres[state] = corner + sizes[state] * 0.5 + point(0.0, top);
    }

    let origin = centres[first_root.unwrap_or(0)];
    centres.into_iter().map(|centre| (centre - origin).rounded()).collect()
}

/// The connected sets of two or more states, each sorted.
fn connected_groups(neighbours: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; neighbours.len()];
    let mut groups = Vec::new();
    for first in 0..neighbours.len() {
        let (mut members, mut pending) = (Vec::new(), vec![first]);
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut seen[state], true) {
                members.push(state);
                pending.extend(&neighbours[state]);
            }
        }
        if members.len() > 1 {
            members.sort_unstable();
            groups.push(members);
        }
    }
    groups
}

/// The top left corner of each box, and the bounds of all. A shelf's width may depend on its depth.
fn shelve(boxes: &[Point], gap: f64, width_at: impl Fn(f64) -> f64) -> (Vec<Point>, Rect) {
    let (mut next, mut bounds) = (Point::default(), Rect::default());
    let mut corners = Vec::new();
    for size in boxes {
        if next.x > 0.0 && next.x + size.x > width_at(next.y) {
            next = point(0.0, bounds.height + gap);
        }
        corners.push(next);
        bounds.width = bounds.width.max(next.x + size.x);
        bounds.height = bounds.height.max(next.y + size.y);
        next.x += size.x + gap;
    }
    (corners, bounds)
}
