//! The simplest replies: the inner traces copy their choices from the outer ones.
//!
//! What is not copied may go any way that its model allows. If the body holds whichever way that is,
//! and the copies never break a rule of their model, then there is a reply to every outer run. That is a
//! question with no alternation.

use super::problem::Problem;
use super::runs::rule_out_runs;
use super::tableau::Tableau;
use super::{confirming::Proved, technique::Finding};
use crate::base::{Budget, Budgeted};
use crate::circuit::{Gates, Latch, Machine, Signal};
use crate::evidence::{CopiedVariables, SymbolicArgument};
use crate::logic::{BinaryOp, Node, Slot};
use crate::model::circuit::Register;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Copying that fails mostly does so within this many steps.
const LIKELY_FAILURE: usize = 3;

/// An inner register and the outer one that it may copy, each with its trace.
#[derive(Clone, Copy)]
pub struct Pairing<'p> {
    pub inner: (usize, &'p Register),
    pub outer: (usize, &'p Register),
}

impl PartialEq for Pairing<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.inner.1, other.inner.1) && std::ptr::eq(self.outer.1, other.outer.1)
    }
}

/// The ways to copy that are worth a try: what the body equates, and the rest by name from one trace or from none.
pub fn pairings<'p>(problem: &'p Problem) -> Vec<Vec<Pairing<'p>>> {
    let split = problem.outer_count();
    let registers =
        |trace: usize| problem.circuits[trace].registers.iter().filter(|it| (problem.matters)(it));
    let named =
        |trace: usize, name: &str| Some((trace, registers(trace).find(|it| *it.name == *name)?));
    let of_slot = |slot: &Slot| {
        named(slot.trace, &problem.question.traces[slot.trace].model.variables[slot.variable].0)
    };
    let mut equated = Vec::new();
    problem.question.body.walk(&mut |expr| {
        if let Node::Binary(BinaryOp::Equal | BinaryOp::Iff, left, right) = &expr.node
            && let (Node::Variable(left), Node::Variable(right)) = (&left.node, &right.node)
            && (left.trace < split) != (right.trace < split)
        {
            equated.extend(
                of_slot(left.max(right))
                    .zip(of_slot(left.min(right)))
                    .map(|(inner, outer)| Pairing { inner, outer }),
            );
        }
    });
    let mut ways = Vec::new();
    for favoured in (0..split).map(Some).chain([None]) {
        let pairing = |inner: (usize, &'p Register)| {
            let by_body = equated.iter().filter(|it| std::ptr::eq(it.inner.1, inner.1));
            let by_name = || Some(Pairing { inner, outer: named(favoured?, &inner.1.name)? });
            by_body.min_by_key(|it| Some(it.outer.0) != favoured).copied().or_else(by_name)
        };
        let inner = (split..problem.circuits.len())
            .flat_map(|trace| registers(trace).map(move |it| (trace, it)));
        let way = Vec::from_iter(inner.filter_map(pairing));
        ways.extend((!ways.contains(&way)).then_some(way));
    }
    ways
}

pub async fn copy(problem: &Problem<'_>, budget: &Budget) -> Budgeted<Option<Finding>> {
    for way in pairings(problem) {
        let mut copier = Copier::new(problem);
        let copied = Vec::from_iter(way.into_iter().filter(|&it| copier.copy(it)));
        let (gates, machine) = copier.failures();
        budget.spend(gates.count())?;
        if let Some(emptiness) = rule_out_runs(&gates, &machine, LIKELY_FAILURE, budget).await? {
            let proved = Proved { gates, machine, emptiness };
            return Ok(Some(Finding::Holds(
                SymbolicArgument::Copying(described(problem, &copied)),
                Some(proved.into()),
            )));
        }
    }
    Ok(None)
}

/// Names only what a formula could read.
fn described(problem: &Problem, copied: &[Pairing]) -> Vec<CopiedVariables> {
    let mut groups = Vec::<CopiedVariables>::new();
    for &Pairing { inner: (inner_trace, _), outer: (outer_trace, register) } in copied {
        let known = groups
            .iter()
            .position(|it| (it.inner_trace, it.outer_trace) == (inner_trace, outer_trace));
        let place = known.unwrap_or(groups.len());
        groups.extend(known.is_none().then(|| CopiedVariables {
            inner_trace,
            outer_trace,
            names: Vec::new(),
        }));
        let mut variables = problem.question.traces[outer_trace].model.variables.iter();
        groups[place]
            .names
            .extend(variables.find(|it| it.0 == register.name).map(|it| it.0.clone()));
    }
    groups
}

struct Copier<'p> {
    problem: &'p Problem<'p>,
    gates: Gates,
    /// The inner leaves that are copies.
    replaced: FxHashMap<Signal, Signal>,
    /// That latches start as copies.
    tied: Vec<Signal>,
    /// The conditions of registers that have lost their say.
    starts_at_risk: Vec<Signal>,
    steps_at_risk: Vec<Signal>,
}

