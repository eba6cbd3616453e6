//! Sets the connected components of a figure side by side, on shelves.

use super::measures::{GAP, PANEL, bounds_of, fit};
use super::{choice::cached_layout, subgraph::Subgraph};
use crate::base::{Order, set_of};
use crate::figure::{Figure, Point, Rect, data::depth_first, point};

/// Leaves room for the loops and initial arrows of two components.
const COMPONENT_GAP: f64 = 64.0;

/// The layout without regard to pins, except that a fully pinned component needs no search.
/// The first initial state is at the origin.
pub fn pack(
    figure: &Figure,
    neighbours: &[Vec<usize>],
    sizes: &[Point],
    pins: &[Option<Point>],
    panel: Point,
) -> Vec<Point> {
    let mut centres = vec![Point::default(); sizes.len()];
    let mut groups = connected_groups(neighbours);
    groups.order_by_key(|members| !members.iter().any(|&state| figure.states[state].initial));
    let mut boxes = Vec::new();
    let mut first_root = None;
    let linked_count: usize = groups.iter().map(Vec::len).sum();
    for members in &groups {
        let graph = Subgraph::new(figure, sizes, members, panel);
        let pinned: Option<Vec<Point>> = members.iter().map(|&state| pins[state]).collect();
        let share = members.len() as f64 / linked_count as f64;
        let layout = pinned.unwrap_or_else(|| cached_layout(&graph, share));
        let [corner, far_corner] = bounds_of(&layout, &graph.sizes).corners();
        members.iter().zip(layout).for_each(|(&state, at)| centres[state] = at - corner);
        boxes.push(far_corner - corner);
        first_root.get_or_insert(members[graph.roots[0]]);
    }

    let area: f64 =
        boxes.iter().map(|size| (size.x + COMPONENT_GAP) * (size.y + COMPONENT_GAP)).sum();
    let options = (0..12).map(|step| {
        let width = area.sqrt()
            * (panel.x / panel.y / (PANEL.x / PANEL.y)).sqrt()
            * (0.6 + 0.15 * f64::from(step));
        shelve(&boxes, COMPONENT_GAP, |_| width)
    });
    let (corners, bounds) =
        options.max_by(|a, b| fit(a.1, panel).total_cmp(&fit(b.1, panel))).unwrap_or_default();
    for (members, corner) in groups.iter().zip(corners) {
        members.iter().for_each(|&state| centres[state] = centres[state] + corner);
    }

    // States without neighbours go below, where adding another moves none of them.
    let isolated: Vec<usize> =
        (0..sizes.len()).filter(|&state| neighbours[state].is_empty()).collect();
    let top = if groups.is_empty() { 0.0 } else { bounds.height + COMPONENT_GAP };
    let isolated_sizes: Vec<Point> = isolated.iter().map(|&state| sizes[state]).collect();
    let width = |depth: f64| bounds.width.max(panel.x * 0.8).max((top + depth) * 1.6);
    for (&state, corner) in isolated.iter().zip(shelve(&isolated_sizes, GAP.x, width).0) {
        centres[state] = corner + sizes[state] * 0.5 + point(0.0, top);
    }

    let origin = centres[first_root.unwrap_or(0)];
    centres.into_iter().map(|centre| (centre - origin).rounded()).collect()
}

/// The connected sets of two or more states, each sorted.
fn connected_groups(neighbours: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; neighbours.len()];
    let group = |first| set_of(depth_first(first, &mut seen, |state| &neighbours[state]));
    (0..neighbours.len()).map(group).filter(|members| members.len() > 1).collect()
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
