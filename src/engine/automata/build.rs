//! Builds the automaton of a formula from those of its parts.

use super::{
    automaton::Automaton,
    boolean::{Intersection, Union},
    complement::{self, Construction},
    context::Context,
    formula::{Formula, Shape},
    projection::Projection,
    reduction::reduce,
    tableau::Tableau,
    truth::is_true,
};
use crate::base::budget::Exhausted;

#[derive(Default)]
pub struct Builder {
    /// The work that may go into shrinking each automaton that is complemented.
    pub effort: u64,
    /// The construction of each complement so far.
    pub constructions: Vec<Construction>,
    /// How many of the complemented automata were shrunk.
    pub reductions: usize,
}

impl Builder {
    pub fn automaton(
        &mut self,
        context: &mut Context,
        formula: Formula,
    ) -> Result<Box<dyn Automaton>, Exhausted> {
        context.meter.spend(1)?;
        let facts = &context.formulas[formula];
        Ok(match facts.shape.clone() {
            _ if facts.depth == 0 => Box::new(Tableau::new(context, formula)),
            _ if facts.traces.is_empty() => {
                let truth = is_true(context, formula)?;
                Box::new(Tableau::new(context, Formula::constant(truth)))
            }
            Shape::Exists(traces, body) => Box::new(self.projection(context, &traces, body)?),
            Shape::Forall(traces, body) => self.universal(context, &traces, body, formula)?,
            shape => {
                let is_and = matches!(shape, Shape::And(_));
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
        body: Formula,
    ) -> Result<Projection, Exhausted> {
        let automaton = self.automaton(context, body)?;
        Projection::new(context, traces, body, automaton)
    }

    /// The last projection again, if that much work shrinks more of its complemented automata.
    pub fn better_reduced(
        &mut self,
        context: &mut Context,
        traces: &[usize],
        body: Formula,
        effort: u64,
    ) -> Result<Option<Projection>, Exhausted> {
        let complements = self.constructions.len();
        if self.reductions == complements {
            return Ok(None);
        }
        let mut rival = Self { effort: effort / complements as u64, ..Self::default() };
        let product =
            context.attempt(u64::MAX, |context| rival.projection(context, traces, body))?;
        let product = product.filter(|_| rival.reductions > self.reductions);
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
        body: Formula,
        formula: Formula,
    ) -> Result<Box<dyn Automaton>, Exhausted> {
        let mut counterexamples = self.projection(context, traces, !body)?;
        let class = context.formulas[!formula].class;
        let mut operand = None;
        if self.effort > 0 && !class.is_bounded() {
            operand =
                reduce(context, !formula, &mut counterexamples, self.effort)?.map(|reduced| {
                    self.reductions += 1;
                    // Outer complements rely on what the subset construction makes of a formula's class.
                    let keeps_class = Construction::cheapest_for(class) == Construction::Subsets;
                    let class = if keeps_class { class } else { reduced.class };
                    complement::Operand {
                        automaton: Box::new(reduced.table),
                        class,
                        betters: reduced.betters,
                    }
                });
        }
        let operand = operand.unwrap_or_else(|| complement::Operand {
            automaton: Box::new(counterexamples),
            class,
            betters: Vec::new(),
        });
        let construction = Construction::cheapest_for(operand.class);
        self.constructions.push(construction);
        construction.apply(context, traces, !formula, operand)
    }

    fn combination(
        &mut self,
        context: &mut Context,
        parts: &[Formula],
        is_and: bool,
    ) -> Result<Box<dyn Automaton>, Exhausted> {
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