impl<'p> Copier<'p> {
    fn new(problem: &'p Problem) -> Self {
        let (replaced, tied, starts_at_risk, steps_at_risk) = Default::default();
        Self {
            problem,
            gates: problem.gates.clone(),
            replaced,
            tied,
            starts_at_risk,
            steps_at_risk,
        }
    }

    /// Whether the register had any choice that it could copy.
    fn copy(
        &mut self,
        Pairing { inner: (inner_trace, own), outer: (outer_trace, theirs) }: Pairing,
    ) -> bool {
        let traces = &self.problem.question.traces;
        let is_twin = Arc::ptr_eq(&traces[inner_trace].model, &traces[outer_trace].model)
            && own.name == theirs.name;
        let now = own.coding.recode(&theirs.coding, &theirs.bits, &mut self.gates).0;
        let copies_start = own.next.is_some() && theirs.next.is_some() && !own.has_one_start;
        if own.next.is_none() || copies_start && own.is_frozen() && theirs.is_frozen() {
            self.replaced.extend(own.bits.iter().copied().zip(now));
        } else if copies_start {
            self.tied.push(self.gates.are_equal(&own.bits, &now));
        }
        let choices = match &theirs.next {
            _ if is_twin => theirs.choices.clone(),
            Some(next) if own.next.as_ref() == Some(&own.choices) => {
                own.coding.recode(&theirs.coding, next, &mut self.gates).0
            }
            _ => Vec::new(),
        };
        let copies_step = own.next.is_none() || !choices.is_empty();
        self.replaced.extend(own.choices.iter().copied().zip(choices));
        self.starts_at_risk.extend(copies_start.then_some(own.start));
        self.steps_at_risk.extend(copies_step.then_some(own.step));
        copies_start || copies_step
    }

    /// A machine whose runs are those on which copying fails.
    fn failures(self) -> (Gates, Machine) {
        let Self { problem, mut gates, replaced, tied, mut starts_at_risk, mut steps_at_risk } =
            self;
        let (split, [outer, mut inner]) = (problem.outer_count(), problem.models());
        for circuit in &problem.circuits[split..] {
            starts_at_risk.extend(&circuit.start);
            steps_at_risk.extend(&circuit.step);
        }
        inner.start.retain(|it| !starts_at_risk.contains(it));
        inner.step.retain(|it| !steps_at_risk.contains(it));
        inner.latches.retain(|it| !replaced.contains_key(&it.now));
        inner.inputs.retain(|it| !replaced.contains_key(it));
        let mut inner = inner.reading(&replaced, &mut gates);
        // What the outer models already ensure cannot fail.
        let mut fails = |at_risk: &[Signal], given: &[Signal]| {
            let (copied, given) = (
                gates.substitute(at_risk, &replaced),
                FxHashSet::from_iter(gates.conjuncts(given)),
            );
            !gates.all(&Vec::from_iter(
                gates.conjuncts(&copied).into_iter().filter(|it| !given.contains(it)),
            ))
        };
        let (start_fails, step_fails) =
            (fails(&starts_at_risk, &outer.start), fails(&steps_at_risk, &outer.step));
        let mut is_broken = Signal::FALSE;
        if [start_fails, step_fails] != [Signal::FALSE; 2] {
            // Once a rule is broken, the others need not be satisfiable, so they lapse.
            let has_broken = gates.flag();
            is_broken = gates.or(has_broken, step_fails);
            inner.start = gates
                .conjuncts(&inner.start)
                .into_iter()
                .map(|it| gates.or(it, start_fails))
                .collect();
            inner.step.iter_mut().for_each(|it| *it = gates.or(*it, is_broken));
            inner.start.push(!gates.xor(has_broken, start_fails));
            inner.latches.push(Latch { now: has_broken, next: is_broken });
        }
        inner.start.extend(gates.substitute(&tied, &replaced));
        let (mut body, wanted) = problem.body(&mut |it| gates.substitute(&[it], &replaced)[0]);
        let is_broken = body.atom(is_broken, &[]);
        let mut failures = vec![!wanted, body.eventually(is_broken)];
        for condition in std::mem::take(&mut inner.fairness)
            .into_iter()
            .filter(|it| !outer.fairness.contains(it))
        {
            let condition = body.atom(condition, &[]);
            let never = !body.eventually(condition);
            failures.push(body.eventually(never));
        }
        let (fails, both) = (body.formulas.or(failures), outer.beside(&inner, &mut gates));
        let tableau = Tableau::of(fails, &body, &mut gates, both.state());
        let machine = both.beside(&tableau, &mut gates);
        (gates, machine)
    }
}
