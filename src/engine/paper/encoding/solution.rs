//! Reads a satisfying assignment as evidence.
//!
//! Nothing is made good here: a query that lacks a constraint gives evidence with the same lack,
//! for the checker to refuse.

use super::{Encoding, Variables, instance::Row};
use crate::base::{Idx, IndexVec, Interner, make_set};
use crate::engine::sat::SatAssignment;
use crate::evidence::{Block, Evidence, OuterGraph, PairId, Plan, Refutation, RelatedPair};
use crate::evidence::{Simulation, Tuple};
use crate::model::kripke::Path;
use rustc_hash::FxHashSet;

pub struct Solution<'i> {
    pub variables: Variables<'i>,
    pub assignment: SatAssignment,
    /// The states in each chosen slot.
    pub contents: Vec<Vec<Tuple>>,
}

impl<'i> Solution<'i> {
    pub fn new(variables: Variables<'i>, assignment: SatAssignment) -> Self {
        let contents = variables.chosen.iter().map(|it| variables.model.contents(it, &assignment));
        Self { contents: contents.collect(), variables, assignment }
    }

    pub fn is_related(&self, row: Row, slot: usize) -> bool {
        let literals = [self.variables.is_filled[row.state], self.variables.related(row, slot)];
        literals.into_iter().all(|literal| self.assignment.satisfies(literal))
    }

    /// Of several loops that close, the longest.
    pub fn loop_start(&self) -> Option<usize> {
        self.variables.jumps_to.iter().position(|&jumps| self.assignment.satisfies(jumps))
    }

    /// An attempt gives the refutation that it would be part of, if no attempt lasted longer.
    pub fn evidence(&self, outer: impl FnOnce() -> OuterGraph) -> Evidence {
        match self.variables.instance.encoding {
            Encoding::SimAe => Evidence::Simulation(self.simulation(outer())),
            Encoding::SimEa => Evidence::Plan(self.plan()),
            Encoding::Counterexample => Evidence::Counterexample(self.paths()),
            Encoding::Attempt => Evidence::Refutation(Refutation::after(
                self.paths(),
                &self.variables.instance.question.traces,
            )),
        }
    }

    fn state_in(&self, slot: usize) -> Option<&Tuple> {
        self.contents[slot].first()
    }

    /// The part of the relation that play reaches, with one reply to each move.
    fn simulation(&self, outer: OuterGraph) -> Simulation {
        let (variables, instance) = (&self.variables, self.variables.instance);
        let inner = Block(instance.question.split().1);
        // A related slot, and one that Q can move to if there is any.
        let reply = |from: Option<&Tuple>, row: Row| {
            let related = (0..self.contents.len()).filter(|&slot| self.is_related(row, slot));
            let replies = related.filter_map(|slot| self.state_in(slot));
            Some((row, replies.min_by_key(|to| !inner.is_move(from.map(|it| &it[..]), to))?))
        };
        let mut reached = Interner::<PairId, _>::default();
        let openings = variables.initial_rows().map_while(|row| reply(None, row));
        let openings = openings.map(|pair| reached.intern(pair)).collect();
        let mut pairs = IndexVec::default();
        while pairs.len() < reached.count() {
            let (row, states) = reached[PairId::new(pairs.len())];
            let both = [&instance.fixed.tuples[row.state][..], states].concat();
            let monitor = instance.step(row.monitor, &both).unwrap_or(row.monitor);
            let replies = variables.next_rows(row, monitor).map_while(|it| reply(Some(states), it));
            let replies = replies.map(|pair| reached.intern(pair)).collect();
            pairs.push(RelatedPair { vertex: row.state, states: states.clone(), replies });
        }
        Simulation { outer, pairs, openings }
    }

    /// One for each outer trace. They end before an empty slot.
    fn paths(&self) -> Vec<Path> {
        let tuples = (0..self.contents.len()).map_while(|slot| self.state_in(slot));
        let path = |trace: usize| Path {
            states: tuples.clone().map(|tuple| tuple[trace]).collect(),
            loop_start: self.loop_start(),
        };
        (0..self.variables.instance.question.outer_block().len()).map(path).collect()
    }

    /// The lasso, with the part of the relation that Q reaches along it.
    fn plan(&self) -> Plan {
        let (variables, instance) = (&self.variables, self.variables.instance);
        let mut related = vec![Vec::new(); self.contents.len()];
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(variables.initial_rows().map(|row| (row, 0)));
        while let Some((row, slot)) = pending.pop() {
            let is_new = self.is_related(row, slot) && seen.insert((row, slot));
            let Some(outer) = self.state_in(slot).filter(|_| is_new) else { continue };
            let inner = &instance.fixed.tuples[row.state];
            related[slot].push(inner.clone());
            let monitor = instance.step(row.monitor, &[&outer[..], inner].concat());
            let next = if slot + 1 < related.len() { Some(slot + 1) } else { self.loop_start() };
            if let Some((monitor, next)) = monitor.zip(next) {
                pending.extend(variables.next_rows(row, monitor).map(|row| (row, next)));
            }
        }
        related.iter_mut().for_each(make_set);
        Plan { lassos: self.paths(), related }
    }
}
