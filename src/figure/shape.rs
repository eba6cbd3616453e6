//! The outline of a state: a circle where its text fits in one, and otherwise a rounded box.
//! The states of a figure take one kind and size where they can, as they would in print.

use super::geometry::{Rect, point};
use super::text::{self, LINE_SPACING, TextLine};
use super::{Figure, Point};
use crate::base::Order;

const LEAST_DIAMETER: f64 = 48.0;
const MOST_DIAMETER: f64 = 64.0;
const BOX_CORNER_RADIUS: f64 = 14.0;
/// How much wider than the middling box the others may be made to match.
const BOX_SLACK: f64 = 20.0;

/// A rounded rectangle. A circle is one whose corners meet.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub centre: Point,
    pub width: f64,
    pub height: f64,
    pub corner_radius: f64,
    pub lines: Vec<TextLine>,
    pub reachable: bool,
    /// Two places on the rim that are free for badges, from the centre.
    pub badges: [Point; 2],
}

/// The least circle and the least box that hold a state's text.
#[derive(Clone, Copy)]
struct TextBounds {
    diameter: f64,
    size: Point,
}

impl TextBounds {
    fn of(lines: &[TextLine]) -> Self {
        let (mut size, mut radius) = (Point::default(), 0.0_f64);
        for line in lines {
            let width = line.width();
            let farthest = (line.size * 0.68 - line.dy).max(line.dy + line.size * 0.12);
            radius = radius.max(point(width / 2.0, farthest).length());
            size = point(size.x.max(width), size.y + line.size * LINE_SPACING);
        }
        let round_up = |length: f64| ((length / 4.0).ceil() * 4.0).max(LEAST_DIAMETER);
        Self {
            diameter: round_up(2.0 * radius + 5.0),
            size: point(round_up(size.x + 16.0), round_up(size.y + 12.0)),
        }
    }

    /// What all states get at the least. Where many need a box, the diameter rules circles out.
    fn shared(all: &[Self]) -> Self {
        let diameters = || all.iter().map(|needs| needs.diameter).filter(|&d| d <= MOST_DIAMETER);
        if diameters().count() * 4 >= all.len() * 3 {
            let diameter = diameters().fold(LEAST_DIAMETER, f64::max);
            return Self { diameter, size: point(diameter, LEAST_DIAMETER) };
        }
        let mut widths: Vec<f64> = all.iter().map(|needs| needs.size.x).collect();
        widths.order_by(f64::total_cmp);
        let limit = widths[widths.len() / 2] + BOX_SLACK;
        let width = widths.into_iter().filter(|&width| width <= limit).fold(0.0, f64::max);
        Self { diameter: f64::INFINITY, size: point(width, LEAST_DIAMETER) }
    }
}

/// The shapes of all states, at the origin. States without neighbours have no say in the size of
/// the others, so that adding one disturbs nothing.
pub(super) fn shapes_of(figure: &Figure, neighbours: &[Vec<usize>]) -> Vec<Shape> {
    let texts: Vec<Vec<TextLine>> = figure.states.iter().map(text::lines_of).collect();
    let needs: Vec<TextBounds> = texts.iter().map(|lines| TextBounds::of(lines)).collect();
    let linked = needs.iter().zip(neighbours).filter(|(_, neighbours)| !neighbours.is_empty());
    let shared = TextBounds::shared(&linked.map(|(&needs, _)| needs).collect::<Vec<_>>());
    let shape = |((lines, own), reachable): ((Vec<TextLine>, TextBounds), bool)| {
        let (width, height, corner_radius) = match own.diameter.max(shared.diameter) {
            diameter if diameter <= MOST_DIAMETER => (diameter, diameter, diameter / 2.0),
            _ => (own.size.x.max(shared.size.x), own.size.y.max(shared.size.y), BOX_CORNER_RADIUS),
        };
        let (centre, badges) = Default::default();
        Shape { centre, width, height, corner_radius, lines, reachable, badges }
    };
    texts.into_iter().zip(needs).zip(figure.reachable()).map(shape).collect()
}

/// The width and height of each state.
pub(super) fn sizes_of(figure: &Figure, neighbours: &[Vec<usize>]) -> Vec<Point> {
    shapes_of(figure, neighbours).iter().map(Shape::size).collect()
}

impl Shape {
    pub(super) fn size(&self) -> Point {
        point(self.width, self.height)
    }

    pub fn bounds(&self) -> Rect {
        Rect::centred(self.centre, self.size())
    }

    pub(super) fn is_circle(&self) -> bool {
        self.width.max(self.height) <= 2.0 * self.corner_radius
    }

    /// How far a point lies beyond the centres of the corners, along each axis.
    fn overhang(&self, at: Point) -> Point {
        point(
            (at.x - self.centre.x).abs() - self.width / 2.0 + self.corner_radius,
            (at.y - self.centre.y).abs() - self.height / 2.0 + self.corner_radius,
        )
    }

    /// To the rim; negative inside.
    pub fn distance(&self, to: Point) -> f64 {
        let Point { x, y } = self.overhang(to);
        let to_core = if x > 0.0 && y > 0.0 { (x * x + y * y).sqrt() } else { x.max(y) };
        to_core - self.corner_radius
    }

    /// Where the ray from the centre through `target` crosses the rim.
    pub fn rim_toward(&self, target: Point) -> Point {
        let direction = (target - self.centre).unit();
        let mirrored = point(direction.x.abs(), direction.y.abs());
        let mut reach = (self.width / 2.0 / mirrored.x).min(self.height / 2.0 / mirrored.y);
        let corner = self.size() * 0.5 - point(self.corner_radius, self.corner_radius);
        if mirrored.x * reach > corner.x && mirrored.y * reach > corner.y {
            let half_chord = self.corner_radius.powi(2) - mirrored.cross(corner).powi(2);
            reach = mirrored.dot(corner) + half_chord.max(0.0).sqrt();
        }
        self.centre + direction * reach
    }

    /// The point of the rim that lies farthest in a direction; the middle one, along a side.
    pub(super) fn rim_facing(&self, direction: Point) -> Point {
        let side = |part: f64, size: f64| match part.abs() < 1e-6 {
            true => 0.0,
            false => (size / 2.0 - self.corner_radius).copysign(part),
        };
        let corner = point(side(direction.x, self.width), side(direction.y, self.height));
        self.centre + corner + direction * self.corner_radius
    }
}
