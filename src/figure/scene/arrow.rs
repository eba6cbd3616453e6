//! An arrow: a line and its head.

use crate::figure::geometry::{Cubic, Pixels};
use crate::figure::{Point, Shape};
use std::fmt::Write;

const HEAD_LENGTH: f64 = 10.0;
const HEAD_HALF_WIDTH: f64 = 4.4;
/// How far behind the tip the line stops: inside the head, so that no gap shows.
const LINE_SETBACK: f64 = 7.5;

#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    /// Never empty. From the rim to the arrowhead.
    pub curves: Vec<Cubic>,
    pub tip: Point,
}

/// A parameter between `inside` and `outside` at which the curve leaves a region.
fn boundary(curve: &Cubic, inside: f64, outside: f64, holds: impl Fn(Point) -> bool) -> f64 {
    let (mut inside, mut outside) = (inside, outside);
    for _ in 0..16 {
        let middle = (inside + outside) / 2.0;
        if holds(curve.at(middle)) { inside = middle } else { outside = middle }
    }
    outside
}

impl Arrow {
    pub fn translate(&mut self, by: Point) {
        let points = self.curves.iter_mut().flat_map(|curve| &mut curve.0);
        points.chain([&mut self.tip]).for_each(|at| *at = *at + by);
    }

    pub fn straight(from: usize, to: usize, start: Point, tip: Point) -> Self {
        let end = tip - (tip - start).unit() * LINE_SETBACK;
        let start = if start.distance(tip) < LINE_SETBACK { end } else { start };
        Self { from, to, curves: vec![Cubic::line(start, end)], tip }
    }

    /// The arrow along curves that already begin and end on the rims.
    pub fn along(from: usize, to: usize, mut curves: Vec<Cubic>) -> Self {
        let last = curves.len() - 1;
        let tip = curves[last].0[3];
        let end = boundary(&curves[last], 1.0, 0.0, |at| at.distance(tip) < LINE_SETBACK);
        curves[last] = curves[last].part(0.0, end);
        Self { from, to, curves, tip }
    }

    /// The arrow along curves that run from centre to centre.
    pub fn clipped(from: usize, to: usize, mut curves: Vec<Cubic>, shapes: &[Shape]) -> Self {
        let last = curves.len() - 1;
        // A lone curve may come back close to where it began, so each end keeps to its own part.
        let outermost = |curve: &Cubic, shape: &Shape, candidates: [f64; 3]| {
            candidates.into_iter().find(|&t| shape.distance(curve.at(t)) > 0.0).unwrap_or(0.5)
        };
        let outside = outermost(&curves[0], &shapes[from], [0.5, 0.75, 1.0]);
        let start = boundary(&curves[0], 0.0, outside, |at| shapes[from].distance(at) < 0.0);
        curves[0] = curves[0].part(start, 1.0);
        let outside = outermost(&curves[last], &shapes[to], [0.5, 0.25, 0.0]);
        let end = boundary(&curves[last], 1.0, outside, |at| shapes[to].distance(at) < 0.0);
        curves[last] = curves[last].part(0.0, end);
        Self::along(from, to, curves)
    }

    /// For small moves: each end takes its control point along.
    pub fn move_ends(&mut self, start: Point, tip: Point) {
        if self.is_straight() {
            *self = Self::straight(self.from, self.to, start, tip);
            return;
        }
        let (start_shift, tip_shift, last) =
            (start - self.start(), tip - self.tip, self.curves.len() - 1);
        self.curves[0].0[..2].iter_mut().for_each(|at| *at = *at + start_shift);
        self.curves[last].0[2..].iter_mut().for_each(|at| *at = *at + tip_shift);
        self.tip = tip;
    }

    pub fn is_straight(&self) -> bool {
        matches!(self.curves[..], [curve] if curve.is_straight())
    }

    pub fn start(&self) -> Point {
        self.curves[0].0[0]
    }

    /// Points along the whole arrow, about `step` apart.
    pub fn samples(&self, step: f64) -> impl Iterator<Item = Point> {
        self.curves.iter().flat_map(move |curve| curve.samples(step)).chain([self.tip])
    }

    /// SVG path data, stopping at the arrowhead.
    pub fn line(&self) -> String {
        let mut path = String::new();
        write_command(&mut path, 'M', &[self.start()]);
        for curve in &self.curves {
            match curve.is_straight() {
                true => write_command(&mut path, 'L', &curve.0[3..]),
                false => write_command(&mut path, 'C', &curve.0[1..]),
            }
        }
        path
    }

    /// Closed SVG path data of the arrowhead.
    pub fn head(&self) -> String {
        let notch = self.curves[self.curves.len() - 1].0[3];
        let direction = (self.tip - notch).unit();
        let (base, wing) = (self.tip - direction * HEAD_LENGTH, direction.left() * HEAD_HALF_WIDTH);
        let mut path = String::new();
        write_command(&mut path, 'M', &[self.tip]);
        write_command(&mut path, 'L', &[base + wing, base + direction * 1.8, base - wing]);
        path + "Z"
    }

    /// SVG path data from centre to centre along the edge, for a moving token.
    pub fn glide(&self, shapes: &[Shape]) -> String {
        let mut path = String::new();
        write_command(&mut path, 'M', &[shapes[self.from].centre]);
        path += &self.line().replacen('M', "L", 1);
        write_command(&mut path, 'L', &[self.tip, shapes[self.to].centre]);
        path
    }
}

fn write_command(path: &mut String, command: char, points: &[Point]) {
    for (index, at) in points.iter().enumerate() {
        let separator = if index == 0 { command } else { ' ' };
        let _ = write!(path, "{separator}{},{}", Pixels(at.x), Pixels(at.y));
    }
}
