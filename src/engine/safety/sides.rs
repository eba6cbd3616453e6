//! A question with a safety body and at most one alternation, in the shape that the paper treats.
//!
//! The product of the outer block's models is the paper's P, and that of the inner block's is Q.
//! With no inner block, Q has one state. The body's monitor runs along with Q, so that the body
//! becomes □Pred. Everything is built only as far as a search walks it.

use super::{
    relation::{INNER, OUTER, Relation},
    side::Side,
};
use crate::{
    base::{
        budget::{Budget, Exhausted},
        graph::Graph,
    },
    logic::{Monitor, Quantifier, Question},
    model::kripke::{Product, StateId},
};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// How many steps of the monitor [`Sides::is_prompt`] may try.
const PROMPTNESS_STEPS: usize = 200_000;

/// A state of Q, with a state of the monitor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Candidate {
    pub state: StateId,
    pub monitor: u32,
}

impl From<Candidate> for StateId {
    fn from(candidate: Candidate) -> Self {
        candidate.state
    }
}

pub struct Sides<'q> {
    pub question: &'q Question,
    pub outer: Side<'q>,
    pub inner: Side<'q>,
    pub monitor: Monitor,
    relation: Relation,
}

impl<'q> Sides<'q> {
    /// `None` if the prefix alternates more than once, or the body is not a safety formula.
    pub fn new(question: &'q Question) -> Option<Self> {
        if question.blocks().count() > 2 {
            return None;
        }
        let monitor = Monitor::new(question)?;
        let outer_traces = question.outer_block().len();
        Some(Self {
            question,
            outer: Side::new(question, OUTER, 0..outer_traces),
            inner: Side::new(question, INNER, outer_traces..question.traces.len()),
            relation: Relation::new(monitor.formula(), outer_traces),
            monitor,
        })
    }

    /// Frees all that was built. States that were handed out lose their meaning.
    pub fn clear(&mut self) {
        if let Some(fresh) = Self::new(self.question) {
            *self = fresh;
        }
    }

    pub fn outer_quantifier(&self) -> Quantifier {
        self.question.traces[0].quantifier
    }

    /// Whether some path of the ∃ block is not a trace. The ∀ block's fairness never matters:
    /// a violation is a finite path, and each of those begins a fair one.
    pub fn exists_has_fairness(&self) -> bool {
        let mut traces = self.question.traces.iter();
        traces
            .any(|trace| trace.quantifier == Quantifier::Exists && !trace.model.fairness.is_empty())
    }

    /// Where Q and the monitor stand before the first step.
    pub fn start(&self) -> Candidate {
        Candidate { state: Product::START, monitor: self.monitor.start() }
    }

    pub fn outer_moves(
        &mut self,
        state: StateId,
        budget: &Budget,
    ) -> Result<Rc<[StateId]>, Exhausted> {
        self.outer.moves(state, &mut self.relation, budget)
    }

    pub fn inner_moves(
        &mut self,
        state: StateId,
        budget: &Budget,
    ) -> Result<Rc<[StateId]>, Exhausted> {
        self.inner.moves(state, &mut self.relation, budget)
    }

    /// The monitor's state after it reads a state of P and one of Q. `None`: violated now.
    #[inline]
    pub fn step(&mut self, monitor: u32, outer: StateId, inner: StateId) -> Option<u32> {
        if self.outer.key(outer) != self.inner.key(inner) {
            return self.step_if_keys_differ(monitor);
        }
        let numbers = [self.outer.numbers(outer), self.inner.numbers(inner)];
        self.monitor.step_by(monitor, |_, predicate| self.relation.holds(predicate, &numbers))
    }

    /// What [`Self::step`] gives for any two states whose keys differ.
    pub fn step_if_keys_differ(&self, monitor: u32) -> Option<u32> {
        self.suits_if_keys_differ().then_some(monitor)
    }

    /// Whether the body is □Pred, and a violation needs equal keys. If not, every step needs them.
    pub fn suits_if_keys_differ(&self) -> bool {
        self.relation.suits_if_keys_differ
    }

    /// Adds to `replies` each move of `from` that suits P's move to `outer`.
    pub fn add_replies(
        &mut self,
        from: Candidate,
        outer: StateId,
        replies: &mut Vec<Candidate>,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let moves = self.inner_moves(from.state, budget)?;
        let matching = match self.step_if_keys_differ(from.monitor) {
            None => self.inner.with_key(&moves, self.outer.key(outer)),
            Some(_) => 0..moves.len(),
        };
        budget.spend(matching.len());
        for &state in &moves[matching] {
            let monitor = self.step(from.monitor, outer, state);
            replies.extend(monitor.map(|monitor| Candidate { state, monitor }));
        }
        Ok(())
    }

    /// All the moves of these candidates, sorted, with the monitor yet to read them.
    pub fn spread(
        &mut self,
        from: &[Candidate],
        budget: &Budget,
    ) -> Result<Vec<Candidate>, Exhausted> {
        let mut reached = FxHashSet::default();
        for &Candidate { state, monitor } in from {
            let moves = self.inner_moves(state, budget)?;
            reached.extend(moves.iter().map(|&state| Candidate { state, monitor }));
            budget.spend(moves.len());
            budget.tick(
                "following the inner traces",
                reached.len(),
                reached.capacity() * 20 + self.bytes(),
            )?;
        }
        let mut reached = Vec::from_iter(reached);
        reached.sort_unstable();
        Ok(reached)
    }

    /// For people to read: `q3`, or `q3·m1` once the monitor has left its start.
    pub fn candidate_name(&self, Candidate { state, monitor }: Candidate) -> String {
        let name = self.inner.product.state_name(state);
        if monitor == self.monitor.start() { name } else { format!("{name}·m{monitor}") }
    }

    pub fn bytes(&self) -> usize {
        self.outer.bytes() + self.inner.bytes() + self.monitor.bytes()
    }

    /// Whether the monitor is known to have noticed each violation as soon as it was inevitable.
    ///
    /// It is late on `X (a & !a)`, where it enters a state that no continuation satisfies. So this
    /// looks for an endless run from each state that a step led to, on the labels met so far.
    pub fn is_prompt(&mut self) -> bool {
        let met = self.monitor.state_count();
        let (outer_classes, inner_classes) =
            (self.outer.classes.count(), self.inner.classes.count());
        let letters = outer_classes.saturating_mul(inner_classes).min(PROMPTNESS_STEPS / (4 * met));
        let mut runs = Graph::default();
        while met > 1 && runs.state_count() < self.monitor.state_count() {
            let state = runs.state_count();
            let tried = if (state + 1) * letters > PROMPTNESS_STEPS { 0 } else { letters };
            runs.push_state((0..tried).filter_map(|letter| {
                let outer = self.outer.classes.get((letter % outer_classes) as u32);
                let inner = self.inner.classes.get((letter / outer_classes) as u32);
                let holds = |_: &_, predicate| self.relation.holds(predicate, &[outer, inner]);
                self.monitor.step_by(state as u32, holds)
            }));
        }
        met == 1 || runs.live_states(&[])[..met].iter().all(|&is_endless| is_endless)
    }
}
