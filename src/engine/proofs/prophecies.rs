//! Looks for prophecies with which the prover wins (after Beutner and Finkbeiner, *Prophecy Variables
//! for Hyperproperty Verification*, CSF 2022).
//!
//! The candidates are the body's own subformulas on the watched traces, and simple formulas over what
//! it reads of them. Each is tried alone, and then more and more together. Whatever the first winning
//! set can do without is dropped.

use super::game::winning_strategy;
use crate::base::{Budget, Budgeted, Interner, set_of};
use crate::engine::safety::ProphecyProduct;
use crate::evidence::{Claim, Determinized, Strategy};
use crate::logic::UnaryOp::{Finally, Globally, Next, Not};
use crate::logic::{BinaryOp, Expr, Node, Question, UnaryOp};
use crate::model::kripke::Value;

/// A term with more values than this gets no prophecies.
const MOST_VALUES: usize = 8;
/// Found prophecies have at most this many temporal subformulas, as the checker tries every
/// combination of their truths.
const MOST_FORETOLD: usize = 10;
const DEEPEST_LOOKAHEAD: usize = 6;

pub struct StrategySearch<'c> {
    claim: &'c Claim,
    plain: ProphecyProduct,
    automaton: Determinized<'c>,
}

/// A strategy, and the prophecies whose temporal subformulas it is told.
pub type Foreseen = (Strategy, Vec<Expr>);

impl<'c> StrategySearch<'c> {
    pub fn new(claim: &'c Claim, budget: &Budget) -> Budgeted<Self> {
        let plain = ProphecyProduct::of_outer_block(&claim.question, budget)?;
        Ok(Self { claim, plain, automaton: Determinized::of_opponent(claim) })
    }

    /// A prophecy that is a term under `X`s is foretold value by value.
    pub fn with_written(
        &mut self,
        written: &[Expr],
        budget: &Budget,
    ) -> Budgeted<Option<Strategy>> {
        let formulas =
            Vec::from_iter(written.iter().flat_map(|it| self.as_formulas(it, usize::MAX)));
        self.with(&formulas, budget)
    }

    pub fn with(&mut self, prophecies: &[Expr], budget: &Budget) -> Budgeted<Option<Strategy>> {
        let product = self.product(prophecies, budget)?;
        self.play(&product, budget)
    }

    pub fn with_any(&mut self, budget: &Budget) -> Budgeted<Option<Foreseen>> {
        let mut candidates = Vec::new();
        for candidate in self.candidates() {
            let product = self.product(std::slice::from_ref(&candidate), budget)?;
            if product.states.len() > self.plain.states.len() {
                if let Some(strategy) = self.play(&product, budget)? {
                    return Ok(Some((strategy, vec![candidate])));
                }
                candidates.push(candidate);
            }
        }
        let (mut chosen, mut product) = (Vec::new(), self.plain.clone());
        for candidate in candidates {
            let mut finer = product.clone();
            finer.foretell(&self.claim.question, &candidate, budget)?;
            if finer.states.len() > product.states.len() && finer.formulas().len() <= MOST_FORETOLD
            {
                chosen.push(candidate);
                if let Some(strategy) = self.play(&finer, budget)? {
                    return Ok(Some(self.drop_needless((strategy, chosen), budget)));
                }
                product = finer;
            }
        }
        Ok(None)
    }

    /// Running out here only leaves more prophecies than need be.
    fn drop_needless(&mut self, mut found: Foreseen, budget: &Budget) -> Foreseen {
        for index in (0..found.1.len()).rev() {
            let mut others = found.1.clone();
            others.remove(index);
            if let Ok(Some(strategy)) = self.with(&others, budget) {
                found = (strategy, others);
            }
        }
        found
    }

    fn product(&self, prophecies: &[Expr], budget: &Budget) -> Budgeted<ProphecyProduct> {
        budget.spend(self.plain.bytes() / 16)?;
        self.plain.clone().with_formulas(&self.claim.question, prophecies, budget)
    }

    fn play(&mut self, product: &ProphecyProduct, budget: &Budget) -> Budgeted<Option<Strategy>> {
        if product.formulas().len() > Strategy::MOST_PROPHECIES {
            return Ok(None);
        }
        winning_strategy(self.claim, product, &mut self.automaton, budget)
    }

    /// The simplest first.
    fn candidates(&self) -> Vec<Expr> {
        let question = &self.claim.question;
        let (mut candidates, mut terms) =
            (Interner::<u32, Expr>::default(), Interner::<u32, Expr>::default());
        collect(question, &question.body, &mut candidates, &mut terms);
        let atoms =
            Vec::from_iter(terms.values().iter().flat_map(|it| self.as_formulas(it, MOST_VALUES)));
        let shapes: [&[UnaryOp]; 8] = [
            &[Next],
            &[Finally],
            &[Globally],
            &[Globally, Finally],
            &[Finally, Globally],
            &[Next, Next],
            &[Next, Finally],
            &[Next, Globally],
        ];
        let lookaheads = (3..=DEEPEST_LOOKAHEAD).map(|depth| &[Next; DEEPEST_LOOKAHEAD][..depth]);
        for shape in shapes.into_iter().chain(lookaheads) {
            for atom in &atoms {
                candidates.intern(shape.iter().rfold(atom.clone(), |it, &op| Expr::unary(op, it)));
            }
        }
        // Which of two comes first.
        for (goal, other) in
            atoms.iter().flat_map(|a| atoms.iter().map(move |b| (a, b))).filter(|(a, b)| a != b)
        {
            candidates.intern(Expr::binary(
                BinaryOp::Until,
                Expr::unary(Not, other.clone()),
                goal.clone(),
            ));
        }
        candidates.values().to_vec()
    }

    /// A formula as it is, and a term under a run of `X`s as a formula for each of its values.
    fn as_formulas(&self, expr: &Expr, most_values: usize) -> Vec<Expr> {
        if let Node::Unary(Next, operand) = &expr.node {
            return self
                .as_formulas(operand, most_values)
                .into_iter()
                .map(|it| Expr::unary(Next, it))
                .collect();
        }
        if expr.is_temporal() {
            return vec![expr.clone()];
        }
        let values = set_of(self.plain.values_of(&self.claim.question, expr).iter().cloned());
        let equals =
            |value| Expr::binary(BinaryOp::Equal, expr.clone(), Node::Constant(value).into());
        match values[0] {
            Value::Bool(_) => vec![expr.clone()],
            _ if values.len() > most_values => Vec::new(),
            _ => values.into_iter().map(equals).collect(),
        }
    }
}

/// Gathers the temporal subformulas, and the largest terms, that read the outer block alone.
fn collect(
    question: &Question,
    expr: &Expr,
    formulas: &mut Interner<u32, Expr>,
    terms: &mut Interner<u32, Expr>,
) {
    let slots = expr.variables();
    let is_outer =
        !slots.is_empty() && slots.iter().all(|it| it.trace < question.outer_block().len());
    if is_outer && !expr.is_temporal() {
        // The sign of an atom makes no difference to what its prophecies tell.
        let atom = if let Node::Unary(Not, operand) = &expr.node { operand } else { expr };
        terms.intern(atom.clone());
        return;
    }
    expr.children().for_each(|child| collect(question, child, formulas, terms));
    if is_outer && expr.has_temporal_root() {
        formulas.intern(expr.clone());
    }
}
