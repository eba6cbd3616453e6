//! A figure with every outline and arrow in its place.

use super::{
    Edge, Figure, Point, Rect, Shape,
    badges::place_badges,
    free_space::FreeSpace,
    nearby::Nearby,
    ports::spread_ends,
    routing::{ARCH_CLEARANCE, Router},
    shape::shapes_of,
};

/// Covers the width of strokes and arrowheads.
const MARGIN: f64 = 6.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    /// One for each state.
    pub shapes: Vec<Shape>,
    /// In the order of the states and their successors.
    pub edges: Vec<Edge>,
    /// The arrows into the initial states.
    pub entries: Vec<Edge>,
    pub bounds: Rect,
}

impl Scene {
    /// Takes one centre for each state.
    pub fn new(figure: &Figure, centres: &[Point]) -> Self {
        let neighbours = figure.neighbours();
        let mut shapes = shapes_of(figure, &neighbours);
        shapes.iter_mut().zip(centres).for_each(|(shape, &centre)| shape.centre = centre);
        let states = obstacles(&shapes);

        let router = Router::new(&shapes, &neighbours, &states);
        let route = |(from, to): (usize, usize)| {
            router.edge(from, to, figure.states[to].successors.contains(&from))
        };
        let mut links: Vec<Edge> =
            figure.edges().filter(|(from, to)| from != to).map(route).collect();

        spread_ends(&mut links, &shapes);

        let mut space = FreeSpace::new(&shapes, &states);
        links.iter().for_each(|link| space.occupy(link));
        let entries: Vec<Edge> = figure.initial().map(|state| space.entry(state)).collect();
        let sole_predecessor = |state: usize| match neighbours[state][..] {
            [other] if !figure.states[state].successors.contains(&other) => Some(other),
            _ => None,
        };
        let mut links = links.into_iter();
        let edges: Vec<Edge> = (figure.edges())
            .filter_map(|(from, to)| {
                if from == to {
                    Some(space.self_loop(from, sole_predecessor(from)))
                } else {
                    links.next()
                }
            })
            .collect();

        place_badges(&mut shapes, edges.iter().chain(&entries));
        let outlines = shapes.iter().flat_map(|shape| shape.bounds().corners());
        let arrows = edges.iter().chain(&entries).flat_map(|edge| edge.samples(20.0));
        let bounds = Rect::around(outlines.chain(arrows)).grown(MARGIN);
        Self { shapes, edges, entries, bounds }
    }

    /// Moves states together, and mends only their own arrows: quick enough for every frame of a drag.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
    pub fn shift(&mut self, figure: &Figure, moves: &[(usize, Point)]) {
        let mut shifts = vec![None; self.shapes.len()];
        for &(state, to) in moves {
            shifts[state] = Some(to - std::mem::replace(&mut self.shapes[state].centre, to));
        }
        let (neighbours, states) = (figure.neighbours(), obstacles(&self.shapes));
        let router = Router::new(&self.shapes, &neighbours, &states);
        for edge in self.edges.iter_mut().chain(&mut self.entries) {
            let (from, to) = (edge.from, edge.to);
            match (shifts[from], shifts[to]) {
                (None, None) => {}
                (Some(shift), Some(_)) => edge.translate(shift),
                _ => *edge = router.edge(from, to, figure.states[to].successors.contains(&from)),
            }
        }
    }
}

fn obstacles(shapes: &[Shape]) -> Nearby<usize> {
    let mut states = Nearby::new(shapes.len());
    for (state, shape) in shapes.iter().enumerate() {
        states.insert_over(shape.bounds().grown(ARCH_CLEARANCE), state);
    }
    states
}
