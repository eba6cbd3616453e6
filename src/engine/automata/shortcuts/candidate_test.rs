//! Decides a body on one candidate after another.
//!
//! What defeats one candidate tends to defeat others like it, so the latest counterexamples can be
//! replayed first, as in counterexample-guided synthesis.

use crate::base::Budgeted;
use crate::engine::automata::formula::{FormulaId, FormulaShape};
use crate::engine::automata::search::lassos::{self, Lassos, Letters};
use crate::engine::automata::search::word;
use crate::engine::automata::{
    automaton::Automaton, build::AutomatonBuilder, context::Context, product::Projection,
};

pub struct CandidateTest {
    universals: Vec<UniversalConjunct>,
    /// The conjuncts that are not universal.
    others: Box<dyn Automaton>,
}

/// The counterexamples to one universal conjunct.
struct UniversalConjunct {
    automaton: Projection,
    /// The last one to succeed comes first.
    counterexamples: Vec<Lassos>,
    counterexamples_kept: usize,
}

impl CandidateTest {
    pub fn new(
        context: &mut Context,
        body: FormulaId,
        counterexamples_kept: usize,
    ) -> Budgeted<Self> {
        let (mut universals, mut others) = (Vec::new(), Vec::new());
        for conjunct in context.formulas.conjuncts(body) {
            if let FormulaShape::Forall(traces, wanted) = context.formulas[conjunct].shape.clone() {
                let automaton =
                    AutomatonBuilder::default().projection(context, &traces, !wanted)?;
                universals.push(UniversalConjunct {
                    automaton,
                    counterexamples: Vec::new(),
                    counterexamples_kept,
                });
            } else {
                others.push(conjunct);
            }
        }
        let others = context.formulas.and(others);
        Ok(Self { universals, others: AutomatonBuilder::default().automaton(context, others)? })
    }

    pub fn accepts(&mut self, context: &mut Context, candidate: &Lassos) -> Budgeted<bool> {
        if !word::is_accepted(context, &mut *self.others, candidate)? {
            return Ok(false);
        }
        for rank in 0..self.universals.len() {
            if self.universals[rank].defeats(context, candidate)? {
                self.universals[..=rank].rotate_right(1);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl UniversalConjunct {
    fn defeats(&mut self, context: &mut Context, candidate: &Lassos) -> Budgeted<bool> {
        for rank in 0..self.counterexamples.len() {
            let both = [&candidate[..], &self.counterexamples[rank]].concat();
            if word::is_accepted(context, &mut *self.automaton.body, &both)? {
                self.counterexamples[..=rank].rotate_right(1);
                return Ok(true);
            }
        }
        let Some(run) = word::run_on(context, &mut self.automaton, candidate)? else {
            return Ok(false);
        };
        if self.counterexamples_kept > 0 {
            let letters = Letters::along(context, &mut self.automaton, &run, candidate)?;
            let models = &self.automaton.models;
            let counterexample = lassos::lift_all(context, models, letters.paths(models))?;
            self.counterexamples.insert(0, counterexample);
            self.counterexamples.truncate(self.counterexamples_kept);
        }
        Ok(true)
    }
}
