//! Which part of a drawing a panel shows.

use crate::figure::{Point, Rect};

const LEAST_ZOOM: f64 = 0.05;
const MOST_ZOOM: f64 = 4.0;
/// Room around a fitted drawing for the traces' badges.
const MARGIN: f64 = 16.0;

/// A point of the drawing is on screen at `point * zoom + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub offset: Point,
    pub zoom: f64,
}

impl Viewport {
    /// Centres `bounds` in a panel of the given size, no larger than `most_zoom`.
    pub fn fitting(bounds: &Rect, panel: Point, most_zoom: f64) -> Self {
        let room = |panel: f64, drawing: f64| (panel - 2.0 * MARGIN) / drawing.max(1.0);
        let zoom = room(panel.x, bounds.width).min(room(panel.y, bounds.height));
        let zoom = zoom.clamp(LEAST_ZOOM, most_zoom);
        let centred = |panel: f64, start: f64, size: f64| panel / 2.0 - (start + size / 2.0) * zoom;
        let x = centred(panel.x, bounds.x, bounds.width);
        Self { offset: Point { x, y: centred(panel.y, bounds.y, bounds.height) }, zoom }
    }

    pub fn to_drawing(self, screen: Point) -> Point {
        Point {
            x: (screen.x - self.offset.x) / self.zoom,
            y: (screen.y - self.offset.y) / self.zoom,
        }
    }

    pub fn to_screen(self, point: Point) -> Point {
        Point { x: point.x * self.zoom + self.offset.x, y: point.y * self.zoom + self.offset.y }
    }

    pub fn shows(self, point: Point, panel: Point) -> bool {
        let Point { x, y } = self.to_screen(point);
        (0.0..=panel.x).contains(&x) && (0.0..=panel.y).contains(&y)
    }

    /// Zooms by `factor`, and carries what was on screen at `from` to `to`.
    pub fn moved(self, from: Point, to: Point, factor: f64) -> Self {
        let held = self.to_drawing(from);
        let zoom = (self.zoom * factor).clamp(LEAST_ZOOM, MOST_ZOOM);
        Self { offset: Point { x: to.x - held.x * zoom, y: to.y - held.y * zoom }, zoom }
    }
}
