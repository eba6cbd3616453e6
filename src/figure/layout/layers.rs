//! Layers by distance from the initial states, so that time flows one way: best for trees and for
//! short branching runs. After Sugiyama, each layer is sorted by where its neighbours are, and each
//! state then moves as near to its neighbours as the others in its layer allow.

use super::{
    GAP,
    piece::{FAR, Piece, distances},
};
use crate::figure::{Point, geometry::point};

/// States of one layer seldom have an arrow between them, so they may stand closer.
const SIBLING_GAP: f64 = 20.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    Rightward,
    Downward,
}

pub fn layers(piece: &Piece, flow: Flow) -> Vec<Point> {
    // Here x runs with the flow, and y across it.
    let turn = |p: Point| if flow == Flow::Rightward { p } else { point(p.y, p.x) };
    let sizes: Vec<Point> = piece.sizes.iter().map(|&size| turn(size)).collect();
    let depths = depths(piece);
    let is_busy = piece.is_busy();
    let mut layers = vec![Vec::new(); depths.iter().max().map_or(0, |deepest| deepest + 1)];
    piece.reading_order().into_iter().for_each(|state| layers[depths[state]].push(state));

    let mut across = vec![0.0; piece.state_count()];
    for sweep in 0..8 {
        let is_forward = sweep % 2 == 0;
        for step in 0..layers.len() {
            let depth = if is_forward { step } else { layers.len() - 1 - step };
            let wish = |state: usize| {
                let pulls = |&&other: &&usize| match is_forward {
                    true => depths[other] + 1 == depth,
                    false => depths[other] == depth + 1 && piece.successors(state).contains(&other),
                };
                let others = piece.neighbours[state].iter().filter(pulls);
                let (sum, count) = others.fold((0.0, 0.0), |(s, n), &o| (s + across[o], n + 1.0));
                if count > 0.0 { sum / count } else { across[state] }
            };
            let mut wishes: Vec<(usize, f64)> =
                layers[depth].iter().map(|&s| (s, wish(s))).collect();
            if sweep < 5 {
                wishes.sort_by(|a, b| a.1.total_cmp(&b.1));
                layers[depth] = wishes.iter().map(|&(state, _)| state).collect();
            }
            let distance = |a: usize, b: usize| {
                let is_linked = piece.neighbours[a].contains(&b);
                (sizes[a].y + sizes[b].y) / 2.0
                    + if is_linked || is_busy { turn(GAP).y } else { SIBLING_GAP }
            };
            grant(&wishes, distance, &mut across);
        }
    }

    let mut centres = vec![Point::default(); piece.state_count()];
    let mut front = 0.0;
    for (depth, layer) in layers.iter().enumerate() {
        // A wide fan needs more room, or its arrows would graze the states beside their targets.
        let fan = (layer.iter())
            .flat_map(|&to| piece.neighbours[to].iter().map(move |&from| (from, to)))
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
fn depths(piece: &Piece) -> Vec<usize> {
    let forward = distances(piece.state_count(), &piece.roots, |state| piece.successors(state));
    let either = distances(piece.state_count(), &piece.roots, |state| &piece.neighbours[state]);
    forward.into_iter().zip(either).map(|(a, b)| if a == FAR { b } else { a }).collect()
}

/// The places nearest to the wishes that keep the order and the distances. Once the distances are
/// taken off, that is isotonic regression, solved by pooling adjacent violators.
fn grant(wishes: &[(usize, f64)], distance: impl Fn(usize, usize) -> f64, places: &mut [f64]) {
    let mut offsets = vec![0.0];
    for (index, pair) in wishes.windows(2).enumerate() {
        offsets.push(offsets[index] + distance(pair[0].0, pair[1].0));
    }
    let mean = |(sum, count): (f64, usize)| sum / count as f64;
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for (&(_, wish), offset) in wishes.iter().zip(&offsets) {
        let mut pool = (wish - offset, 1);
        while let Some((sum, count)) = pools.pop_if(|last| mean(*last) > mean(pool)) {
            pool = (pool.0 + sum, pool.1 + count);
        }
        pools.push(pool);
    }
    let levels = pools.into_iter().flat_map(|pool| std::iter::repeat_n(mean(pool), pool.1));
    for ((&(state, _), offset), level) in wishes.iter().zip(&offsets).zip(levels) {
        places[state] = level + offset;
    }
}
