//! Which part of a drawing a panel shows.

use crate::figure::{Point, Rect};

const LEAST_ZOOM: f64 = 0.05;
const MOST_ZOOM: f64 = 4.0;
/// Room around a fitted drawing for the traces' badges.
pub const MARGIN: f64 = 16.0;

/// A point of the drawing is on screen at `point * zoom + offset`.
#[derive(Clone, Copy)]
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
        let [corner, far_corner] = bounds.corners();
        Self { offset: panel * 0.5 - corner.toward(far_corner, 0.5) * zoom, zoom }
    }

    pub fn to_drawing(self, screen: Point) -> Point {
        (screen - self.offset) * self.zoom.recip()
    }

    pub fn to_screen(self, point: Point) -> Point {
        point * self.zoom + self.offset
    }

    pub fn shows(self, area: Rect, panel: Point) -> bool {
        let [low, high] = area.corners().map(|corner| self.to_screen(corner));
        low.x >= 0.0 && low.y >= 0.0 && high.x <= panel.x && high.y <= panel.y
    }

    /// Zooms by `factor`, and carries what was on screen at `from` to `to`.
    pub fn moved(self, from: Point, to: Point, factor: f64) -> Self {
        let zoom = (self.zoom * factor).clamp(LEAST_ZOOM, MOST_ZOOM);
        Self { offset: to - self.to_drawing(from) * zoom, zoom }
    }
}
