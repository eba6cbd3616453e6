//! A figure with every outline and arrow in its place. Read [`Scene::new`] first: it routes the
//! edges, spreads their ends, and then fits loops, initial arrows and badges into what is left.

mod arrow;
mod free_space;
mod ports;
pub(super) mod routing;

pub use arrow::Arrow;

use super::{Figure, Point, Rect, Shape, shape::shapes_of};
use free_space::{FreeSpace, place_badges};
use routing::Router;

/// Covers the width of strokes and arrowheads.
const MARGIN: f64 = 6.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    /// One for each state.
    pub shapes: Vec<Shape>,
    /// In the order of the states and their successors.
    pub edges: Vec<Arrow>,
    /// The arrows into the initial states.
    pub entries: Vec<Arrow>,
    pub bounds: Rect,
}

impl Scene {
    /// Takes one centre for each state.
    pub fn new(figure: &Figure, centres: &[Point]) -> Self {
        let neighbours = figure.neighbours();
        let mut shapes = shapes_of(figure, &neighbours);
        shapes.iter_mut().zip(centres).for_each(|(shape, &centre)| shape.centre = centre);

        let router = Router::new(figure, &shapes, &neighbours);
        let links = figure.edges().filter(|(from, to)| from != to);
        let mut links: Vec<Arrow> = links.map(|link| router.arrow(link)).collect();
        ports::spread_ends(&mut links, &shapes);

        let mut space = FreeSpace::new(&shapes, &router.states);
        links.iter().for_each(|link| space.occupy(link));
        let entries: Vec<Arrow> = figure.initial().map(|state| space.entry(state)).collect();
        let sole_predecessor = |state: usize| match neighbours[state][..] {
            [other] if !figure.states[state].successors.contains(&other) => Some(other),
            _ => None,
        };
        let mut links = links.into_iter();
        let arrow = |(from, to): (usize, usize)| {
            if from == to {
                Some(space.self_loop(from, sole_predecessor(from)))
            } else {
                links.next()
            }
        };
        let edges: Vec<Arrow> = figure.edges().filter_map(arrow).collect();

        place_badges(&mut shapes, edges.iter().chain(&entries));
        let outlines = shapes.iter().flat_map(|shape| shape.bounds().corners());
        let arrows = edges.iter().chain(&entries).flat_map(|edge| edge.samples(20.0));
        let bounds = Rect::around(outlines.chain(arrows)).grown(MARGIN);
        Self { shapes, edges, entries, bounds }
    }

    /// Moves states together, and mends only their own arrows: quick enough for every frame of a drag.
    pub fn shift(&mut self, figure: &Figure, moves: &[(usize, Point)]) {
        let mut shifts = vec![None; self.shapes.len()];
        for &(state, to) in moves {
            shifts[state] = Some(to - std::mem::replace(&mut self.shapes[state].centre, to));
        }
        let neighbours = figure.neighbours();
        let router = Router::new(figure, &self.shapes, &neighbours);
        for edge in self.edges.iter_mut().chain(&mut self.entries) {
            match (shifts[edge.from], shifts[edge.to]) {
                (None, None) => {}
                (Some(shift), Some(_)) => edge.translate(shift),
                _ => *edge = router.arrow((edge.from, edge.to)),
            }
        }
    }
}
