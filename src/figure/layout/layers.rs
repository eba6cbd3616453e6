//! Layers by distance from the initial states, so that time flows one way: best for trees and for
//! short branching runs. After Sugiyama, each layer is sorted by where its neighbours are, and each
//! state then moves as near to its neighbours as the others in its layer allow.

use super::measures::GAP;
use super::subgraph::{Subgraph, UNREACHED, distances};
use crate::base::Order;
use crate::figure::{Point, point};

/// States of one layer seldom have an arrow between them, so they may stand closer.
const SIBLING_GAP: f64 = 20.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    Rightward,
    Downward,
}

pub fn layers(graph: &Subgraph, flow: Flow) -> Vec<Point> {
    // Here x runs with the flow, and y across it.
    let turn = |p: Point| if flow == Flow::Rightward { p } else { point(p.y, p.x) };
    let sizes: Vec<Point> = graph.sizes.iter().map(|&size| turn(size)).collect();
    let depths = depths(graph);
    let is_busy = graph.is_busy();
    let mut layers = vec![Vec::new(); depths.iter().max().map_or(0, |deepest| deepest + 1)];
    graph.reading_order().into_iter().for_each(|state| layers[depths[state]].push(state));

    let mut across = vec![0.0; graph.state_count()];
    for sweep in 0..8 {
        let is_forward = sweep % 2 == 0;
        for step in 0..layers.len() {
            let depth = if is_forward { step } else { layers.len() - 1 - step };
            let target = |state: usize| {
                let pulls = |&&other: &&usize| match is_forward {
                    true => depths[other] + 1 == depth,
                    false => depths[other] == depth + 1 && graph.successors(state).contains(&other),
                };
                let others = graph.neighbours[state].iter().filter(pulls);
                let (sum, count) = others.fold((0.0, 0.0), |(s, n), &o| (s + across[o], n + 1.0));
                if count > 0.0 { sum / count } else { across[state] }
            };
            let mut targets: Vec<(usize, f64)> =
                layers[depth].iter().map(|&s| (s, target(s))).collect();
            if sweep < 5 {
                targets.order_by(|a, b| a.1.total_cmp(&b.1));
                layers[depth] = targets.iter().map(|&(state, _)| state).collect();
            }
            let distance = |a: usize, b: usize| {
                let is_linked = graph.neighbours[a].contains(&b);
                (sizes[a].y + sizes[b].y) / 2.0
                    + if is_linked || is_busy { turn(GAP).y } else { SIBLING_GAP }
            };
            place_in_order(&targets, distance, &mut across);
        }
    }

    let mut centres = vec![Point::default(); graph.state_count()];
    let mut front = 0.0;
    for (depth, layer) in layers.iter().enumerate() {
        // A wide fan needs more room, or its arrows would graze the states beside their targets.
        let fan = (layer.iter())
            .flat_map(|&to| graph.neighbours[to].iter().map(move |&from| (from, to)))
            .filter(|&(from, _)| depths[from] + 1 == depth)
            .map(|(from, to)| f64::abs(across[from] - across[to]))
            .fold(0.0, f64::max);
        let thickness = layer.iter().map(|&state| sizes[state].x).fold(0.0, f64::max);
        front += turn(GAP).x.max(fan * 0.55) + thickness;
        for &state in layer {
            centres[state] = turn(point(front - thickness / 2.0, across[state]));
        }
    }
    centres
}

/// A state that the roots do not reach goes by the edges in either direction.
fn depths(graph: &Subgraph) -> Vec<usize> {
    let forward = distances(graph.state_count(), &graph.roots, |state| graph.successors(state));
    let either = distances(graph.state_count(), &graph.roots, |state| &graph.neighbours[state]);
    forward.into_iter().zip(either).map(|(a, b)| if a == UNREACHED { b } else { a }).collect()
}

/// The places nearest to the targets that keep the order and the distances. Once the distances are
/// taken off, that is isotonic regression, solved by pooling adjacent violators.
fn place_in_order(
    targets: &[(usize, f64)],
    distance: impl Fn(usize, usize) -> f64,
    places: &mut [f64],
) {
    let mut offsets = vec![0.0];
    for (index, pair) in targets.windows(2).enumerate() {
        offsets.push(offsets[index] + distance(pair[0].0, pair[1].0));
    }
    let mean = |(sum, count): (f64, usize)| sum / count as f64;
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for (&(_, target), offset) in targets.iter().zip(&offsets) {
        let mut pool = (target - offset, 1);
        while let Some((sum, count)) = pools.pop_if(|last| mean(*last) > mean(pool)) {
            pool = (pool.0 + sum, pool.1 + count);
        }
        pools.push(pool);
    }
    let levels = pools.into_iter().flat_map(|pool| std::iter::repeat_n(mean(pool), pool.1));
    for ((&(state, _), offset), level) in targets.iter().zip(&offsets).zip(levels) {
        places[state] = level + offset;
    }
}
