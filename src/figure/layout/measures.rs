//! The sizes and distances that all layouts share.

use crate::figure::{Point, Rect, point};

/// The room that a figure usually gets on the page.
pub const PANEL: Point = point(480.0, 400.0);
/// Between neighbouring states: room for an arrow, or for a loop.
pub const GAP: Point = point(46.0, 42.0);

/// By how much a drawing must be scaled to fit a panel.
pub fn fit(bounds: Rect, panel: Point) -> f64 {
    (panel.x / bounds.width).min(panel.y / bounds.height)
}

pub fn bounds_of(centres: &[Point], sizes: &[Point]) -> Rect {
    let areas = centres.iter().zip(sizes).map(|(&at, &size)| Rect::centred(at, size));
    Rect::around(areas.flat_map(Rect::corners))
}

/// The size that a state and its gap take on average.
pub fn mean_pitch(sizes: &[Point]) -> Point {
    sizes.iter().fold(Point::default(), |sum, &size| sum + size) * (1.0 / sizes.len() as f64) + GAP
}

/// Whether a straight edge would have to go around a state, which is taken for an ellipse.
pub fn is_in_the_way([from, to]: [Point; 2], centre: Point, size: Point) -> bool {
    let radii = size * 0.55 + point(7.0, 7.0);
    let squeeze = |at: Point| point((at.x - centre.x) / radii.x, (at.y - centre.y) / radii.y);
    let (start, step) = (squeeze(from), squeeze(to) - squeeze(from));
    let (along, squared_length) = (-start.dot(step), step.dot(step));
    along > 0.0 && along < squared_length && start.cross(step).powi(2) < squared_length
}
