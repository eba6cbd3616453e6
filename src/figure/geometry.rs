//! Vectors, rectangles and cubic curves.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::{Add, Mul, Sub};

/// In CSS pixels at full size, with y growing downward.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// The zero vector points to the right.
    pub fn unit(self) -> Self {
        let length = self.length();
        if length < 1e-9 { point(1.0, 0.0) } else { self * (1.0 / length) }
    }

    /// A quarter turn to the left, as seen on the screen.
    pub fn left(self) -> Self {
        point(self.y, -self.x)
    }

    pub fn toward(self, other: Self, fraction: f64) -> Self {
        self + (other - self) * fraction
    }

    pub fn rounded(self) -> Self {
        // Adding zero turns -0 into 0.
        point(self.x.round() + 0.0, self.y.round() + 0.0)
    }
}

/// Whether two segments cross. Sharing an end is no crossing.
pub fn segments_cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    (b - a).cross(c - a) * (b - a).cross(d - a) < -1e-6
        && (d - c).cross(a - c) * (d - c).cross(b - c) < -1e-6
}

/// The first of the items that cost least.
pub fn cheapest<T>(items: impl Iterator<Item = T>, cost: impl Fn(&T) -> f64) -> Option<T> {
    items.map(|item| (cost(&item), item)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

/// Prints to a tenth of a pixel, and much faster than a float does.
pub struct Pixels(pub f64);

impl fmt::Display for Pixels {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let tenths = (self.0 * 10.0).round() as i64;
        let (sign, size) = (if tenths < 0 { "-" } else { "" }, tenths.unsigned_abs());
        match size % 10 {
            0 => write!(f, "{sign}{}", size / 10),
            tenth => write!(f, "{sign}{}.{tenth}", size / 10),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    /// The least rectangle around the points; an empty one at the origin for none.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        let (low, high) = points.fold((first, first), |(low, high), p| {
            (point(low.x.min(p.x), low.y.min(p.y)), point(high.x.max(p.x), high.y.max(p.y)))
        });
        Self { x: low.x, y: low.y, width: high.x - low.x, height: high.y - low.y }
    }

    pub fn centred(centre: Point, size: Point) -> Self {
        let corner = centre - size * 0.5;
        Self { x: corner.x, y: corner.y, width: size.x, height: size.y }
    }

    pub fn grown(self, margin: f64) -> Self {
        let (width, height) = (self.width + 2.0 * margin, self.height + 2.0 * margin);
        Self { x: self.x - margin, y: self.y - margin, width, height }
    }

    pub fn size(self) -> Point {
        point(self.width, self.height)
    }

    /// Top left and bottom right.
    pub fn corners(self) -> [Point; 2] {
        [point(self.x, self.y), point(self.x + self.width, self.y + self.height)]
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cubic(pub [Point; 4]);

impl Cubic {
    pub fn line(from: Point, to: Point) -> Self {
        Self([from, from.toward(to, 1.0 / 3.0), from.toward(to, 2.0 / 3.0), to])
    }

    pub fn at(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
        point(
            a.x * weights[0] + b.x * weights[1] + c.x * weights[2] + d.x * weights[3],
            a.y * weights[0] + b.y * weights[1] + c.y * weights[2] + d.y * weights[3],
        )
    }

    /// The part between two parameters, by blossoming.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let [a, b, c, d] = self.0;
        let blossom = |[r, s, t]: [f64; 3]| {
            let (e, f, g) = (a.toward(b, r), b.toward(c, r), c.toward(d, r));
            e.toward(f, s).toward(f.toward(g, s), t)
        };
        Self([[from; 3], [from, from, to], [from, to, to], [to; 3]].map(blossom))
    }

    /// Points about `step` apart, with both ends. An absurdly long curve gets fewer.
    pub fn samples(self, step: f64) -> impl Iterator<Item = Point> {
        let [a, b, c, d] = self.0;
        let length = a.distance(b) + b.distance(c) + c.distance(d);
        let count = ((length / step) as u32).min(400) + 1;
        let stride = 1.0 / f64::from(count);
        (0..=count).map(move |index| self.at(f64::from(index) * stride))
    }

    pub fn is_straight(&self) -> bool {
        let [a, b, c, d] = self.0;
        let along = (d - a).unit();
        along.cross(b - a).abs() < 0.01 && along.cross(c - a).abs() < 0.01
    }
}
