//! Further questions about the same models, which the complete procedure answers within one budget.
//! Each gives `None` once that has run out.

use super::conjuncts::node_count;
use crate::base::{Budget, Work};
use crate::engine::automata::{Decided, decide};
use crate::logic::{Expr, Node, Quantifier, Question, Slot};
use crate::model::kripke::{Path, StateId, Variable};
use std::sync::Arc;

const MEMORY_BYTES: usize = 32 << 20;
/// A model with more gets no reason that tries each of its states in turn.
pub const MOST_STATES: usize = 60;

pub struct Inquiry<'q> {
    pub question: &'q Question,
    pub budget: Budget,
    /// Lassos for the first traces, which [`Self::satisfy`] and [`Self::is_possible_at`] keep to.
    pub given: &'q [Path],
}

impl<'q> Inquiry<'q> {
    pub fn new(question: &'q Question, work: Work) -> Self {
        Self {
            question,
            budget: Budget::unlimited().with_work(work).with_memory(MEMORY_BYTES),
            given: &[],
        }
    }

    /// Another body under the same prefix, whose first traces are `fixed`.
    pub fn decide(&self, body: Expr, fixed: &[Path]) -> Option<Decided> {
        self.ask(&Question::new(self.question.traces.clone(), body), fixed)
    }

    /// Whether any traces at all satisfy it, with lassos for those not given if so.
    pub fn satisfy(&self, body: Expr) -> Option<Decided> {
        self.ask(&self.existential(body), self.given)
    }

    /// The same, for a body that is made from the formula "the trace is at `state`".
    pub fn is_possible_at(
        &self,
        trace: usize,
        state: StateId,
        body: impl FnOnce(Expr) -> Expr,
    ) -> Option<bool> {
        let variable = self.question.traces[trace].model.variables.len();
        let mut marked = self.existential(body(Node::Variable(Slot { trace, variable }).into()));
        Arc::make_mut(&mut marked.traces[trace].model)
            .variables
            .push(Variable::proposition("".into(), vec![state]));
        Some(self.ask(&marked, self.given)?.holds)
    }

    fn existential(&self, body: Expr) -> Question {
        let mut traces = self.question.traces.clone();
        for (index, trace) in traces.iter_mut().enumerate() {
            // The given traces must make a block of their own.
            trace.quantifier =
                if index < self.given.len() { Quantifier::Forall } else { Quantifier::Exists };
        }
        Question::new(traces, body)
    }

    fn ask(&self, question: &Question, fixed: &[Path]) -> Option<Decided> {
        // Setting up reads the models and the body before it counts any work.
        self.budget.spend(2000 + question.size() + 20 * node_count(&question.body)).ok()?;
        decide(question, fixed, &self.budget).ok()
    }
}
