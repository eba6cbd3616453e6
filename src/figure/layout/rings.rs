//! Round layouts. One ring is best for short cycles, and for dense graphs, since no chord of a ring
//! passes through a third state. Rings around the root suit a tree that is too bushy for layers.

use super::measures::{GAP, mean_pitch};
use super::subgraph::{Subgraph, distances};
use crate::figure::{Point, point};
use std::f64::consts::TAU;

const ARCS: usize = 360;

/// Directions for `count` states, clockwise from the left.
fn spokes(graph: &Subgraph, count: usize) -> Vec<Point> {
    let on_circle = |arcs: f64| {
        let (sine, cosine) = (arcs / ARCS as f64 * TAU).sin_cos();
        point(-cosine, -sine)
    };
    // Wide states need more of the ring at its top and bottom than at its sides.
    let pitch = mean_pitch(&graph.sizes);
    let mut room_before = vec![0.0];
    for arc in 0..ARCS {
        let step = on_circle(arc as f64 + 1.0) - on_circle(arc as f64);
        room_before.push(room_before[arc] + point(step.x / pitch.x, step.y / pitch.y).length());
    }
    let spoke = |rank: usize| {
        let room = room_before[ARCS] * rank as f64 / count as f64;
        let arc = room_before.partition_point(|&before| before <= room) - 1;
        let fraction = (room - room_before[arc]) / (room_before[arc + 1] - room_before[arc]);
        on_circle(arc as f64 + fraction)
    };
    (0..count).map(spoke).collect()
}

/// Scaled until no two states touch, and there is room for an arrow between neighbours.
fn inflated(graph: &Subgraph, centres: Vec<Point>, arrow_room: f64) -> Vec<Point> {
    let scale_for = |(a, b): (usize, usize)| {
        let (apart, touching) = (centres[a] - centres[b], (graph.sizes[a] + graph.sizes[b]) * 0.5);
        let contact = (touching.x / apart.x.abs()).min(touching.y / apart.y.abs());
        let gap = if graph.neighbours[a].contains(&b) { arrow_room } else { 16.0 };
        contact + gap / apart.length()
    };
    let pairs = (0..centres.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let scale = pairs.map(scale_for).fold(0.0, f64::max);
    centres.into_iter().map(|centre| centre * scale).collect()
}

pub fn ring(graph: &Subgraph) -> Vec<Point> {
    let count = graph.state_count();
    let mut centres = vec![Point::default(); count];
    for (state, spoke) in graph.reading_order().into_iter().zip(spokes(graph, count)) {
        centres[state] = spoke;
    }
    // The more chords, the more room their arrowheads need.
    let roominess = (graph.links.len() as f64 / count as f64).clamp(1.0, 1.6);
    inflated(graph, centres, GAP.y * 0.8 * roominess)
}

/// For a tree. Each leaf has a spoke of its own, and a parent takes the middle of its leaves'.
pub fn radial(graph: &Subgraph) -> Vec<Point> {
    let (count, root) = (graph.state_count(), graph.roots[0]);
    let depths = distances(count, &[root], |state| &graph.neighbours[state]);
    let children = |state: usize| {
        let depths = &depths;
        graph.neighbours[state].iter().copied().filter(move |&other| depths[other] > depths[state])
    };
    // The first spoke stays free for the initial arrow.
    let mut spoke_count = 1;
    let mut leaf_spans = vec![(0, 0); count];
    let mut pending = vec![(root, false)];
    while let Some((state, is_finished)) = pending.pop() {
        if is_finished {
            spoke_count += usize::from(children(state).next().is_none());
            leaf_spans[state].1 = spoke_count - 1;
        } else {
            leaf_spans[state].0 = spoke_count;
            pending.push((state, true));
            pending.extend(children(state).rev().map(|child| (child, false)));
        }
    }
    let half_spokes = spokes(graph, 2 * spoke_count);
    let place = |(&(first, last), &depth): (&(usize, usize), &usize)| {
        half_spokes[first + last] * depth as f64
    };
    inflated(graph, leaf_spans.iter().zip(&depths).map(place).collect(), GAP.y * 0.6)
}
