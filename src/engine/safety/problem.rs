//! A question with a safety body and at most one alternation, in the shape that the paper treats.
//!
//! The product of the outer block's models is the paper's P, and that of the inner block's is Q.
//! With no inner block, Q has one state. The body's monitor runs along with Q, so that the body
//! becomes □Pred. Everything is built only as far as a search walks it.

use super::block_product::{BlockProduct, ClassId};
use super::predicates::{INNER, OUTER, SplitPredicates};
use crate::base::{Account, Budget, Budgeted, Graph, Idx};
use crate::logic::{Monitor, MonitorState, Quantifier, Question};
use crate::model::kripke::{Path, Product, TupleId};
use crate::{engine::stop::Stop, evidence::Refutation};
use std::rc::Rc;

/// Unrolling goes at least this deep before it gives up.
const LEAST_LENGTH_BOUND: usize = 64;
/// How many steps of the monitor [`SafetyProblem::is_monitor_prompt`] may try.
const PROMPTNESS_STEPS: usize = 200_000;
const PROMPTNESS_WORK: u64 = 50_000_000;

/// A state of Q, with a state of the monitor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct InnerState {
    pub state: TupleId,
    pub monitor: MonitorState,
}

impl InnerState {
    /// Before the first step.
    pub const START: Self = Self { state: Product::START, monitor: Monitor::START };
}

impl From<InnerState> for TupleId {
    fn from(inner: InnerState) -> Self {
        inner.state
    }
}

pub struct SafetyProblem<'q> {
    pub question: &'q Question,
    pub outer: BlockProduct<'q>,
    pub inner: BlockProduct<'q>,
    pub monitor: Monitor,
    predicates: SplitPredicates,
    monitor_account: Account,
}

impl<'q> SafetyProblem<'q> {
    /// The body's monitor, if the question has this shape. It reads no state of a model.
    pub fn monitor_for<M>(question: &Question<M>) -> Result<Monitor, Stop> {
        let monitor = match question.blocks().count() {
            ..=2 => Monitor::new(&question.body),
            _ => Err("a prefix with at most one alternation".into()),
        };
        monitor.map_err(|needs| Stop::NeedsAnotherEngine(format!("the SAT encodings need {needs}")))
    }

    pub fn new(question: &'q Question, budget: &Budget) -> Result<Self, Stop> {
        let (monitor, split) = (Self::monitor_for(question)?, question.outer_block().len());
        Ok(Self {
            question,
            outer: BlockProduct::new(question, OUTER, 0..split, budget),
            inner: BlockProduct::new(question, INNER, split..question.traces.len(), budget),
            predicates: SplitPredicates::new(&monitor.formula, split),
            monitor,
            monitor_account: budget.open("building the monitor of the body"),
        })
    }

    /// Whether some path of the ∃ block is not a trace. The ∀ block's fairness never matters:
    /// a violation is a finite path, and each of those begins a fair one.
    pub fn exists_has_fairness(&self) -> bool {
        let mut traces = self.question.traces.iter();
        traces
            .any(|trace| trace.quantifier == Quantifier::Exists && !trace.model.fairness.is_empty())
    }

    /// Where a search over lengths gives up, if nothing else is sure to end it.
    pub fn longest_unrolling(&self) -> usize {
        LEAST_LENGTH_BOUND.max(2 * self.question.state_count())
    }

    /// The refutation whose best attempt is `lasting` and then any move.
    pub fn refutation(&self, lasting: Vec<TupleId>) -> Refutation {
        Refutation::after(self.outer.product.project(&Path::finite(lasting)), &self.question.traces)
    }

    pub fn outer_moves(&mut self, state: TupleId, budget: &Budget) -> Budgeted<Rc<[TupleId]>> {
        self.monitor_account.record(self.monitor.state_count(), self.monitor.bytes());
        self.outer.moves(state, &mut self.predicates, budget)
    }

    pub fn inner_moves(&mut self, state: TupleId, budget: &Budget) -> Budgeted<Rc<[TupleId]>> {
        self.inner.moves(state, &mut self.predicates, budget)
    }

    /// `inner` once its monitor has read it together with a state of P. `None`: violated now.
    #[inline]
    pub fn step(
        &mut self,
        outer: TupleId,
        inner: InnerState,
        budget: &Budget,
    ) -> Budgeted<Option<InnerState>> {
        let monitor = if self.outer.key(outer) == self.inner.key(inner.state) {
            let classes = [self.outer.class(outer), self.inner.class(inner.state)];
            self.step_classes(inner.monitor, classes, budget)?
        } else {
            self.step_if_keys_differ(inner.monitor)
        };
        Ok(monitor.map(|monitor| InnerState { monitor, ..inner }))
    }

    #[inline]
    fn step_classes(
        &mut self,
        monitor: MonitorState,
        [outer, inner]: [ClassId; 2],
        budget: &Budget,
    ) -> Budgeted<Option<MonitorState>> {
        let codes = [&self.outer.classes[outer], &self.inner.classes[inner]];
        self.monitor.step(monitor, |_, predicate| self.predicates.holds(predicate, &codes), budget)
    }

    /// The monitor's next state, for any two states whose keys differ.
    pub fn step_if_keys_differ(&self, monitor: MonitorState) -> Option<MonitorState> {
        self.suits_if_keys_differ().then_some(monitor)
    }

    /// Whether the body is □Pred, and a violation needs equal keys. If not, every step needs them.
    pub fn suits_if_keys_differ(&self) -> bool {
        self.predicates.suits_if_keys_differ
    }

    /// For people to read: `q3`, or `q3·m1` once the monitor has left its start.
    pub fn inner_name(&self, InnerState { state, monitor }: InnerState) -> String {
        self.inner.product.state_name(state) + &monitor.suffix()
    }

    /// Whether the monitor is known to have noticed each violation as soon as it was inevitable.
    ///
    /// It is late on `X (a & !a)`, where it enters a state that no continuation satisfies. So this
    /// looks for an endless run from each state that a step led to, on the labels met so far.
    pub fn is_monitor_prompt(&mut self, budget: &Budget) -> bool {
        let (met, budget) = (self.monitor.state_count(), &budget.with_work(PROMPTNESS_WORK));
        let [outers, inners] = [&self.outer, &self.inner].map(|block| block.classes.count());
        let letters = outers.saturating_mul(inners).min(PROMPTNESS_STEPS / (4 * met));
        let mut runs = Graph::default();
        while met > 1 && runs.state_count() < self.monitor.state_count() {
            let state = runs.state_count();
            let tried = if (state + 1) * letters > PROMPTNESS_STEPS { 0 } else { letters };
            let successors = (0..tried).map(|letter| {
                let classes = [letter % outers, letter / outers].map(ClassId::new);
                self.step_classes(Idx::new(state), classes, budget)
            });
            let Ok(successors) = successors.collect::<Budgeted<Vec<_>>>() else { return false };
            runs.push_state(successors.into_iter().flatten().map(|next| next.0));
        }
        met == 1 || runs.live_states(&[])[..met].iter().all(|&is_endless| is_endless)
    }
}
