//! The overall shape of a graph: points whose distances follow those along its edges, found by
//! stochastic gradient descent on the stress (Zheng, Pawar and Goodman). It unfolds meshes well.

use super::anneal::Xorshift;
use super::subgraph::{Subgraph, distances};
use crate::figure::{Point, point};

const ROUNDS: i32 = 14;

/// Neighbours come out about 1 apart, with the edges as level and upright as they can be.
pub fn unfold(graph: &Subgraph) -> Vec<Point> {
    let count = graph.state_count();
    let mut random = Xorshift::SEEDED;
    let mut pairs = Vec::new();
    for a in 0..count {
        let from_a = distances(count, &[a], |state| &graph.neighbours[state]);
        pairs.extend((0..a).map(|b| (a as u32, b as u32, from_a[b] as f32)));
    }
    for index in 1..pairs.len() {
        pairs.swap(index, random.below(index + 1));
    }
    let mut points: Vec<Point> =
        (0..count).map(|_| point(random.fraction(), random.fraction())).collect();
    let diameter = f64::from(pairs.iter().map(|pair| pair.2).fold(1.0, f32::max));
    let mut rate = diameter * diameter;
    let cooling = (0.05 / rate).powf(1.0 / f64::from(ROUNDS));
    for _ in 0..=ROUNDS {
        for &(a, b, distance) in &pairs {
            let (a, b, distance) = (a as usize, b as usize, f64::from(distance));
            let apart = points[a] - points[b];
            let excess = 1.0 - distance / apart.length().max(1e-6);
            let step = apart * ((rate / (distance * distance)).min(1.0) * excess / 2.0);
            (points[a], points[b]) = (points[a] - step, points[b] + step);
        }
        rate *= cooling;
    }
    square_up(graph, points)
}

/// Angles are averaged four times over, so that a quarter turn makes no difference.
fn square_up(graph: &Subgraph, points: Vec<Point>) -> Vec<Point> {
    let doubled = |p: Point| point(p.x * p.x - p.y * p.y, 2.0 * p.x * p.y);
    let directions =
        graph.links.iter().map(|&[a, b]| doubled(doubled((points[a] - points[b]).unit())));
    let mean = directions.fold(Point::default(), |sum, direction| sum + direction);
    let (sine, cosine) = (mean.y.atan2(mean.x) / 4.0).sin_cos();
    let axis = point(cosine, sine);
    points.into_iter().map(|at| point(axis.dot(at), axis.cross(at))).collect()
}
