//! What all the queries of one ladder share: the two models, and the body as tests on labels.
//!
//! The paper's bodies are □Pred. Any other safety body runs its monitor along with the fixed side,
//! so that the relation has a row for each fixed slot and state of the monitor. The monitor of □Pred
//! has one state, which leaves the paper's n×k variables.

use super::Encoding;
use crate::base::{Budget, Budgeted, Idx, IndexVec, counted, set_of, with_commas};
use crate::engine::paper::listing::list_if_small;
use crate::engine::paper::model::{BlockGraph, LabelTest, Letter, Letters, ListedSlots, SlotModel};
use crate::engine::safety::{ProphecyProduct, SafetyProblem};
use crate::engine::stop::Stop;
use crate::evidence::VertexId;
use crate::logic::{Expr, Monitor, MonitorState, PredicateId, Question};
use crate::model::kripke::StateId;

/// Comparing the labels of this many takes a fraction of a second.
const MOST_PAIRS: usize = 5_000_000;

pub struct Instance<'q> {
    pub question: &'q Question,
    pub encoding: Encoding,
    pub fixed: BlockGraph,
    pub chosen: Box<dyn SlotModel + 'q>,
    predicates: IndexVec<PredicateId, Expr>,
    letters: Letters,
    monitor: MonitorTable,
    /// For each row.
    tests: Vec<RowTests>,
}

/// The next state for each state and letter. `None` is a violation.
type MonitorTable = IndexVec<MonitorState, IndexVec<Letter, Option<MonitorState>>>;

/// A fixed slot, with the monitor's state before it reads that slot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Row {
    pub state: VertexId,
    pub monitor: MonitorState,
}

/// What the body asks of a chosen slot's labels, beside one row.
pub struct RowTests {
    /// That they do not violate it.
    pub pred: LabelTest,
    /// Each state that the monitor can go on to, with the test that it goes elsewhere. There is no
    /// test where `pred` leaves it no other way.
    pub next: Vec<(MonitorState, Option<LabelTest>)>,
}

impl<'q> Instance<'q> {
    pub fn new(
        encoding: Encoding,
        problem: &mut SafetyProblem<'q>,
        outer: &ProphecyProduct,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (p, q) = (
            BlockGraph::outer(problem, outer),
            list_if_small(budget, |it| BlockGraph::inner(problem, it))?,
        );
        let (fixed, chosen) = if encoding == Encoding::SimAe { (p, q) } else { (q, p) };
        let chosen =
            ListedSlots::new(problem.question, problem.monitor.formula.predicates.clone(), chosen);
        Self::over(encoding, problem, fixed, Box::new(chosen), budget)
    }

    pub fn over(
        encoding: Encoding,
        problem: &mut SafetyProblem<'q>,
        fixed: BlockGraph,
        mut chosen: Box<dyn SlotModel + 'q>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let sizes = (fixed.tuples.len(), chosen.listed_states());
        let (p_states, q_states) =
            if encoding == Encoding::SimAe { sizes } else { (sizes.1, sizes.0) };
        let size = p_states.saturating_mul(q_states).saturating_add(fixed.moves.edge_count());
        let too_large = |monitor: String| {
            Stop::NeedsAnotherEngine(format!(
                "even the smallest query would be too large: {} × {} states{monitor} make over {} pairs and moves",
                with_commas(p_states),
                with_commas(q_states),
                with_commas(MOST_PAIRS),
            ))
        };
        if size > MOST_PAIRS {
            return Err(too_large(String::new()));
        }
        let (question, predicates) = (problem.question, problem.monitor.formula.predicates.clone());
        let letters = chosen.letters(&fixed.tuples, budget)?;
        let monitor = list_if_small(budget, |it| tabulate(&mut problem.monitor, &letters, it))?;
        let next = |steps: &IndexVec<_, Option<_>>| set_of(steps.iter().flatten().copied());
        let next: IndexVec<MonitorState, _> = monitor.iter().map(next).collect();
        let steps: usize = next.iter().map(|states| states.len().max(1)).sum();
        if size.saturating_mul(steps) > MOST_PAIRS {
            return Err(too_large(format!(
                " and the {} of the body's monitor",
                counted(steps, "step")
            )));
        }
        let mut instance = Self {
            question,
            encoding,
            fixed,
            chosen,
            predicates,
            letters,
            monitor,
            tests: Vec::new(),
        };
        for Row { state, monitor } in instance.rows() {
            budget.spend(instance.chosen.listed_states() * (1 + next[monitor].len()) / 4)?;
            let outcomes = &instance.monitor[monitor];
            let mut other_than =
                |it| instance.chosen.label_test(state, &|letter| outcomes[letter] != it);
            let is_certain = next[monitor].len() == 1 && encoding != Encoding::Counterexample;
            let next = next[monitor]
                .iter()
                .map(|&it| (it, (!is_certain).then(|| other_than(Some(it)))))
                .collect();
            instance.tests.push(RowTests { pred: other_than(None), next });
        }
        Ok(instance)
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
        let truths =
            Vec::from_iter(self.predicates.iter().map(|it| self.question.holds_in(it, states)));
        self.monitor[monitor][self.letters.find(&truths)?]
    }
}

fn tabulate(monitor: &mut Monitor, letters: &Letters, budget: &Budget) -> Budgeted<MonitorTable> {
    let mut table = MonitorTable::default();
    while table.len() < monitor.state_count() {
        budget.charge(letters.count());
        budget.tick("building the monitor of the body", table.len(), 0)?;
        let step = |letter| {
            monitor.step(
                Idx::new(table.len()),
                |_, it| letters[Letter::new(letter)][it.index()],
                budget,
            )
        };
        let steps = (0..letters.count()).map(step).collect::<Budgeted<_>>()?;
        table.push(steps);
    }
    Ok(table)
}
