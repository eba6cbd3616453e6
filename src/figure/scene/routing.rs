//! The course of an edge between two states.
//!
//! An edge takes the plainest course that keeps clear of the other states: a straight line, else
//! the lowest arch, else a curve that weaves between them. The choice looks only at states near
//! the edge and at their neighbours, so dragging a state leaves the rest of the figure still.

use super::Arrow;
use crate::figure::geometry::{Cubic, cheapest, point, segments_cross};
use crate::figure::{Figure, Point, Shape, spatial_hash::SpatialHash};
use std::ops::Range;

/// The room that an edge leaves around a state that it passes.
const CLEARANCE: f64 = 9.0;
/// An arch looks cramped at a distance where a straight line still looks deliberate.
const ARCH_CLEARANCE: f64 = 13.0;
const SAMPLE_STEP: f64 = 14.0;
/// With more edges than this, none goes around: no eye could follow them, and it would be slow.
const MOST_EDGES: usize = 1500;
/// How much higher an arch may be to save one crossing.
const CROSSING_COST: f64 = 45.0;
const ARCH_HEIGHTS: [f64; 10] = [12.0, 20.0, 29.0, 39.0, 50.0, 62.0, 76.0, 92.0, 112.0, 136.0];

pub struct Router<'a> {
    figure: &'a Figure,
    shapes: &'a [Shape],
    neighbours: &'a [Vec<usize>],
    /// Each state over its bounds, grown by `ARCH_CLEARANCE`.
    pub states: SpatialHash<usize>,
    makes_detours: bool,
}

/// The straight way of an edge, and the coordinates along and to the left of it.
#[derive(Clone, Copy)]
struct Chord {
    from: usize,
    to: usize,
    origin: Point,
    along: Point,
    length: f64,
}

impl Chord {
    fn place(&self, local: Point) -> Point {
        self.origin + self.along * local.x + self.along.left() * local.y
    }

    fn local(&self, at: Point) -> Point {
        point((at - self.origin).dot(self.along), (at - self.origin).dot(self.along.left()))
    }

    /// `shoulder` is where the control points stand: a third gives a parabola, less a fuller arch.
    fn arch(&self, height: f64, shoulder: f64) -> Cubic {
        let (lift, inset) = (height * 4.0 / 3.0, self.length * shoulder);
        let corners = [(0.0, 0.0), (inset, lift), (self.length - inset, lift), (self.length, 0.0)];
        Cubic(corners.map(|(x, y)| self.place(point(x, y))))
    }

    /// One piece of a smooth curve through local points in order, which never overshoots them.
    fn spline(&self, stops: &[Point], piece: usize) -> Cubic {
        let slope = |index: usize| {
            let step = stops[index + 1] - stops[index];
            step.y / step.x
        };
        let tangent = |index: usize| match index {
            0 => slope(0) * 1.5,
            _ if index == stops.len() - 1 => slope(index - 1) * 1.5,
            _ if slope(index - 1) * slope(index) <= 0.0 => 0.0,
            _ => 2.0 / (1.0 / slope(index - 1) + 1.0 / slope(index)),
        };
        let (start, end) = (stops[piece], stops[piece + 1]);
        let handle = |index: usize| point(1.0, tangent(index)) * ((end.x - start.x) / 3.0);
        Cubic([start, start + handle(piece), end - handle(piece + 1), end].map(|p| self.place(p)))
    }
}

impl<'a> Router<'a> {
    pub fn new(figure: &'a Figure, shapes: &'a [Shape], neighbours: &'a [Vec<usize>]) -> Self {
        let mut states = SpatialHash::new(shapes.len());
        for (state, shape) in shapes.iter().enumerate() {
            states.insert_over(shape.bounds().grown(ARCH_CLEARANCE), state);
        }
        let makes_detours = neighbours.iter().map(Vec::len).sum::<usize>() <= 2 * MOST_EDGES;
        Self { figure, shapes, neighbours, states, makes_detours }
    }

