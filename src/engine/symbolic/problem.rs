//! A question as two machines, in the form ∀∃. A question that starts with ∃ is negated first.
//!
//! `outer` is the outer block's models, held to what the body assumes of them alone. `inner` is the
//! inner block's models, held to the rest of the body, and reads `outer`. The form is true just if
//! `inner` has a *reply* to every run of `outer`: a run beside it. With no inner block it has none.

use super::body::{Body, value_of};
use super::tableau::{Demand, Tableau};
use crate::base::{Budget, Diagnostic};
use crate::circuit::{Gates, Machine, Partial, Signal};
use crate::engine::automata::FormulaId;
use crate::engine::{Prophecy, Task};
use crate::logic::{Expr, Monitor, Quantifier, Question, Slot};
use crate::model::Model;
use crate::model::circuit::{Circuit, Register, SymbolNumbers, machine_of, sliced};
use rustc_hash::FxHashMap;

pub struct Problem<'a> {
    pub question: &'a Question<Model>,
    pub gates: Gates,
    /// One for each trace.
    pub circuits: Vec<Circuit>,
    /// Of each largest part of the body with no temporal operator.
    pub predicates: FxHashMap<&'a Expr, Partial>,
    /// Whether the body depends on a register.
    pub matters: Box<dyn Fn(&Register) -> bool>,
    pub outer: Machine,
    pub inner: Machine,
}

impl<'a> Problem<'a> {
    pub fn new(task: &'a Task, budget: &Budget) -> Result<Self, Diagnostic> {
        let (question, mut gates, mut symbols) =
            (&task.question, Gates::default(), SymbolNumbers::default());
        let circuits = question
            .traces
            .iter()
            .map(|it| Circuit::new(&it.model, &mut gates, &mut symbols, budget));
        let circuits = circuits.collect::<Result<Vec<_>, _>>()?;
        let prophecies = match &task.settings.prophecy {
            Prophecy::Formulas { formulas, .. } if question.is_forall_exists() => &formulas[..],
            _ => &[],
        };
        let (mut predicates, mut parts) = (FxHashMap::default(), Vec::new());
        prophecies
            .iter()
            .chain([&question.body])
            .for_each(|it| it.predicates(&mut |part| parts.push(part)));
        let read = |slot: Slot| circuits[slot.trace].readings[slot.variable].clone();
        for part in parts {
            predicates.insert(part, value_of(part, &read, &mut symbols, &mut gates));
            (budget.tick("turning the formula into a circuit", gates.count(), gates.bytes()))
                .map_err(|why| Diagnostic::exhausted(part.span, why))?;
        }
        let matters = Box::new(sliced(
            &circuits,
            &Vec::from_iter(predicates.values().map(Partial::truth)),
            &gates,
        ));
        let (outer, inner) = Default::default();
        let mut problem = Self { question, gates, circuits, predicates, matters, outer, inner };
        problem.add_machines(prophecies);
        Ok(problem)
    }

    pub fn outer_count(&self) -> usize {
        self.question.outer_block().len()
    }

    pub fn alternates(&self) -> bool {
        self.outer_count() < self.circuits.len()
    }

    /// The models of the outer block and of the inner, sliced.
    pub fn models(&self) -> [Machine; 2] {
        let (outer, inner) = self.circuits.split_at(self.outer_count());
        [outer, inner].map(|block| machine_of(block, &self.matters))
    }

    /// The body of the form ∀∃, with the signal of each predicate passed through `adjust`.
    pub fn body(&self, adjust: &mut dyn FnMut(Signal) -> Signal) -> (Body, FormulaId) {
        let mut body = Body::new();
        let written =
            body.translate(&self.question.body, &mut |it| adjust(self.predicates[it].truth()));
        (
            body,
            if self.question.outer_quantifier() == Quantifier::Forall { written } else { !written },
        )
    }

    /// Whether one of a model's variables reads only registers that matter.
    pub fn keeps(&self, trace: usize, variable: usize) -> bool {
        let circuit = &self.circuits[trace];
        let read = self.gates.leaves(circuit.readings[variable].number.bits());
        let mut left_out =
            circuit.registers.iter().filter(|it| !(self.matters)(it)).flat_map(|it| &it.bits);
        left_out.all(|bit| read.binary_search(bit).is_err())
    }

    /// Whether a finite run that breaks the body is all that a counterexample needs.
    fn may_end(&self) -> bool {
        !self.alternates()
            && self.question.outer_quantifier() == Quantifier::Forall
            && Monitor::new(&self.question.body).is_ok()
            && self.circuits.iter().all(|it| it.always_goes_on)
    }

    /// The body is false just if both hold: the first of the outer traces alone, and the second of all.
    pub fn parts_of_failure(&self) -> (Body, [FormulaId; 2]) {
        let ((mut body, whole), split) = (self.body(&mut |it| it), self.outer_count());
        let is_outer =
            |&part: &FormulaId| body.formulas[part].traces.iter().all(|&trace| trace < split);
        let (assumed, broken): (Vec<_>, Vec<_>) =
            body.formulas.conjuncts(!whole).into_iter().partition(is_outer);
        let parts = [assumed, broken].map(|parts| body.formulas.and(parts));
        (body, parts)
    }

    fn add_machines(&mut self, prophecies: &[Expr]) {
        let ((mut body, [assumed, broken]), [mut outer, inner]) =
            (self.parts_of_failure(), self.models());
        let (split, may_end) = (self.outer_count(), self.may_end());
        // Of a term, this foretells the lowest bit, which is as sound as any other prophecy.
        let prophecies =
            prophecies.iter().map(|it| body.translate(it, &mut |it| self.predicates[it].truth()));
        let prophecies = Vec::from_iter(prophecies);

        let mut tableau =
            Tableau::new(&body, &mut self.gates, [outer.state(), inner.state()].concat(), split);
        tableau.demand(!broken, Demand::AT_START);
        let (guarantees, objections) = tableau.finish();
        self.inner = inner.beside(&guarantees, &mut self.gates);

        let mut commitments =
            Vec::from_iter(objections.iter().map(|&(part, objects)| (!part, objects)));
        outer.inputs.extend(objections.iter().map(|it| it.1));
        for prophecy in prophecies {
            let foretold = self.gates.flag();
            outer.inputs.push(foretold);
            commitments.extend([(prophecy, foretold), (!prophecy, !foretold)]);
        }
        let mut tableau = Tableau::new(&body, &mut self.gates, outer.state(), 0);
        tableau.demand(assumed, Demand::AT_START);
        commitments
            .into_iter()
            .for_each(|(part, when)| tableau.demand(part, Demand::whenever(when)));
        let assumptions = tableau.finish().0;
        self.outer = outer.beside(&assumptions, &mut self.gates);
        if may_end && assumptions.goal != Signal::FALSE {
            self.outer = std::mem::take(&mut self.outer).reaching(assumptions.goal);
        }
    }
}
