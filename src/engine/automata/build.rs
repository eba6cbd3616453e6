//! Builds the automaton of a formula from those of its parts.

use super::complement::{Construction, Operand};
use super::formula::{FormulaId, FormulaShape};
use super::product::{Intersection, Projection, Tableau, Union};
use super::{automaton::Automaton, context::Context, reduction::reduce};
use crate::base::Budgeted;

#[derive(Default)]
pub struct AutomatonBuilder {
    /// The work that may go into shrinking each automaton that is complemented.
    pub effort: u64,
    /// The construction of each complement so far.
    pub constructions: Vec<Construction>,
    /// How many of the complemented automata were not shrunk.
    pub unreduced: usize,
}

impl AutomatonBuilder {
    /// A part that reads no trace and has been decided becomes a constant.
    pub fn automaton(
        &mut self,
        context: &mut Context,
        formula: FormulaId,
    ) -> Budgeted<Box<dyn Automaton>> {
        context.budget.spend(1)?;
        let info = &context.formulas[formula];
        Ok(match info.shape.clone() {
            _ if info.depth == 0 => Box::new(Tableau::new(context, formula)),
            _ if info.traces.is_empty() && context.truths.contains_key(&formula) => {
                let truth = FormulaId::constant(context.truths[&formula]);
                Box::new(Tableau::new(context, truth))
            }
            FormulaShape::Exists(traces, body) => {
                Box::new(self.projection(context, &traces, body)?)
            }
            FormulaShape::Forall(traces, body) => {
                self.universal(context, &traces, body, formula)?
            }
            shape => {
                let is_and = matches!(shape, FormulaShape::And(_));
                let (mut parts, plain): (Vec<_>, Vec<_>) =
                    shape.parts().into_iter().partition(|&part| context.formulas[part].depth > 0);
                // One tableau serves all the plain parts. It goes first, being the quickest to refuse.
                if !plain.is_empty() {
                    parts.insert(0, context.formulas.junction(is_and, plain));
                }
                self.combination(context, &parts, is_and)?
            }
        })
    }

    pub fn projection(
        &mut self,
        context: &mut Context,
        traces: &[usize],
        body: FormulaId,
    ) -> Budgeted<Projection> {
        let automaton = self.automaton(context, body)?;
        Projection::new(context, traces, body, automaton)
    }

    /// The last projection again, if that much work shrinks more of its complemented automata.
    pub fn better_reduced(
        &mut self,
        context: &mut Context,
        traces: &[usize],
        body: FormulaId,
        effort: u64,
    ) -> Budgeted<Option<Projection>> {
        if self.unreduced == 0 {
            return Ok(None);
        }
        let known = context.reduced.len();
        let mut rival = Self { effort: effort / self.unreduced as u64, ..Self::default() };
        let product =
            context.attempt(u64::MAX, |context| rival.projection(context, traces, body))?;
        let product = product.filter(|_| context.reduced.len() > known);
        if product.is_some() {
            *self = rival;
        }
        Ok(product)
    }

    /// `formula` is `∀ traces. body`.
    fn universal(
        &mut self,
        context: &mut Context,
        traces: &[usize],
        body: FormulaId,
        formula: FormulaId,
    ) -> Budgeted<Box<dyn Automaton>> {
        let operand = self.operand(context, traces, !body, !formula)?;
        let construction = Construction::cheapest_for(operand.class);
        self.constructions.push(construction);
        construction.apply(context, traces, !formula, operand)
    }

    /// The automaton of `formula`, which is `∃ traces. body`. Once shrunk, it serves every builder.
    fn operand(
        &mut self,
        context: &mut Context,
        traces: &[usize],
        body: FormulaId,
        formula: FormulaId,
    ) -> Budgeted<Operand> {
        let class = context.formulas[formula].class;
        let known = context.reduced.iter().position(|it| it.0 == formula);
        if known.is_none() {
            let mut automaton = self.projection(context, traces, body)?;
            let may_shrink = self.effort > 0 && !class.is_bounded();
            let reduced = may_shrink.then(|| reduce(context, formula, &mut automaton, self.effort));
            let Some(reduced) = reduced.transpose()?.flatten() else {
                self.unreduced += 1;
                let simulators = Default::default();
                return Ok(Operand { automaton: Box::new(automaton), class, simulators });
            };
            context.reduced.push((formula, reduced));
        }
        let reduced = context.reduced[known.unwrap_or(context.reduced.len() - 1)].1.clone();
        // Outer complements rely on what the subset construction makes of a formula's class.
        let keeps_class = Construction::cheapest_for(class) == Construction::Subsets;
        let class = if keeps_class { class } else { reduced.class };
        Ok(Operand { automaton: Box::new(reduced.table), class, simulators: reduced.simulators })
    }

    fn combination(
        &mut self,
        context: &mut Context,
        parts: &[FormulaId],
        is_and: bool,
    ) -> Budgeted<Box<dyn Automaton>> {
        if let [only] = parts {
            return self.automaton(context, *only);
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let sides =
            [self.combination(context, left, is_and)?, self.combination(context, right, is_and)?];
        Ok(if is_and {
            Box::new(Intersection::new(context, sides))
        } else {
            Box::new(Union::new(context, sides))
        })
    }
}