    /// An edge with an opposite keeps to its own left, so that the two bow apart.
    pub fn arrow(&self, (from, to): (usize, usize)) -> Arrow {
        let (origin, target) = (self.shapes[from].centre, self.shapes[to].centre);
        let (along, length) = ((target - origin).unit(), origin.distance(target));
        let chord = Chord { from, to, origin, along, length };
        let start = self.shapes[from].rim_toward(origin + along);
        let tip = self.shapes[to].rim_toward(target - along);
        let gap = (tip - start).dot(along);
        let in_the_way =
            |curve: Cubic| self.makes_detours.then(|| self.obstacle(chord, curve, CLEARANCE))?;
        let curves = if gap < 12.0 {
            vec![self.hop(chord)]
        } else if self.figure.states[to].successors.contains(&from) {
            let height = (length * 0.085).clamp(11.0, 22.0);
            let bow = |height: f64| chord.arch(height, if length > 260.0 { 0.2 } else { 0.3 });
            match in_the_way(bow(height)) {
                None => vec![bow(height)],
                // If only this side is tight, the opposite edge's bow keeps the two apart.
                Some(_) if [-height, 3.0].into_iter().all(|h| in_the_way(bow(h)).is_none()) => {
                    vec![bow(3.0)]
                }
                Some(obstacle) => self.detour(chord, obstacle, height),
            }
        } else {
            match in_the_way(Cubic::line(start, tip)) {
                None => return Arrow::straight(from, to, start, tip),
                Some(obstacle) => self.detour(chord, obstacle, 0.0),
            }
        };
        Arrow::clipped(from, to, curves, self.shapes)
    }

    /// Between states that touch there is no room for an arrow, so it goes around the outside.
    fn hop(&self, chord: Chord) -> Cubic {
        let reach = |state: usize| self.half_extent(state, chord.along.left());
        let height = reach(chord.from).max(reach(chord.to)) + 22.0;
        let Cubic([a, b, c, d]) = chord.arch(height, 0.0);
        let flare = chord.along * (50.0 - chord.length).max(10.0);
        Cubic([a, b - flare, c + flare, d])
    }

    fn half_extent(&self, state: usize, direction: Point) -> f64 {
        let shape = &self.shapes[state];
        (shape.rim_facing(direction) - shape.centre).dot(direction)
    }

    fn obstacle_at(&self, chord: Chord, at: Point, clearance: f64) -> Option<usize> {
        self.states.at(at).find(|&state| {
            state != chord.from && state != chord.to && self.shapes[state].distance(at) < clearance
        })
    }

    /// The first other state that the curve comes too close to.
    fn obstacle(&self, chord: Chord, curve: Cubic, clearance: f64) -> Option<usize> {
        curve.samples(SAMPLE_STEP).find_map(|at| self.obstacle_at(chord, at, clearance))
    }

    /// With a positive `bow`, the course stays at least that far to the left.
    fn detour(&self, chord: Chord, obstacle: usize, bow: f64) -> Vec<Cubic> {
        let sides: &[f64] = if bow > 0.0 { &[1.0] } else { &[1.0, -1.0] };
        // A long edge that no roomy arch will do for is in a crowd, where a tight one seldom does.
        let clearances: &[f64] =
            if chord.length < 400.0 { &[ARCH_CLEARANCE, 5.0] } else { &[CLEARANCE] };
        for &clearance in clearances {
            let arches = sides.iter().filter_map(|&side| {
                let (height, arch) = self.lowest_arch(chord, side, bow, clearance)?;
                let conflicts =
                    self.crossings(chord, arch, obstacle) + self.narrow_angles(chord, arch);
                Some((height + CROSSING_COST * conflicts as f64, arch))
            });
            if let Some((_, arch)) = cheapest(arches, |arch| arch.0) {
                return vec![arch];
            }
        }
        self.weave(chord, bow)
    }

