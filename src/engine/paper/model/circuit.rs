//! Slots for a block of models that are circuits, as the paper has them: a slot is a vector of bits,
//! and I, δ and L are formulas over those. So a query's size does not depend on the number of states.

use super::{Clauses, LabelTest, Letter, Letters, SlotModel, StateSlot};
use crate::base::{Budget, Budgeted, Diagnostic, IndexVec, Interner, combinations};
use crate::circuit::{Gate, Gates, Moment, Number, Signal};
use crate::engine::sat::{Cnf, Literal, SatAssignment};
use crate::engine::symbolic::value_of;
use crate::evidence::{Tuple, VertexId};
use crate::logic::{Expr, PredicateId, Question, Slot};
use crate::model::Model;
use crate::model::circuit::{Circuit, SymbolNumbers, machine_of};
use crate::model::kripke::StateId;
use rustc_hash::FxHashMap;
use std::{cell::RefCell, ops::Range, rc::Rc};

/// The states that slots have held, each by the codes of its registers. They are numbered as they are met.
pub type MetStates = Rc<RefCell<Interner<StateId, Vec<u64>>>>;

pub struct CircuitSlots<'q> {
    /// Gives the other block's labels, and the names of all variables.
    question: &'q Question,
    predicates: IndexVec<PredicateId, Expr>,
    traces: Range<usize>,
    /// One of each for each trace of the block.
    models: Vec<&'q Model>,
    circuits: Vec<Circuit>,
    gates: Gates,
    symbols: SymbolNumbers,
    /// The leaves of a slot with their names, and their twins for a second slot.
    bits: Vec<(Signal, String)>,
    twins: Vec<Signal>,
    legal: Vec<Signal>,
    initial: Vec<Signal>,
    transition: Vec<Signal>,
    precedes: Signal,
    /// For each vertex of the other block, the signal of each letter that can occur beside it.
    letters: IndexVec<VertexId, Vec<(Letter, Signal)>>,
    /// The fairness sets come first.
    tests: IndexVec<LabelTest, Signal>,
    fairness_tests: Vec<LabelTest>,
    met: MetStates,
}

impl<'q> CircuitSlots<'q> {
    /// `None` if a model has compassion, which no slot can keep track of.
    pub fn new(
        question: &'q Question,
        predicates: IndexVec<PredicateId, Expr>,
        (first_trace, models): (usize, Vec<&'q Model>),
        met: MetStates,
        budget: &Budget,
    ) -> Result<Option<Self>, Diagnostic> {
        let (mut gates, mut symbols) = <(Gates, SymbolNumbers)>::default();
        let circuits = models.iter().map(|it| Circuit::new(it, &mut gates, &mut symbols, budget));
        let circuits = circuits.collect::<Result<Vec<_>, _>>()?;
        if circuits.iter().any(|it| it.registers.len() > it.state_registers) {
            return Ok(None);
        }
        let (machine, registers) =
            (machine_of(&circuits, &|_| true), circuits.iter().flat_map(|it| &it.registers));
        let bits = registers.clone().flat_map(|register| {
            register
                .bits
                .iter()
                .enumerate()
                .map(|(place, &bit)| (bit, format!("{}#{place}", register.name)))
        });
        let bits = Vec::from_iter(bits);
        let twins = Vec::from_iter(bits.iter().map(|it| gates.twin(it.0)));
        let twin_of = FxHashMap::from_iter(bits.iter().map(|it| it.0).zip(twins.iter().copied()));
        let follows = machine.latches.iter().map(|it| !gates.xor(it.next, twin_of[&it.now]));
        let transition = Vec::from_iter(follows.chain(machine.step.iter().copied()));
        let precedes =
            bits.iter().zip(&twins).fold(Signal::FALSE, |so_far, (&(own, _), &theirs)| {
                let differ = gates.xor(own, theirs);
                gates.choose(differ, theirs, so_far)
            });
        let legal = registers.map(|it| it.coding.is_code(&it.bits, &mut gates)).collect();
        let tests = IndexVec::from(machine.fairness);
        let (traces, fairness_tests) =
            (first_trace..first_trace + models.len(), tests.indices().collect());
        let (initial, letters) = (machine.start, IndexVec::default());
        Ok(Some(Self {
            question,
            predicates,
            traces,
            models,
            circuits,
            gates,
            symbols,
            bits,
            twins,
            legal,
            initial,
            transition,
            precedes,
            letters,
            tests,
            fairness_tests,
            met,
        }))
    }

    /// If all of `given` are true, then so are the `signals`, read on one slot or on two. Each gate and
    /// each choice gets a variable of its own.
    fn require(
        &self,
        out: &mut Clauses,
        given: &[Literal],
        signals: &[Signal],
        slots: &[&StateSlot],
    ) {
        let leaves = self.bits.iter().map(|it| it.0).chain(self.twins.iter().copied());
        let mut literals =
            FxHashMap::from_iter(leaves.zip(slots.iter().flat_map(|it| it.bits.iter().copied())));
        literals.insert(Signal::FALSE, Literal::FALSE);
        let literal = |literals: &FxHashMap<Signal, Literal>, it: Signal| {
            if it.is_negated() { !literals[&it.plain()] } else { literals[&it] }
        };
        let parts = self.gates.conjuncts(signals);
        for signal in self.gates.cone(&parts) {
            if literals.contains_key(&signal) {
                continue;
            }
            let own = out.variable(|| format!("g{}({})", signal.index(), slots[0].name));
            match self.gates.gate(signal) {
                Gate::And(left, right) => {
                    let operands = [left, right].map(|it| literal(&literals, it));
                    operands.into_iter().for_each(|operand| out.implies(&[own], [operand]));
                    out.implies(&operands, [own]);
                }
                Gate::Xor(left, right) => {
                    let [left, right] = [left, right].map(|it| literal(&literals, it));
                    for (left, right) in [(left, right), (!left, !right)] {
                        out.implies(&[own], [left, right]);
                        out.implies(&[left, !right], [own]);
                    }
                }
                Gate::False | Gate::Leaf(..) => {}
            }
            literals.insert(signal, own);
        }
        parts.into_iter().for_each(|part| out.implies(given, [literal(&literals, part)]));
    }

    /// The signal of each predicate, where the other block stands on these states.
    fn predicates_beside(&mut self, other: &[StateId]) -> Vec<Signal> {
        let Self { question, traces, models, circuits, symbols, gates, .. } = self;
        let mut values = FxHashMap::default();
        for &slot in self.predicates.iter().flat_map(Expr::variables) {
            let variable = question.variable(slot);
            let value = if traces.contains(&slot.trace) {
                let own = slot.trace - traces.start;
                let index = models[own].variables.iter().position(|it| it.0 == *variable.name());
                circuits[own].readings[index.expect("listing adds no variable")].clone()
            } else {
                let state = other[if slot.trace < traces.start {
                    slot.trace
                } else {
                    slot.trace - traces.len()
                }];
                Number::constant(symbols.of(variable.value(state))).into()
            };
            values.insert(slot, value);
        }
        let read = |slot: Slot| values[&slot].clone();
        self.predicates.iter().map(|it| value_of(it, &read, symbols, gates).truth()).collect()
    }
}

impl SlotModel for CircuitSlots<'_> {
    fn new_slot(&self, cnf: &mut Cnf, name: String) -> StateSlot {
        let bits =
            self.bits.iter().map(|(_, bit)| cnf.variable(|| format!("{name}.{bit}"))).collect();
        StateSlot { bits, name }
    }

