//! Makes room around a state that has grown, and moves as few others as it can.

use crate::base::Order;
use crate::figure::{Figure, Point, point, shape::sizes_of};

/// Between two rims: room for an arrowhead, and for a whole arrow.
const LEAST_GAP: f64 = 12.0;
const RESTORED_GAP: f64 = 30.0;

/// New centres, pushed away from `origin`. States that were too close `before` stay so.
pub fn make_room(before: &Figure, after: &Figure, centres: &[Point], origin: Point) -> Vec<Point> {
    let [before, after] = [before, after].map(|figure| sizes_of(figure, &figure.neighbours()));
    let mut order: Vec<usize> = (0..centres.len()).collect();
    order.order_by(|&a, &b| origin.distance(centres[a]).total_cmp(&origin.distance(centres[b])));
    let needed =
        |sizes: &[Point], [a, b]: [usize; 2], gap| (sizes[a] + sizes[b]) * 0.5 + point(gap, gap);
    let is_cramped = |sizes: &[Point], at: &[Point], [a, b]: [usize; 2]| {
        let (apart, least) = (at[a] - at[b], needed(sizes, [a, b], LEAST_GAP));
        apart.x.abs() < least.x && apart.y.abs() < least.y
    };
    let mut moved = centres.to_vec();
    for (rank, &state) in order.iter().enumerate() {
        // A state only moves outward, so it passes each nearer one at most once.
        while let Some(pair @ [_, other]) = (order[..rank].iter().map(|&other| [state, other]))
            .find(|&pair| is_cramped(&after, &moved, pair) && !is_cramped(&before, centres, pair))
        {
            let (apart, outward) = (centres[state] - centres[other], centres[state] - origin);
            let room = needed(&after, pair, RESTORED_GAP);
            match room.x / apart.x.abs() <= room.y / apart.y.abs() {
                true => moved[state].x = moved[other].x + room.x.copysign(outward.x),
                false => moved[state].y = moved[other].y + room.y.copysign(outward.y),
            }
        }
    }
    moved
}