    fn lowest_arch(&self, chord: Chord, side: f64, bow: f64, room: f64) -> Option<(f64, Cubic)> {
        // Longer edges arch higher, so that those over one row of states nest.
        let stretch = 1.0 + (chord.length / 2000.0).min(0.5);
        let heights = ARCH_HEIGHTS.into_iter().map(|height| height * stretch);
        heights.filter(|&height| height >= bow && height < chord.length * 0.55).find_map(|height| {
            let mut arches =
                [0.3, 0.12].into_iter().map(|shoulder| chord.arch(height * side, shoulder));
            Some((height, arches.find(|&arch| self.obstacle(chord, arch, room).is_none())?))
        })
    }

    /// Counts only the edges at its ends and at the state that it goes around.
    fn crossings(&self, chord: Chord, arch: Cubic, obstacle: usize) -> usize {
        let corners = [0.0, 0.13, 0.37, 0.63, 0.87, 1.0].map(|t| arch.at(t));
        let crossed_at = |state: usize| {
            let crosses = |&&other: &&usize| {
                let edge = [self.shapes[state].centre, self.shapes[other].centre];
                corners.windows(2).any(|piece| segments_cross([piece[0], piece[1]], edge))
            };
            self.neighbours[state].iter().take(8).filter(crosses).count()
        };
        [chord.from, obstacle, chord.to].into_iter().map(crossed_at).sum()
    }

    /// How many straight edges leave its ends in nearly the same direction, and so blur with it.
    fn narrow_angles(&self, chord: Chord, arch: Cubic) -> usize {
        let at_end = |(state, t): (usize, f64)| {
            let heading = |target: Point| (target - self.shapes[state].centre).unit();
            let is_narrow = |&&other: &&usize| {
                other != chord.from
                    && other != chord.to
                    && heading(self.shapes[other].centre).dot(heading(arch.at(t))) > 0.93
            };
            self.neighbours[state].iter().take(8).filter(is_narrow).count()
        };
        at_end((chord.from, 0.12)) + at_end((chord.to, 0.88))
    }

    /// Adds a stop beside each state in the way, until none is or no more stops fit.
    fn weave(&self, chord: Chord, bow: f64) -> Vec<Cubic> {
        let mut stops = vec![point(0.0, 0.0), point(chord.length, 0.0)];
        // The last piece must leave room for the arrowhead.
        let first = self.half_extent(chord.from, chord.along) + 4.0;
        let last = chord.length - self.half_extent(chord.to, chord.along) - 12.0;
        let mut piece = 0;
        while piece + 1 < stops.len() && stops.len() < 64 {
            let room = (stops[piece].x + 10.0).max(first)..(stops[piece + 1].x - 10.0).min(last);
            match self.stop_beside(chord, chord.spline(&stops, piece), room, bow) {
                Some(stop) => {
                    stops.insert(piece + 1, stop);
                    // The new stop also changes the slope at the end of the piece before.
                    piece = piece.saturating_sub(1);
                }
                None => piece += 1,
            }
        }
        match stops.len() {
            2 => vec![chord.arch(bow, 0.3)],
            count => (0..count - 1).map(|piece| chord.spline(&stops, piece)).collect(),
        }
    }

    /// A free place beside the point where the curve cuts deepest into the first state in its way.
    fn stop_beside(&self, chord: Chord, curve: Cubic, room: Range<f64>, bow: f64) -> Option<Point> {
        let mut samples =
            curve.samples(SAMPLE_STEP * 0.7).filter(|&at| room.contains(&chord.local(at).x));
        let (entry, state) =
            samples.find_map(|at| Some((at, self.obstacle_at(chord, at, 4.0)?)))?;
        let depth = |at: &Point| self.shapes[state].distance(*at);
        let inside = samples.take_while(|at| depth(at) < 4.0).chain([entry]);
        let deepest = chord.local(cheapest(inside, depth)?);
        // Opposite edges that squeeze through one gap take different lanes of it.
        let lane = if bow > 0.0 { 4.0 } else { 0.0 };
        let shifts = (1..40).flat_map(|step| [f64::from(step) * 4.0, f64::from(step) * -4.0]);
        let is_free = |stop: &Point| self.obstacle_at(chord, chord.place(*stop), 11.0).is_none();
        Some(shifts.map(|shift| deepest + point(0.0, shift)).find(is_free)? + point(0.0, lane))
    }
}
