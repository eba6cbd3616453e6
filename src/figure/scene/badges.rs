//! Places on a state's rim where a badge hides no arrow.

use super::Arrow;
use crate::figure::{Point, Shape, point};
use std::f64::consts::FRAC_1_SQRT_2;

/// A badge this far from an arrow's tip leaves its head clear.
const CLEARANCE: f64 = 19.0;
const HEAD_ROOM: f64 = 6.0;
/// How far a badge's centre lies outside the rim.
const OVERHANG: f64 = 3.0;

/// Sets the two freest corners of each state, and prefers them in reading order.
pub fn place_badges<'a>(shapes: &mut [Shape], edges: impl Iterator<Item = &'a Arrow>) {
    // Each end of an arrow, with how much closer to it a badge may come.
    let mut ends = vec![Vec::new(); shapes.len()];
    for edge in edges {
        ends[edge.to].push((edge.tip, 0.0));
        ends[edge.from].push((edge.start(), HEAD_ROOM));
    }
    for (shape, ends) in shapes.iter_mut().zip(ends) {
        let inset = shape.corner_radius * (1.0 - FRAC_1_SQRT_2) - OVERHANG;
        let (x, y) = (shape.width / 2.0 - inset, shape.height / 2.0 - inset);
        let mut corners = [point(-x, -y), point(x, -y), point(-x, y), point(x, y)];
        let room = |corner: &Point| {
            let gaps = ends.iter().map(|(end, slack)| end.distance(shape.centre + *corner) + slack);
            gaps.fold(CLEARANCE, f64::min)
        };
        corners.sort_by(|a, b| room(b).total_cmp(&room(a)));
        shape.badges = [corners[0], corners[1]];
    }
}
