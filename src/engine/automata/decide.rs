//! From a question to its truth, with lassos where they show it.

use super::search::{Goal, lassos};
use super::truth::{self, Halt};
use super::{context::Context, formula::FormulaId, shortcuts::handicaps};
use crate::base::{Budget, Budgeted};
use crate::logic::{Quantifier, Question};
use crate::model::kripke::Path;

#[derive(Clone, Debug, PartialEq)]
pub struct Decided {
    pub holds: bool,
    /// A lasso for each trace of the outer block, just if that block decides: ∃ holds, ∀ is violated.
    pub lassos: Option<Vec<Path>>,
}

/// Decides the formula, with its first traces fixed to the lassos in `outer`.
///
/// The lassos are for the run of equal quantifiers that follows the fixed traces. There
/// are none if all traces are fixed.
pub fn decide(question: &Question, outer: &[Path], budget: &Budget) -> Budgeted<Decided> {
    let context = &mut Context::new(question, outer, budget);
    if outer.is_empty() {
        context.handicaps = handicaps::all(question);
    }
    decide_with(context, outer.len(), Goal::ShortRun)
}

/// The first `fixed` traces are fixed. There are lassos only if the goal is a short run.
pub fn decide_with(context: &mut Context, fixed: usize, goal: Goal) -> Budgeted<Decided> {
    let free = &context.question.traces[fixed..];
    let quantifier = free.first().map_or(Quantifier::Exists, |trace| trace.quantifier);
    let block_length = free.iter().take_while(|trace| trace.quantifier == quantifier).count();
    let block = fixed..fixed + block_length;

    let rest = quantified_from(context, block.end)?;
    // A fixed trace has one value, so either quantifier may bind it.
    let is_existential = quantifier == Quantifier::Exists;
    let sought = bind(context, 0..block.end, if is_existential { rest } else { !rest })?;
    let found = match truth::satisfying_lassos(context, sought, goal) {
        Ok(found) => found,
        Err(Halt::Decided(decided)) => return Ok(decided),
        Err(Halt::Exhausted(exhausted)) => return Err(exhausted),
    };
    let is_found = found.is_some();

    let lassos = found.filter(|_| !free.is_empty() && goal == Goal::ShortRun).map(|found| {
        let lasso_of = |trace| match found.iter().find(|(own, _)| *own == trace) {
            Some((_, lasso)) => Ok(lasso.clone()),
            None => lassos::any(context, trace),
        };
        block.map(lasso_of).collect()
    });
    let lassos = lassos.transpose()?;
    Ok(Decided { holds: is_found == is_existential, lassos })
}

/// The body under the quantifiers from trace `first` on.
pub fn quantified_from(context: &mut Context, first: usize) -> Budgeted<FormulaId> {
    let mut formula = context.translate()?;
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
    body: FormulaId,
) -> Budgeted<FormulaId> {
    context.exists(&Vec::from_iter(traces), body)
}
