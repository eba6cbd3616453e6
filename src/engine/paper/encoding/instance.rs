//! What all the queries of one ladder share: the two models, and the body as tests on labels.
//!
//! The paper's bodies are □Pred. Any other safety body runs its monitor along with the fixed side,
//! so that the relation has a row for each fixed slot and state of the monitor. The monitor of □Pred
//! has one state, which leaves the paper's n×k variables.

use super::Encoding;
use crate::base::{Budget, Budgeted, Idx, IndexVec};
use crate::engine::paper::model::{BlockGraph, LabelTest, ListedSlots, SlotModel};
use crate::engine::safety::{ProphecyProduct, SafetyProblem};
use crate::evidence::VertexId;
use crate::logic::{Expr, Guard, MonitorState, Node, PredicateId, Question};
use crate::model::kripke::{StateId, Value};

pub struct Instance<'q> {
    pub question: &'q Question,
    pub encoding: Encoding,
    pub fixed: BlockGraph,
    pub chosen: Box<dyn SlotModel + 'q>,
    predicates: IndexVec<PredicateId, Expr>,
    monitor: IndexVec<MonitorState, MonitorSteps>,
    /// For each row. Empty until [`Self::read_labels`].
    tests: Vec<RowTests>,
}

/// A fixed slot, with the monitor's state before it reads that slot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Row {
    pub state: VertexId,
    pub monitor: MonitorState,
}

/// When a step from one state of the monitor is a violation, and when it leads to each state.
struct MonitorSteps {
    violation: Guard,
    next: Vec<(MonitorState, Guard)>,
}

/// What the body asks of a chosen slot's labels, beside one row.
pub struct RowTests {
    /// That they do not violate it.
    pub pred: LabelTest,
    /// Each state that the monitor goes on to, unless they pass the test that comes with it.
    pub next: Vec<(MonitorState, Option<LabelTest>)>,
}

impl<'q> Instance<'q> {
    pub fn new(
        encoding: Encoding,
        problem: &mut SafetyProblem<'q>,
        outer: &ProphecyProduct,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let (p, q) = (BlockGraph::outer(problem, outer), BlockGraph::inner(problem, budget)?);
        let (fixed, chosen) = if encoding == Encoding::SimAe { (p, q) } else { (q, p) };
        let mut monitor = IndexVec::default();
        while monitor.len() < problem.monitor.state_count() {
            let never = Node::Constant(Value::Bool(false)).into();
            let mut steps = MonitorSteps { violation: never, next: Vec::new() };
            for (outcome, guard) in
                problem.monitor.guarded_steps(Idx::new(monitor.len()), budget)?
            {
                match outcome {
                    Some(next) => steps.next.push((next, guard)),
                    None => steps.violation = guard,
                }
            }
            monitor.push(steps);
        }
        let (question, predicates) = (problem.question, problem.monitor.formula.predicates.clone());
        let chosen = Box::new(ListedSlots::new(question, predicates.clone(), chosen));
        Ok(Self { question, encoding, fixed, chosen, predicates, monitor, tests: Vec::new() })
    }

    /// The pairs of states whose labels are compared, and the moves, for each way a step can go.
    /// No query with one chosen slot is much larger.
    pub fn pairs_and_moves(&self) -> f64 {
        let ways: usize = self.monitor.iter().map(|steps| steps.next.len().max(1)).sum();
        let pairs = self.fixed.tuples.len() as f64 * self.chosen.state_count() as f64;
        (pairs + self.fixed.moves.edge_count() as f64) * ways as f64
    }

    /// This takes long for large models, so it waits until they are known to be small enough.
    pub fn read_labels(&mut self, budget: &Budget) -> Budgeted<()> {
        for row in self.rows() {
            let (beside, steps) = (&self.fixed.tuples[row.state], &self.monitor[row.monitor]);
            // Where related pairs must satisfy Pred, a lone way to go on needs no test.
            let is_certain = steps.next.len() == 1 && self.encoding != Encoding::Counterexample;
            let mut test = |guard| self.chosen.falsity_test(guard, beside, budget);
            let pred = test(&steps.violation)?;
            let mut unless = |guard| (!is_certain).then(|| test(guard)).transpose();
            let next = steps.next.iter().map(|(next, guard)| Ok((*next, unless(guard)?)));
            self.tests.push(RowTests { pred, next: next.collect::<Budgeted<_>>()? });
        }
        Ok(())
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> + use<> {
        let monitors = self.monitor.len();
        (0..self.fixed.tuples.len() * monitors)
            .map(move |at| Row { state: Idx::new(at / monitors), monitor: Idx::new(at % monitors) })
    }

    /// Its place among [`Self::rows`].
    pub fn index_of(&self, row: Row) -> usize {
        row.state.index() * self.monitor.len() + row.monitor.index()
    }

    pub fn tests(&self, row: Row) -> &RowTests {
        &self.tests[self.index_of(row)]
    }

    /// The monitor's next state, where the traces stand on `states`. `None` for a violation.
    pub fn step(&self, monitor: MonitorState, states: &[StateId]) -> Option<MonitorState> {
        let truth = |&id: &_| Value::Bool(self.question.holds_in(&self.predicates[id], states));
        let mut steps = self.monitor[monitor].next.iter();
        steps.find(|(_, guard)| guard.value(&truth) == Value::Bool(true)).map(|&(next, _)| next)
    }
}
