//! Decides a body on one candidate after another.
//!
//! What defeats one candidate tends to defeat others like it, so the latest counterexamples can be
//! replayed first, as in counterexample-guided synthesis.

use super::word;
use crate::{
    base::budget::Exhausted,
    engine::automata::{
        automaton::Automaton,
        build::Builder,
        context::Context,
        formula::{Formula, Shape},
        lassos::{self, Lassos, Letters},
        projection::Projection,
    },
};

pub struct Judge {
    opponents: Vec<Opponent>,
    /// The conjuncts that are not universal.
    others: Box<dyn Automaton>,
}

/// The counterexamples to one universal conjunct.
struct Opponent {
    automaton: Projection,
    /// The last one to succeed comes first.
    successes: Vec<Lassos>,
    successes_kept: usize,
}

impl Judge {
    pub fn new(
        context: &mut Context,
        body: Formula,
        successes_kept: usize,
    ) -> Result<Self, Exhausted> {
        let (mut opponents, mut others) = (Vec::new(), Vec::new());
        for conjunct in context.formulas.conjuncts(body) {
            if let Shape::Forall(traces, wanted) = context.formulas[conjunct].shape.clone() {
                let automaton = Builder::default().projection(context, &traces, !wanted)?;
                opponents.push(Opponent { automaton, successes: Vec::new(), successes_kept });
            } else {
                others.push(conjunct);
            }
        }
        let others = context.formulas.and(others);
        Ok(Self { opponents, others: Builder::default().automaton(context, others)? })
    }

    pub fn accepts(
        &mut self,
        context: &mut Context,
        candidate: &Lassos,
    ) -> Result<bool, Exhausted> {
        if !word::is_accepted(context, &mut *self.others, candidate)? {
            return Ok(false);
        }
        for rank in 0..self.opponents.len() {
            if self.opponents[rank].defeats(context, candidate)? {
                self.opponents[..=rank].rotate_right(1);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Opponent {
    fn defeats(&mut self, context: &mut Context, candidate: &Lassos) -> Result<bool, Exhausted> {
        for rank in 0..self.successes.len() {
            let both = [&candidate[..], &self.successes[rank]].concat();
            if word::is_accepted(context, &mut *self.automaton.body, &both)? {
                self.successes[..=rank].rotate_right(1);
                return Ok(true);
            }
        }
        let Some(run) = word::run_on(context, &mut self.automaton, candidate)? else {
            return Ok(false);
        };
        if self.successes_kept > 0 {
            let letters = Letters::along(context, &mut self.automaton, &run, candidate)?;
            let models = &self.automaton.models;
            let counterexample = lassos::lift_all(context, models, letters.paths(models))?;
            self.successes.insert(0, counterexample);
            self.successes.truncate(self.successes_kept);
        }
        Ok(true)
    }
}
