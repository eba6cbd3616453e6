//! The least witnesses for □Pred on tiny models, found by trying everything.

use crate::logic::{Question, Trace};
use crate::model::kripke::StateId;
use std::collections::BTreeSet;

/// A set of states.
type Mask = u32;

/// The product of a block's models.
struct Table {
    tuples: Vec<Vec<StateId>>,
    initial: Mask,
    successors: Vec<Mask>,
}

fn mask(count: usize, is_member: impl Fn(usize) -> bool) -> Mask {
    (0..count).filter(|&index| is_member(index)).map(|index| 1 << index).sum()
}

fn members(mask: Mask) -> impl Iterator<Item = usize> {
    (0..Mask::BITS as usize).filter(move |index| mask >> index & 1 == 1)
}

impl Table {
    fn new(block: &[Trace]) -> Self {
        let mut tuples = vec![vec![]];
        for trace in block {
            let longer = |tuple: Vec<_>| {
                trace.model.graph.states().map(move |state| [tuple.clone(), vec![state]].concat())
            };
            tuples = tuples.into_iter().flat_map(longer).collect();
        }
        let all_where = |holds: &dyn Fn(usize, StateId) -> bool| {
            mask(tuples.len(), |to| {
                tuples[to].iter().enumerate().all(|(i, &state)| holds(i, state))
            })
        };
        let initial = all_where(&|i, state| block[i].model.initial.contains(&state));
        let moves =
            |from: &Vec<_>| all_where(&|i, to| block[i].model.successors(from[i]).contains(&to));
        Self { initial, successors: tuples.iter().map(moves).collect(), tuples }
    }

    fn after(&self, states: Mask) -> Mask {
        members(states).fold(0, |all, state| all | self.successors[state])
    }
}

pub struct BruteForce {
    p: Table,
    q: Table,
    /// For each state of P, the states of Q with which it satisfies the predicate.
    suits: Vec<Mask>,
}

impl BruteForce {
    /// The body must be `G` of a predicate.
    pub fn new(question: &Question) -> Self {
        let (outer, inner) = question.traces.split_at(question.outer_block().len());
        let (p, q) = (Table::new(outer), Table::new(inner));
        let predicate = question.body.children().next().unwrap();
        let suits = p.tuples.iter().map(|outer| {
            mask(q.tuples.len(), |i| {
                question.holds_in(predicate, &[&outer[..], &q.tuples[i]].concat())
            })
        });
        Self { suits: suits.collect(), p, q }
    }

    pub fn shortest_counterexample(&self) -> Option<usize> {
        let mut seen = BTreeSet::new();
        let mut ends: Vec<_> = members(self.p.initial).map(|p| (p, self.q.initial)).collect();
        for length in 1.. {
            ends.retain(|&end| seen.insert(end));
            if ends.iter().any(|&(p, offered)| offered & self.suits[p] == 0) {
                return Some(length);
            }
            let longer = |&(p, offered): &(usize, Mask)| {
                members(self.p.successors[p])
                    .map(move |next| (next, self.q.after(offered & self.suits[p])))
            };
            ends = ends.iter().flat_map(longer).collect();
            if ends.is_empty() {
                break;
            }
        }
        None
    }

    pub fn fewest_simulating_states(&self) -> Option<usize> {
        let subsets = (0..1 << self.q.tuples.len()).filter(|&subset| self.simulates(subset));
        subsets.map(|subset: Mask| subset.count_ones() as usize).min()
    }

    fn simulates(&self, allowed: Mask) -> bool {
        let mut related: Vec<Mask> = self.suits.iter().map(|suits| suits & allowed).collect();
        loop {
            let answers = |moves, offered| members(moves).all(|p| related[p] & offered != 0);
            let kept = |p: usize| {
                let answers_all = |q| answers(self.p.successors[p], self.q.successors[q]);
                members(related[p]).filter(|&q| answers_all(q)).map(|q| 1 << q).sum()
            };
            let smaller: Vec<Mask> = (0..related.len()).map(kept).collect();
            if smaller == related {
                return answers(self.p.initial, self.q.initial);
            }
            related = smaller;
        }
    }

    /// The number of states at which every attempt has failed.
    pub fn length_of_failure(&self) -> Option<usize> {
        let mut seen = BTreeSet::new();
        let (mut attempts, mut reached) = (self.p.initial, self.q.initial);
        while seen.insert((attempts, reached)) {
            attempts &= mask(self.suits.len(), |p| reached & !self.suits[p] == 0);
            if attempts == 0 {
                return Some(seen.len());
            }
            (attempts, reached) = (self.p.after(attempts), self.q.after(reached));
        }
        None
    }

    /// There must be a lasso.
    pub fn shortest_lasso(&self) -> usize {
        let mut paths: Vec<Vec<usize>> = members(self.p.initial).map(|p| vec![p]).collect();
        while !paths.iter().any(|path| (0..path.len()).any(|start| self.withstands(path, start))) {
            let longer = |path: Vec<usize>| {
                let moves = members(self.p.successors[path[path.len() - 1]]);
                moves.map(move |next| [path.clone(), vec![next]].concat())
            };
            paths = paths.into_iter().flat_map(longer).collect();
        }
        paths[0].len()
    }

    fn withstands(&self, path: &[usize], loop_start: usize) -> bool {
        let mut seen = BTreeSet::new();
        let (mut position, mut reached) = (0, self.q.initial);
        while seen.insert((position, reached)) {
            let next = if position + 1 < path.len() { position + 1 } else { loop_start };
            let (here, there) = (path[position], path[next]);
            if reached & !self.suits[here] != 0 || self.p.successors[here] >> there & 1 == 0 {
                return false;
            }
            (position, reached) = (next, self.q.after(reached));
        }
        true
    }
}