    fn legal(&self, out: &mut Clauses, slot: &StateSlot) {
        self.require(out, &[], &self.legal, &[slot]);
    }

    fn initial(&self, out: &mut Clauses, given: &[Literal], slot: &StateSlot) {
        self.require(out, given, &self.initial, &[slot]);
    }

    fn transition(&self, out: &mut Clauses, given: &[Literal], from: &StateSlot, to: &StateSlot) {
        self.require(out, given, &self.transition, &[from, to]);
    }

    fn passes(&self, out: &mut Clauses, given: &[Literal], slot: &StateSlot, test: LabelTest) {
        self.require(out, given, &[self.tests[test]], &[slot]);
    }

    fn precedes(&self, out: &mut Clauses, first: &StateSlot, second: &StateSlot) {
        self.require(out, &[], &[self.precedes], &[first, second]);
    }

    /// A predicate that the other block does not settle is taken to have either truth.
    fn letters(
        &mut self,
        beside: &IndexVec<VertexId, Tuple>,
        budget: &Budget,
    ) -> Budgeted<Letters> {
        let mut letters = Letters::default();
        for other in beside.iter() {
            let (signals, mut own) = (self.predicates_beside(other), Vec::new());
            let truths =
                |it: &Signal| it.as_constant().map_or(vec![false, true], |truth| vec![truth]);
            let truths = Vec::from_iter(signals.iter().map(truths));
            let count = truths.iter().fold(1, |count: usize, it| count.saturating_mul(it.len()));
            budget.tick(
                "reading the models' labels",
                count,
                count.saturating_mul(64 + signals.len()),
            )?;
            for truths in combinations(&truths, count) {
                budget.tick(
                    "reading the models' labels",
                    letters.count(),
                    letters.bytes() + self.gates.bytes(),
                )?;
                let literals = Vec::from_iter(
                    signals.iter().zip(&truths).map(|(it, truth)| it.negated_if(!truth)),
                );
                own.push((letters.intern(&truths), self.gates.all(&literals)));
            }
            self.letters.push(own);
        }
        Ok(letters)
    }

    fn label_test(&mut self, beside: VertexId, passes: &dyn Fn(Letter) -> bool) -> LabelTest {
        let failing =
            Vec::from_iter(self.letters[beside].iter().filter(|it| !passes(it.0)).map(|it| it.1));
        self.tests.add(!self.gates.any(&failing))
    }

    fn fairness_tests(&self) -> Vec<LabelTest> {
        self.fairness_tests.clone()
    }

    fn listed_states(&self) -> usize {
        1
    }

    fn contents(&self, slot: &StateSlot, assignment: &SatAssignment) -> Vec<Tuple> {
        let bits = self.bits.iter().zip(&slot.bits);
        let moment = Moment::new(
            bits.map(|(bit, &literal)| bit.0.negated_if(!assignment.satisfies(literal))),
        );
        vec![
            self.circuits
                .iter()
                .map(|it| self.met.borrow_mut().intern(it.state_at(&moment)))
                .collect(),
        ]
    }
}
