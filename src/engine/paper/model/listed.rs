//! Slots for a model whose states are listed.
//!
//! A slot has a variable `y=q` for each state, so that clauses read in the model's own names. It
//! also has a variable `y≤q` for each, by the order of the listing (the order encoding; Tamura and
//! others, 2009). Those say in few clauses that a slot holds one state, and that slots ascend.

use super::{BlockGraph, Clauses, LabelTest, Letter, Letters, SlotModel, StateSlot};
use crate::base::{Budget, Budgeted, Idx, IndexVec};
use crate::engine::sat::{Cnf, Literal, SatAssignment};
use crate::evidence::{Tuple, VertexId};
use crate::logic::{Expr, PredicateId, Question};
use fixedbitset::FixedBitSet;

pub struct ListedSlots<'q> {
    question: &'q Question,
    predicates: IndexVec<PredicateId, Expr>,
    /// For each vertex of the other block, and then for each state.
    letters: Vec<Letter>,
    graph: BlockGraph,
    /// The states that pass each test. The fairness sets come first.
    tests: IndexVec<LabelTest, FixedBitSet>,
    fairness_tests: Vec<LabelTest>,
}

impl<'q> ListedSlots<'q> {
    pub fn new(
        question: &'q Question,
        predicates: IndexVec<PredicateId, Expr>,
        graph: BlockGraph,
    ) -> Self {
        let mut tests = IndexVec::default();
        for (index, trace) in question.traces[graph.traces.clone()].iter().enumerate() {
            for set in &trace.model.fairness {
                let mut members = FixedBitSet::with_capacity(graph.tuples.len());
                for (vertex, tuple) in graph.tuples.iter().enumerate() {
                    members.set(vertex, set[tuple[index] as usize]);
                }
                tests.push(members);
            }
        }
        let fairness_tests = tests.indices().collect();
        Self { question, predicates, letters: Vec::new(), graph, tests, fairness_tests }
    }

    /// `y=q`
    fn is(&self, slot: &StateSlot, state: VertexId) -> Literal {
        slot.bits[state.index()]
    }

    /// Whether the slot holds one of the first `count` states.
    fn is_among_first(&self, slot: &StateSlot, count: usize) -> Literal {
        match count {
            0 => Literal::FALSE,
            _ => *slot.bits.get(self.graph.tuples.len() + count - 1).unwrap_or(&Literal::TRUE),
        }
    }
}

impl SlotModel for ListedSlots<'_> {
    fn new_slot(&self, cnf: &mut Cnf, name: String) -> StateSlot {
        let names = self.graph.names.as_slice();
        let equal = names.iter().map(|state| ('=', state));
        let at_most = names[..names.len() - 1].iter().map(|state| ('≤', state));
        let bit = |(sign, state)| cnf.variable(|| format!("{name}{sign}{state}"));
        StateSlot { bits: equal.chain(at_most).map(bit).collect(), name }
    }

    fn legal(&self, out: &mut Clauses, slot: &StateSlot) {
        out.implies(&[], self.graph.moves.states().map(|state| self.is(slot, state)));
        for state in self.graph.moves.states() {
            let is_earlier = self.is_among_first(slot, state.index());
            let is_no_later = self.is_among_first(slot, state.index() + 1);
            out.implies(&[is_earlier], [is_no_later]);
            out.implies(&[self.is(slot, state)], [is_no_later]);
            out.implies(&[self.is(slot, state), is_earlier], []);
            out.implies(&[is_no_later], [is_earlier, self.is(slot, state)]);
        }
    }

    fn initial(&self, out: &mut Clauses, given: &[Literal], slot: &StateSlot) {
        out.implies(given, self.graph.initial.iter().map(|&state| self.is(slot, state)));
    }

    fn transition(&self, out: &mut Clauses, given: &[Literal], from: &StateSlot, to: &StateSlot) {
        for state in self.graph.moves.states() {
            let successors = self.graph.moves.successors(state).iter();
            let options = successors.map(|&next| self.is(to, next));
            out.implies(given, [!self.is(from, state)].into_iter().chain(options));
        }
    }

    /// It lists the states that pass, or rules out each of the others if that is shorter.
    fn passes(&self, out: &mut Clauses, given: &[Literal], slot: &StateSlot, test: LabelTest) {
        let (passing, is) = (&self.tests[test], |state| self.is(slot, VertexId::new(state)));
        if passing.count_ones(..) < passing.count_zeroes(..) * (given.len() + 1) {
            out.implies(given, passing.ones().map(is));
        } else {
            passing.zeroes().for_each(|state| out.implies(given, [!is(state)]));
        }
    }

    fn precedes(&self, out: &mut Clauses, first: &StateSlot, second: &StateSlot) {
        for count in 0..self.graph.tuples.len() {
            let given = self.is_among_first(second, count + 1);
            out.implies(&[given], [self.is_among_first(first, count)]);
        }
    }

    fn letters(
        &mut self,
        beside: &IndexVec<VertexId, Tuple>,
        budget: &Budget,
    ) -> Budgeted<Letters> {
        let BlockGraph { traces, tuples, .. } = &self.graph;
        let work = self.predicates.iter().map(|it| 1 + it.variables().len()).sum();
        let (mut letters, mut truths) = (Letters::default(), Vec::new());
        for other in beside.iter() {
            let mut states =
                [&other[..traces.start], &tuples[VertexId(0)], &other[traces.start..]].concat();
            for tuple in tuples.iter() {
                budget.charge(work);
                budget.tick("reading the models' labels", self.letters.len(), letters.bytes())?;
                states[traces.clone()].copy_from_slice(tuple);
                truths.clear();
                truths.extend(self.predicates.iter().map(|it| self.question.holds_in(it, &states)));
                self.letters.push(letters.intern(&truths));
            }
        }
        Ok(letters)
    }

    fn label_test(&mut self, beside: VertexId, passes: &dyn Fn(Letter) -> bool) -> LabelTest {
        let letters =
            &self.letters[beside.index() * self.listed_states()..][..self.listed_states()];
        let mut passing = FixedBitSet::with_capacity(letters.len());
        letters.iter().enumerate().for_each(|(state, &letter)| passing.set(state, passes(letter)));
        self.tests.add(passing)
    }

    fn fairness_tests(&self) -> Vec<LabelTest> {
        self.fairness_tests.clone()
    }

    fn listed_states(&self) -> usize {
        self.graph.tuples.len()
    }

    fn contents(&self, slot: &StateSlot, assignment: &SatAssignment) -> Vec<Tuple> {
        let held = self.graph.moves.states().filter(|&it| assignment.satisfies(self.is(slot, it)));
        held.map(|state| self.graph.tuples[state].clone()).collect()
    }
}
