//! Pinned states, and room for the others among them.

use super::measures::{GAP, is_in_the_way};
use crate::base::Order;
use crate::figure::{
    Figure, Point, Rect, cheapest, geometry::segments_cross, point, spatial_hash::SpatialHash,
};

/// Pins this close together are taken as grid units, not pixels.
const LONGEST_GRID_STEP: f64 = 8.0;
/// A pin beyond this is ignored: arithmetic out there loses whole pixels.
const FARTHEST_PIN: f64 = 1e9;
/// States closer than this count as overlapping.
const LEAST_GAP: f64 = 8.0;

/// The states of a cluster of pins at the origin. Others may be in pixels, as after a drag.
fn states_in_grid_units(pins: &[Option<Point>]) -> Vec<usize> {
    let mut pinned: Vec<(usize, Point)> =
        pins.iter().enumerate().filter_map(|(state, &pin)| Some((state, pin?))).collect();
    pinned.order_by(|a, b| a.1.length().total_cmp(&b.1.length()));
    let mut cluster: Vec<(usize, Point)> = Vec::new();
    for (state, pin) in pinned {
        let is_near = |other: Point| {
            (pin.x - other.x).abs().max((pin.y - other.y).abs()) <= LONGEST_GRID_STEP
        };
        if is_near(Point::default()) || cluster.iter().rev().any(|&(_, other)| is_near(other)) {
            cluster.push((state, pin));
        }
    }
    if cluster.iter().all(|&(_, pin)| pin == cluster[0].1) {
        return Vec::new();
    }
    cluster.into_iter().map(|(state, _)| state).collect()
}

pub fn in_pixels(figure: &Figure, sizes: &[Point]) -> Vec<Option<Point>> {
    let is_usable = |pin: &Point| pin.x.abs() <= FARTHEST_PIN && pin.y.abs() <= FARTHEST_PIN;
    let mut pins: Vec<_> = figure.states.iter().map(|s| s.position.filter(is_usable)).collect();
    let on_grid = states_in_grid_units(&pins);
    let pitch = |coordinate: fn(Point) -> f64| {
        let mut lanes: Vec<f64> =
            on_grid.iter().filter_map(|&state| pins[state].map(coordinate)).collect();
        lanes.order_by(f64::total_cmp);
        let steps = lanes.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step >= 0.5);
        let widest =
            on_grid.iter().map(|&state| coordinate(sizes[state] + GAP)).fold(0.0, f64::max);
        // Lanes that are all two or more apart need no empty ones between them.
        widest / steps.reduce(f64::min).map_or(1.0, |least| least.max(1.0))
    };
    let pitch = point(pitch(|p| p.x), pitch(|p| p.y));
    for state in on_grid {
        pins[state] = pins[state].map(|pin| point(pin.x * pitch.x, pin.y * pitch.y).rounded());
    }
    pins
}

/// An unpinned state keeps its automatic place if that is free. Where most states are pinned, the
/// automatic layout may have little to do with the figure, so the place must also suit its edges.
pub fn apply(
    pins: &[Option<Point>],
    automatic: &[Point],
    neighbours: &[Vec<usize>],
    sizes: &[Point],
) -> Vec<Point> {
    let linked = || (0..pins.len()).filter(|&state| !neighbours[state].is_empty());
    let is_mostly_pinned =
        linked().filter(|&state| pins[state].is_some()).count() * 2 > linked().count();
    let (centres, nearby) = (vec![None; pins.len()], SpatialHash::new(pins.len()));
    let mut placed = Placement { neighbours, sizes, centres, nearby };
    for (state, pin) in pins.iter().enumerate() {
        pin.iter().for_each(|&pin| placed.put(state, pin));
    }
    let mut unplaced = Vec::new();
    for state in (0..pins.len()).filter(|&state| pins[state].is_none()) {
        let at = automatic[state];
        if placed.is_free(state, at, LEAST_GAP) && (!is_mostly_pinned || placed.suits(state, at)) {
            placed.put(state, at);
        } else {
            unplaced.push(state);
        }
    }
    while !unplaced.is_empty() {
        let has_anchor = |&state: &usize| placed.placed_neighbours(state).next().is_some();
        let state = unplaced.remove(unplaced.iter().position(has_anchor).unwrap_or(0));
        let anchor = placed.placed_neighbours(state).next().filter(|_| is_mostly_pinned);
        placed.put(state, placed.free_place(state, anchor.map_or(automatic[state], |(_, at)| at)));
    }
    placed.centres.into_iter().flatten().collect()
}

