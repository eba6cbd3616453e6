//! A few lassos through a simulation that, between them, visit much of what the ∀ block can do.

use crate::evidence::Simulation;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

const MOST_TOURS: usize = 6;
/// A tour stops seeking new positions at this length, and closes its loop.
const SIGHTSEEING_STEPS: usize = 8;
const MOST_SEARCHED: usize = 5_000;

pub struct Tour {
    /// Indices into the simulation's pairs.
    pub pairs: Vec<usize>,
    /// `None` if no loop closed within `longest` steps.
    pub loop_start: Option<usize>,
}

pub fn tours(simulation: &Simulation, longest: usize) -> Vec<Tour> {
    let guide = Guide { simulation };
    let position = |pair: usize| simulation.pairs[pair].position;
    let mut seen = FxHashSet::default();
    let mut tours = Vec::new();
    while tours.len() < MOST_TOURS {
        let mut pairs: Vec<usize> = Vec::new();
        while pairs.len() < SIGHTSEEING_STEPS
            && let Some(way) = guide.way(pairs.last(), |pair| !seen.contains(&position(pair)))
        {
            seen.extend(way.iter().map(|&pair| position(pair)));
            pairs.extend(way);
        }
        if pairs.is_empty() {
            break;
        }
        let tour = guide.close(pairs, longest);
        seen.extend(tour.pairs.iter().map(|&pair| position(pair)));
        tours.push(tour);
    }
    tours
}

struct Guide<'a> {
    simulation: &'a Simulation,
}

impl Guide<'_> {
    fn next(&self, from: Option<&usize>) -> impl Iterator<Item = usize> {
        answered_moves(self.simulation, from.copied())
    }

    /// The shortest way from `from`, which it leaves out, to a pair that is a goal.
    fn way(&self, from: Option<&usize>, is_goal: impl Fn(usize) -> bool) -> Option<Vec<usize>> {
        let mut parents: FxHashMap<usize, Option<usize>> = FxHashMap::default();
        let mut queue = VecDeque::from([None]);
        while let Some(parent) = queue.pop_front().filter(|_| parents.len() < MOST_SEARCHED) {
            for pair in self.next(parent.as_ref().or(from)) {
                if is_goal(pair) {
                    let back = std::iter::successors(parent, |earlier| parents[earlier]);
                    let mut way: Vec<usize> = std::iter::once(pair).chain(back).collect();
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

    fn close(&self, mut pairs: Vec<usize>, longest: usize) -> Tour {
        if let Some(mut way) = self.way(pairs.last(), |pair| pairs.contains(&pair)) {
            way.pop();
            pairs.extend(way);
        }
        while pairs.len() <= longest {
            let next: Vec<usize> = self.next(pairs.last()).collect();
            if let Some(start) = pairs.iter().position(|earlier| next.contains(earlier)) {
                return Tour { pairs, loop_start: Some(start) };
            }
            let Some(&onward) = next.first() else { break };
            pairs.push(onward);
        }
        Tour { pairs, loop_start: None }
    }
}

/// For each move of the ∀ block from a pair, or from the start, the pair that answers it.
pub fn answered_moves(simulation: &Simulation, from: Option<usize>) -> impl Iterator<Item = usize> {
    let arena = &simulation.arena;
    let moves = from
        .map_or(&arena.initial[..], |pair| arena.moves.successors(simulation.pairs[pair].position));
    moves.iter().filter_map(move |&position| match from {
        Some(pair) => simulation.reply(pair, position),
        None => simulation.opening(position),
    })
}
