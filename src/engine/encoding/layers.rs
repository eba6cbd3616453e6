//! Which states of P need a variable at each step of an unrolling.
//!
//! A state needs one only if P can be there at that step. Under `∃∀`, a state that is defeated by
//! a candidate which Q reaches whatever P does leads nowhere, so its successors need none either.

use super::layer::{Fate, Layer};
use crate::{
    base::budget::{Budget, Exhausted},
    engine::safety::{Candidate, Sides},
    logic::Quantifier,
    model::kripke::{Path, Product},
};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Finding one path among more states than this again would cost the solver seconds, for nothing.
const MOST_UNGUIDED: usize = if cfg!(test) { 4 } else { 500 };

#[derive(Default)]
pub struct Layers {
    layers: Vec<Layer>,
    bytes: usize,
    state_count: usize,
    /// A path for each of P's factors, along which a solution is known.
    guide: Option<Vec<Path>>,
    /// Where the loop starts, if the guide is a lasso.
    loop_start: Option<usize>,
}

impl Layers {
    /// For a query whose answer is known. Once the layers grow large they keep to the guide.
    pub fn guided_by(guide: Vec<Path>) -> Self {
        Self { guide: Some(guide), ..Self::default() }
    }

    /// For lassos that are known to suit Q, and whose joint loop starts here. Nothing else is offered.
    pub fn confined_to(guide: Vec<Path>, loop_start: usize) -> Self {
        Self { loop_start: Some(loop_start), ..Self::guided_by(guide) }
    }

    pub fn layer(&self, step: usize) -> &Layer {
        &self.layers[step]
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn extend_to(
        &mut self,
        sides: &mut Sides,
        length: usize,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        while self.layers.len() < length {
            let layer = self.next_layer(sides, budget)?;

            self.state_count += layer.states.len();
            self.layers.push(layer);
        }
        Ok(())
    }

    pub fn fate(
        &mut self,
        sides: &mut Sides,
        step: usize,
        candidate: Candidate,
        budget: &Budget,
    ) -> Rc<Fate> {
        self.layers[step].fate(sides, candidate, &mut self.bytes, budget)
    }

    /// The least length at which a path of P could close a loop, or at which all paths have failed.
    pub fn first_decisive_length(
        &mut self,
        sides: &mut Sides,
        budget: &Budget,
    ) -> Result<usize, Exhausted> {
        let mut visited = FxHashSet::default();
        for length in 1.. {
            self.extend_to(sides, length, budget)?;
            let last = &self.layers[length - 1];
            visited.extend(last.undefeated_states());
            let next = last.successors(sides, budget)?;
            if next.is_empty() || next.iter().any(|state| visited.contains(state)) {
                return Ok(length);
            }
        }
        unreachable!("P has finitely many states")
    }

    /// The steps that the last state of a path of this length could move back to.
    pub fn loop_starts(
        &mut self,
        sides: &mut Sides,
        length: usize,
        budget: &Budget,
    ) -> Result<Vec<usize>, Exhausted> {
        self.extend_to(sides, length, budget)?;
        let next = self.layers[length - 1].successors(sides, budget)?;
        let could_follow = |&step: &usize| {
            self.layers[step].undefeated_states().any(|state| next.contains(&state))
        };
        let starts = self.loop_start.map_or(0..length, |start| start..start + 1);
        Ok(starts.filter(could_follow).collect())
    }

    fn next_layer(&mut self, sides: &mut Sides, budget: &Budget) -> Result<Layer, Exhausted> {
        let mut survivors = Vec::new();
        let mut states = match self.layers.last_mut() {
            Some(last) => {
                for candidate in last.certain.clone() {
                    let fate = last.fate(sides, candidate, &mut self.bytes, budget);
                    let monitor = last.sole_survival(&fate);
                    let monitor = monitor.filter(|&monitor| !sides.monitor.is_satisfied(monitor));
                    survivors.extend(monitor.map(|monitor| Candidate { monitor, ..candidate }));
                }
                Vec::from_iter(last.successors(sides, budget)?)
            }
            None => {
                survivors.extend(
                    (sides.outer_quantifier() == Quantifier::Exists).then(|| sides.start()),
                );
                sides.outer_moves(Product::START, budget)?.to_vec()
            }
        };
        if let Some(guide) = &self.guide
            && (self.loop_start.is_some() || self.state_count + states.len() > MOST_UNGUIDED)
        {
            states.retain(|&state| sides.outer.product.is_on(guide, self.layers.len(), state));
        }
        let certain = sides.spread(&survivors, budget)?;
        Layer::new(sides, states, certain, &mut self.bytes, budget)
    }
}
