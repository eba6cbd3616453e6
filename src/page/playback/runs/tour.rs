//! A few lassos through a simulation that, between them, visit much of what the ∀ block can do.

use crate::evidence::{PairId, Simulation};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

const MOST_TOURS: usize = 6;
/// A tour stops seeking new vertices at this length, and closes its loop.
const MOST_STEPS_SEEKING: usize = 8;
const MOST_SEARCHED: usize = 5_000;

pub struct Tour {
    pub pairs: Vec<PairId>,
    /// `None` if it could not close a fair loop.
    pub loop_start: Option<usize>,
}

pub fn tours(simulation: &Simulation) -> Vec<Tour> {
    let vertex = |pair: PairId| simulation.pairs[pair].vertex;
    let mut seen = FxHashSet::default();
    let mut tours = Vec::new();
    while tours.len() < MOST_TOURS {
        let mut pairs: Vec<PairId> = Vec::new();
        while pairs.len() < MOST_STEPS_SEEKING
            && let Some(way) =
                shortest_way(simulation, pairs.last(), |pair| !seen.contains(&vertex(pair)))
        {
            seen.extend(way.iter().map(|&pair| vertex(pair)));
            pairs.extend(way);
        }
        if pairs.is_empty() {
            break;
        }
        let tour = close(simulation, pairs);
        seen.extend(tour.pairs.iter().map(|&pair| vertex(pair)));
        tours.push(tour);
    }
    tours
}

/// The shortest way from `from`, which it leaves out, to a pair that is a goal.
fn shortest_way(
    simulation: &Simulation,
    from: Option<&PairId>,
    is_goal: impl Fn(PairId) -> bool,
) -> Option<Vec<PairId>> {
    let mut parents: FxHashMap<PairId, Option<PairId>> = FxHashMap::default();
    let mut queue = VecDeque::from([None]);
    while let Some(parent) = queue.pop_front().filter(|_| parents.len() < MOST_SEARCHED) {
        for &pair in simulation.replies(parent.or(from.copied())) {
            if is_goal(pair) {
                let back = std::iter::successors(parent, |earlier| parents[earlier]);
                let mut way: Vec<PairId> = std::iter::once(pair).chain(back).collect();
                way.reverse();
                return Some(way);
            }
            parents.entry(pair).or_insert_with(|| {
                queue.push_back(Some(pair));
                parent
            });
        }
    }
    None
}

fn close(simulation: &Simulation, mut pairs: Vec<PairId>) -> Tour {
    let begun: FxHashSet<PairId> = pairs.iter().copied().collect();
    if let Some(mut way) = shortest_way(simulation, pairs.last(), |pair| begun.contains(&pair)) {
        way.pop();
        pairs.extend(way);
    }
    let mut first_visits: FxHashMap<PairId, usize> =
        pairs.iter().copied().zip(0..pairs.len()).rev().collect();
    loop {
        let next = simulation.replies(pairs.last().copied());
        if let Some(&start) = next.iter().filter_map(|pair| first_visits.get(pair)).min() {
            let visits = |set: &Vec<bool>| {
                pairs[start..].iter().any(|&it| set[simulation.pairs[it].vertex.0 as usize])
            };
            // To go round for ever would be unfair, or would break a promise.
            let loop_start = simulation.outer.fairness.iter().all(visits).then_some(start);
            return Tour { pairs, loop_start };
        }
        let Some(&onward) = next.first() else { break };
        first_visits.insert(onward, pairs.len());
        pairs.push(onward);
    }
    Tour { pairs, loop_start: None }
}
