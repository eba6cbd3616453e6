//! How far a figure must spread when its states have grown.

use crate::figure::{Figure, Point, point, shape::sizes_of};

/// Between two rims: room for an arrowhead, and for a whole arrow.
const LEAST_GAP: f64 = 12.0;
const RESTORED_GAP: f64 = 30.0;

/// A factor for each axis. States that were already cramped `before` are the user's own business.
pub fn stretch_needed(before: &Figure, after: &Figure, centres: &[Point]) -> Point {
    let [before, after] = [before, after].map(|figure| sizes_of(figure, &figure.neighbours()));
    let mut stretch = point(1.0, 1.0);
    for (a, b) in (0..centres.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let apart = centres[a] - centres[b];
        let factors = |sizes: &[Point], gap: f64| {
            let needed = (sizes[a] + sizes[b]) * 0.5 + point(gap, gap);
            point(needed.x / apart.x.abs(), needed.y / apart.y.abs())
        };
        let is_cramped = |factors: Point| factors.x.min(factors.y) > 1.0;
        if is_cramped(factors(&after, LEAST_GAP)) && !is_cramped(factors(&before, LEAST_GAP)) {
            match factors(&after, RESTORED_GAP) {
                Point { x, y } if x <= y => stretch.x = stretch.x.max(x),
                Point { y, .. } => stretch.y = stretch.y.max(y),
            }
        }
    }
    stretch
}
