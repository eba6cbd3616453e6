//! Where the states go.
//!
//! No one method suits trees, rings, meshes and tangles alike. So each connected piece is laid out
//! in several ways, each is drawn, and the drawing that reads best in a panel wins. All that is done
//! as if nothing were pinned, and the pins are applied last: so a pin moves no state but its own.

mod anneal;
mod choice;
mod grid;
mod layers;
mod memory;
mod packing;
mod piece;
mod pins;
mod rings;
mod stress;

use super::{Figure, Point, Rect, Shape, geometry::point, shape::shapes_of};

/// The room that a figure usually gets on the page.
const PANEL: Point = point(480.0, 400.0);
/// Between neighbouring states: room for an arrow, or for a loop.
const GAP: Point = point(46.0, 42.0);

/// The centre of each state. Those that are not pinned get whole numbers.
pub fn layout(figure: &Figure) -> Vec<Point> {
    let neighbours = figure.neighbours();
    let sizes: Vec<Point> = shapes_of(figure, &neighbours).iter().map(Shape::size).collect();
    let pins = pins::in_pixels(figure, &sizes);
    if let Some(centres) = pins.iter().copied().collect() {
        return centres;
    }
    let automatic = packing::pack(figure, &neighbours, &sizes, &pins);
    pins::apply(&pins, &automatic, &neighbours, &sizes)
}

/// By how much a drawing must be scaled to fit a panel.
fn fit(bounds: Rect) -> f64 {
    (PANEL.x / bounds.width).min(PANEL.y / bounds.height)
}

fn bounds_of(centres: &[Point], sizes: &[Point]) -> Rect {
    Rect::around(
        centres.iter().zip(sizes).flat_map(|(&at, &size)| Rect::centred(at, size).corners()),
    )
}

/// The size that a state and its gap take on average.
fn mean_pitch(sizes: &[Point]) -> Point {
    sizes.iter().fold(Point::default(), |sum, &size| sum + size) * (1.0 / sizes.len() as f64) + GAP
}

/// Whether a straight edge would have to go around a state, which is taken for an ellipse.
fn is_in_the_way([from, to]: [Point; 2], centre: Point, size: Point) -> bool {
    let radii = size * 0.55 + point(7.0, 7.0);
    let squeeze = |at: Point| point((at.x - centre.x) / radii.x, (at.y - centre.y) / radii.y);
    let (start, step) = (squeeze(from), squeeze(to) - squeeze(from));
    let (along, squared_length) = (-start.dot(step), step.dot(step));
    along > 0.0 && along < squared_length && start.cross(step).powi(2) < squared_length
}
