//! Slides the ends of edges along a rim where an arrowhead would hide another or touch a line.

use super::Arrow;
use crate::base::Order;
use crate::figure::{Point, Shape};

/// A little more than the width of an arrowhead.
const BETWEEN_TIPS: f64 = 10.5;
const BETWEEN_TIP_AND_LINE: f64 = 7.0;
/// More ends than this do not fit around a state anyway.
const MOST_ENDS: usize = 20;

#[derive(Clone, Copy)]
struct End {
    state: usize,
    angle: f64,
    edge: usize,
    is_tip: bool,
    at: Point,
}

pub(super) fn spread_ends(edges: &mut [Arrow], shapes: &[Shape]) {
    let mut ends = Vec::with_capacity(2 * edges.len());
    for (index, edge) in edges.iter().enumerate() {
        for (state, at, is_tip) in [(edge.from, edge.start(), false), (edge.to, edge.tip, true)] {
            let outward = at - shapes[state].centre;
            ends.push(End { state, angle: outward.y.atan2(outward.x), edge: index, is_tip, at });
        }
    }
    ends.order_by(|a, b| a.state.cmp(&b.state).then(a.angle.total_cmp(&b.angle)));
    for around in ends.chunk_by_mut(|a, b| a.state == b.state) {
        if (2..=MOST_ENDS).contains(&around.len()) && relax(around, &shapes[around[0].state]) {
            for end in around {
                let edge = &mut edges[end.edge];
                match end.is_tip {
                    true => edge.move_ends(edge.start(), end.at),
                    false => edge.move_ends(end.at, edge.tip),
                }
            }
        }
    }
}

/// Pushes neighbours in the clockwise order apart, and says whether any moved.
fn relax(ends: &mut [End], shape: &Shape) -> bool {
    for round in 0..4 {
        let mut has_moved = false;
        for first in 0..ends.len() {
            let second = (first + 1) % ends.len();
            let (a, b) = (ends[first], ends[second]);
            let wanted = match (a.is_tip, b.is_tip) {
                (true, true) => BETWEEN_TIPS,
                (false, false) => continue,
                _ => BETWEEN_TIP_AND_LINE,
            };
            let clockwise = (shape.centre - a.at).unit().left();
            let lacking = wanted - a.at.distance(b.at);
            // Of just two ends, each follows the other, but only one of them closely.
            if lacking > 0.5 && (b.at - a.at).dot(clockwise) > -1e-6 {
                ends[first].at = shape.rim_toward(a.at - clockwise * (lacking / 2.0));
                ends[second].at = shape.rim_toward(b.at + clockwise * (lacking / 2.0));
                has_moved = true;
            }
        }
        if !has_moved {
            return round > 0;
        }
    }
    true
}
