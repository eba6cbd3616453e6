//! Loops, initial arrows and badges. Each takes the side of its state where it is least in the way.

use super::Arrow;
use crate::base::Order;
use crate::figure::{Point, Rect, Shape, geometry::Cubic, point, spatial_hash::SpatialHash};
use std::f64::consts::FRAC_1_SQRT_2 as DIAGONAL;

const ENTRY_LENGTH: f64 = 30.0;
/// What is farther than this from the middle of a loop or an initial arrow does not disturb it.
const REACH: f64 = 32.0;

const UP: Point = point(0.0, -1.0);
const DOWN: Point = point(0.0, 1.0);
const LEFT: Point = point(-1.0, 0.0);
const RIGHT: Point = point(1.0, 0.0);
const DIAGONALS: [Point; 4] = [
    point(DIAGONAL, -DIAGONAL),
    point(-DIAGONAL, -DIAGONAL),
    point(-DIAGONAL, DIAGONAL),
    point(DIAGONAL, DIAGONAL),
];

pub(super) struct FreeSpace<'a> {
    shapes: &'a [Shape],
    states: &'a SpatialHash<usize>,
    /// Points along the arrows drawn so far.
    arrow_points: SpatialHash<Point>,
}

impl<'a> FreeSpace<'a> {
    /// `states` has each state over at least its bounds.
    pub fn new(shapes: &'a [Shape], states: &'a SpatialHash<usize>) -> Self {
        Self { shapes, states, arrow_points: SpatialHash::new(shapes.len()) }
    }

    pub fn occupy(&mut self, edge: &Arrow) {
        edge.samples(12.0).for_each(|at| self.arrow_points.insert_at(at, at));
    }

    pub fn entry(&mut self, state: usize) -> Arrow {
        let direction = self.freest(state, [LEFT, UP, DOWN, RIGHT]);
        let tip = self.shapes[state].rim_facing(direction);
        let entry = Arrow::straight(state, state, tip + direction * ENTRY_LENGTH, tip);
        self.occupy(&entry);
        entry
    }

    /// At the end of a branch, the loop goes on in the direction of the edge from `predecessor`.
    pub fn self_loop(&mut self, state: usize, predecessor: Option<usize>) -> Arrow {
        let shape = &self.shapes[state];
        let mut sides = [UP, RIGHT, DOWN, LEFT];
        if let Some(predecessor) = predecessor {
            let arrival = shape.centre - self.shapes[predecessor].centre;
            // Figures mostly run from left to right, so that direction counts for more.
            let onward =
                point(if arrival.x > 0.0 { arrival.x * 2.5 } else { arrival.x }, arrival.y);
            sides.order_by(|a, b| b.dot(onward).total_cmp(&a.dot(onward)));
        }
        let out = self.freest(state, sides);
        let (root, side) = (shape.rim_facing(out), out.left());
        let (start, tip) =
            (shape.rim_toward(root + side * 9.0), shape.rim_toward(root - side * 9.0));
        let crown = root + out * 38.0;
        let curve = Cubic([start, crown + side * 27.0, crown - side * 27.0, tip]);
        let edge = Arrow::along(state, state, vec![curve]);
        self.occupy(&edge);
        edge
    }

    /// The sides come in order of preference, and before the corners.
    fn freest(&self, state: usize, sides: [Point; 4]) -> Point {
        let mut best = (f64::INFINITY, sides[0]);
        for (rank, direction) in sides.into_iter().chain(DIAGONALS).enumerate() {
            let penalty = rank as f64 * 0.02 + if rank < sides.len() { 0.0 } else { 0.1 };
            if penalty >= best.0 {
                break;
            }
            let middle = self.shapes[state].rim_facing(direction) + direction * 17.0;
            let cost = penalty + self.crowding(state, middle);
            if cost < best.0 {
                best = (cost, direction);
            }
        }
        best.1
    }

    fn crowding(&self, state: usize, middle: Point) -> f64 {
        let nearness = |distance: f64| (1.0 - distance / REACH).max(0.0).powi(2);
        let area = Rect::around([middle]).grown(REACH);
        let others = self.states.within(area).filter(|&other| other != state);
        let closest = others.map(|other| self.shapes[other].distance(middle)).fold(REACH, f64::min);
        let arrows = self.arrow_points.within(area).take(200);
        20.0 * nearness(closest) + arrows.map(|at| nearness(at.distance(middle))).sum::<f64>()
    }
}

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
        let inset = shape.corner_radius * (1.0 - DIAGONAL) - OVERHANG;
        let (x, y) = (shape.width / 2.0 - inset, shape.height / 2.0 - inset);
        let mut corners = [point(-x, -y), point(x, -y), point(-x, y), point(x, y)];
        let room = |corner: &Point| {
            let gaps = ends.iter().map(|(end, slack)| end.distance(shape.centre + *corner) + slack);
            gaps.fold(CLEARANCE, f64::min)
        };
        corners.order_by(|a, b| room(b).total_cmp(&room(a)));
        shape.badges = [corners[0], corners[1]];
    }
}
