//! A model as one formula sees it.
//!
//! Bisimilar states have the same traces, so one of each class will do. And once a state has been
//! read, only its choice of successors matters: states with the same choice share a *place*. That
//! divides out the inputs of a model, which multiply its states but not its places.

use super::{
    bisimulation::Partition,
    context::Context,
    formula::Formula,
    labels::{Labels, examples, refine},
    promises::Pending,
    tables::{list_bytes, set_of},
};
use crate::{
    base::budget::Exhausted,
    model::kripke::{Path, StateId},
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub type Place = u32;
/// Before the first state. No move leads here.
pub const ENTRANCE: Place = 0;

#[derive(Clone, Copy)]
pub struct Move {
    /// The state that is read.
    pub state: StateId,
    pub to: Place,
    /// The fairness sets that the state misses.
    pub pending: Pending,
}

pub struct Quotient {
    pub trace: usize,
    pub partition: Rc<Partition>,
    moves: Vec<Move>,
    offsets: Vec<usize>,
}

impl Quotient {
    pub fn new(context: &mut Context, trace: usize, body: Formula) -> Result<Self, Exhausted> {
        let Labels { at_start, later: mut labels } = context.labels(body, trace)?;
        let Context { sources, promises, meter, formulas, bisimulations, .. } = context;
        let source = &sources[trace];
        for set in source.fairness {
            refine(&mut labels, set.iter().map(|&member| u32::from(member)));
        }
        let partition = bisimulations.partition(source, labels, meter)?;
        let Partition { classes, futures } = &*partition;

        // Every finite path goes on to a fair one, so a guarantee need not mind fairness.
        let minds_fairness = !formulas[body].class.guarantee;
        let fairness: Vec<_> = source.fairness.iter().map(|_| promises.fresh()).collect();
        let into_class = examples(classes).into_iter().map(|state| {
            let missed = source.missed_sets(state).filter(|_| minds_fairness);
            let pending = promises.set(missed.map(|set| fairness[set]));
            Move { state, to: 1 + futures[state as usize], pending }
        });
        let into_class: Vec<_> = into_class.collect();

        let mut seen = FxHashSet::default();
        let mut moves: Vec<_> = (source.initial.iter())
            .map(|&state| Move { state, ..into_class[classes[state as usize] as usize] })
            .filter(|first| seen.insert((at_start[first.state as usize], first.to)))
            .collect();
        let mut offsets = vec![0, moves.len()];
        for state in examples(futures) {
            let next =
                set_of(source.graph.successors(state).iter().map(|&to| classes[to as usize]));
            moves.extend(next.into_iter().map(|class| into_class[class as usize]));
            offsets.push(moves.len());
        }
        meter.spend(classes.len() / 4 + moves.len())?;
        Ok(Self { trace, partition, moves, offsets })
    }

    #[inline]
    pub fn moves(&self, place: Place) -> &[Move] {
        &self.moves[self.offsets[place as usize]..self.offsets[place as usize + 1]]
    }

    pub fn first_moves(&self) -> &[Move] {
        self.moves(ENTRANCE)
    }

    /// Whether there is no choice after the first move.
    pub fn is_forced(&self) -> bool {
        self.offsets[1..].windows(2).all(|ends| ends[1] - ends[0] == 1)
    }

    /// The states read along the path that starts with this first move, if the model is forced.
    pub fn forced_lasso(&self, first: usize) -> Path {
        let (mut states, mut positions) = (Vec::new(), FxHashMap::default());
        let mut next = self.first_moves()[first];
        loop {
            states.push(next.state);
            if let Some(start) = positions.insert(next.to, states.len()) {
                return Path::lasso(states, start);
            }
            next = self.moves(next.to)[0];
        }
    }

    pub fn bytes(&self) -> usize {
        list_bytes(&self.moves) + list_bytes(&self.offsets)
    }
}