struct Placement<'a> {
    neighbours: &'a [Vec<usize>],
    sizes: &'a [Point],
    centres: Vec<Option<Point>>,
    nearby: SpatialHash<(usize, Point)>,
}

impl Placement<'_> {
    fn put(&mut self, state: usize, at: Point) {
        self.centres[state] = Some(at);
        self.nearby.insert_over(Rect::centred(at, self.sizes[state]), (state, at));
    }

    fn placed_neighbours(&self, state: usize) -> impl Iterator<Item = (usize, Point)> {
        self.neighbours[state].iter().filter_map(|&other| Some((other, self.centres[other]?)))
    }

    fn gap(&self, state: usize, at: Point, (other, centre): (usize, Point)) -> f64 {
        let touching = (self.sizes[state] + self.sizes[other]) * 0.5;
        ((at.x - centre.x).abs() - touching.x).max((at.y - centre.y).abs() - touching.y)
    }

    fn is_free(&self, state: usize, at: Point, least_gap: f64) -> bool {
        let area = Rect::centred(at, self.sizes[state]).grown(least_gap);
        self.nearby.within(area).all(|other| self.gap(state, at, other) >= least_gap)
    }

    fn suits(&self, state: usize, at: Point) -> bool {
        let is_near = self.neighbours[state].is_empty()
            || self.placed_neighbours(state).any(|other| self.gap(state, at, other) < 2.5 * GAP.x);
        is_near && self.is_free(state, at, GAP.y / 2.0) && self.tangles(state, at) == 0
    }

    /// How many edges would cross its own or have to go around a state, with the state here.
    fn tangles(&self, state: usize, at: Point) -> usize {
        let own: Vec<(usize, Point)> = self.placed_neighbours(state).take(4).collect();
        let mut count = 0;
        for (other, centre) in self.centres.iter().enumerate() {
            let Some(centre) = *centre else { continue };
            let is_blocked = |&&(end, to): &&(usize, Point)| {
                end != other && is_in_the_way([at, to], centre, self.sizes[other])
            };
            count += own.iter().filter(is_blocked).count();
            for (_, end) in self.placed_neighbours(other).take(8).filter(|&(end, _)| end > other) {
                count += usize::from(is_in_the_way([centre, end], at, self.sizes[state]));
                count +=
                    own.iter().filter(|&&(_, to)| segments_cross([at, to], [centre, end])).count();
            }
        }
        count
    }

    /// Searches a lattice in growing squares, so that the state lines up with its anchor.
    fn free_place(&self, state: usize, anchor: Point) -> Point {
        let step = (self.sizes[state] + GAP + point(6.0, 6.0)) * 0.5;
        let mut options = Vec::new();
        let mut radius = 0_i32;
        while options.len() < 24 {
            radius += 1;
            let side = || -radius..=radius;
            let square = side().rev().flat_map(|x| side().rev().map(move |y| (x, y)));
            let places = (square.filter(|(x, y)| x.abs().max(y.abs()) == radius)).map(|(x, y)| {
                (anchor + point(f64::from(x) * step.x, f64::from(y) * step.y)).rounded()
            });
            options.extend(places.filter(|&at| self.is_free(state, at, GAP.y * 0.75)));
        }
        let cost = |&at: &Point| {
            let edges: f64 =
                self.placed_neighbours(state).map(|(_, other)| at.distance(other)).sum();
            edges + at.distance(anchor) * 0.5 + 120.0 * self.tangles(state, at) as f64
        };
        cheapest(options.into_iter(), cost).unwrap_or(anchor)
    }
}
