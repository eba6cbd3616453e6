//! The complete procedure, on Büchi automata: the construction in the paper's Theorem 1.
//!
//! The body becomes an automaton whose letters are tuples of states, one for each trace. An ∃ is a
//! product with its model that hides the trace, and a ∀ is an ∃ between two complements. What is
//! left when all traces are hidden reads nothing, and the formula is true if it has an accepting
//! run. Every automaton is built on the fly, as far as the search for that run asks for it.

mod antichain;
mod arena;
mod assumption;
mod atoms;
mod automaton;
mod bisimulation;
mod boolean;
mod build;
mod candidates;
mod class;
mod complement;
mod context;
mod cycles;
mod formula;
mod frontier;
mod game;
mod join;
mod labels;
mod lassos;
mod meter;
mod projection;
mod promises;
mod quotient;
mod reading;
mod reduction;
mod residuals;
mod scoping;
mod search;
mod source;
mod tableau;
mod tables;
#[cfg(test)]
mod tests;
mod translate;
mod truth;
mod unfolding;

use crate::{
    base::budget::{Budget, Exhausted},
    logic::{Quantifier, Question},
    model::kripke::Path,
};
use context::Context;
use formula::Formula;
use search::Goal;

#[derive(Clone, Debug, PartialEq)]
pub struct Decision {
    pub holds: bool,
    /// A lasso for each trace of the outer block, just if that block decides: ∃ holds, ∀ is violated.
    pub lassos: Option<Vec<Path>>,
}

pub fn decide(question: &Question, budget: &Budget) -> Result<Decision, Exhausted> {
    decide_with_fixed(question, &[], budget)
}

/// Decides the rest of the formula, with its first traces fixed to the lassos in `outer`.
///
/// The decision's lassos are for the run of equal quantifiers that follows the fixed traces. There
/// are none if all traces are fixed.
pub fn decide_with_fixed(
    question: &Question,
    outer: &[Path],
    budget: &Budget,
) -> Result<Decision, Exhausted> {
    let free = &question.traces[outer.len()..];
    let quantifier = free.first().map_or(Quantifier::Exists, |trace| trace.quantifier);
    let block_length = free.iter().take_while(|trace| trace.quantifier == quantifier).count();
    let block = outer.len()..outer.len() + block_length;

    let context = &mut Context::new(question, outer, budget);
    let rest = quantified_from(context, block.end)?;
    // A fixed trace has one value, so either quantifier may bind it.
    let is_existential = quantifier == Quantifier::Exists;
    let sought = bind(context, 0..block.end, if is_existential { rest } else { !rest })?;
    let found = truth::evidence(context, sought, Goal::ShortRun)?;
    let is_found = found.is_some();

    let lassos = found.filter(|_| !free.is_empty()).map(|found| {
        let lasso_of = |trace| match found.iter().find(|(own, _)| *own == trace) {
            Some((_, lasso)) => Ok(lasso.clone()),
            None => lassos::any(context, trace),
        };
        block.map(lasso_of).collect()
    });
    let lassos = lassos.transpose()?;
    Ok(Decision { holds: is_found == is_existential, lassos })
}

/// The body under the quantifiers from trace `first` on.
fn quantified_from(context: &mut Context, first: usize) -> Result<Formula, Exhausted> {
    let mut formula = translate::translate(context)?;
    let traces = &context.question.traces;
    let mut end = traces.len();
    for block in traces[first..].chunk_by(|a, b| a.quantifier == b.quantifier).rev() {
        let bound = end - block.len()..end;
        end = bound.start;
        formula = match block[0].quantifier {
            Quantifier::Exists => bind(context, bound, formula)?,
            Quantifier::Forall => !bind(context, bound, !formula)?,
        };
    }
    Ok(formula)
}

fn bind(
    context: &mut Context,
    traces: std::ops::Range<usize>,
    body: Formula,
) -> Result<Formula, Exhausted> {
    scoping::exists(context, &Vec::from_iter(traces), body)
}
