//! A machine that accepts just the words that satisfy a formula.
//!
//! Each subformula is *demanded* at some steps, and passes demands on to its parts, now or through a
//! latch at the next step. An input is needed only where a choice between temporal parts is open. So
//! the machine is deterministic wherever it can be, which keeps sets small and games winnable.

use super::body::Body;
use crate::circuit::{Gates, Latch, Machine, Signal};
use crate::engine::automata::{FormulaId, FormulaShape};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub struct Demand {
    at_start: bool,
    /// At the steps where this holds.
    when: Signal,
    /// It stems from the start by way of no `R`, so it ends for good once it has ended.
    is_finite: bool,
}

impl Demand {
    pub const AT_START: Self = Self { at_start: true, when: Signal::FALSE, is_finite: true };

    pub fn whenever(when: Signal) -> Self {
        Self { at_start: false, when, is_finite: false }
    }
}

pub struct Tableau<'a> {
    body: &'a Body,
    gates: &'a mut Gates,
    /// The latches of the machines that it reads, sorted.
    state: Vec<Signal>,
    machine: Machine,
    demands: BTreeMap<FormulaId, Demand>,
    /// The latch that holds in the first state alone.
    first: Option<Signal>,
    /// The latches of finite demands, and whether any demand never ends.
    finite: Vec<Signal>,
    is_endless: bool,
    signals: FxHashMap<FormulaId, Option<Signal>>,
    /// A temporal part that reads only traces before this one is left to them.
    first_own_trace: usize,
    objections: Vec<(FormulaId, Signal)>,
}

impl<'a> Tableau<'a> {
    pub fn new(
        body: &'a Body,
        gates: &'a mut Gates,
        mut state: Vec<Signal>,
        first_own_trace: usize,
    ) -> Self {
        state.sort_unstable();
        let (machine, demands, first, finite, is_endless, signals, objections) = Default::default();
        Self {
            body,
            gates,
            state,
            machine,
            demands,
            first,
            finite,
            is_endless,
            signals,
            first_own_trace,
            objections,
        }
    }

    /// For a formula that is to hold at the start, with no part left to others.
    pub fn of(
        formula: FormulaId,
        body: &'a Body,
        gates: &'a mut Gates,
        state: Vec<Signal>,
    ) -> Machine {
        let mut tableau = Self::new(body, gates, state, 0);
        tableau.demand(formula, Demand::AT_START);
        tableau.finish().0
    }

    pub fn demand(&mut self, formula: FormulaId, more: Demand) {
        let none = Demand { at_start: false, when: Signal::FALSE, is_finite: true };
        let demand = self.demands.entry(formula).or_insert(none);
        demand.at_start |= more.at_start;
        demand.when = self.gates.or(demand.when, more.when);
        demand.is_finite &= more.is_finite;
    }

    /// Gives too the parts that it leaves to the outer traces. It takes each to be true, unless they
    /// *object* by the input beside it, and so commit to its negation.
    ///
    /// The machine's goal is that nothing is demanded any more.
    pub fn finish(mut self) -> (Machine, Vec<(FormulaId, Signal)>) {
        // A formula comes after its parts.
        while let Some((formula, demand)) = self.demands.pop_last() {
            self.is_endless |= demand.when == Signal::TRUE;
            self.meet(formula, demand);
        }
        self.machine.lasting = !self.gates.any(&self.finite);
        let is_owed = self.gates.any(&self.machine.next_state());
        self.machine.goal = if self.is_endless { Signal::FALSE } else { !is_owed };
        self.machine.fairness.retain(|&it| it != Signal::TRUE);
        (self.machine, self.objections)
    }

    fn meet(&mut self, formula: FormulaId, demand: Demand) {
        if let Some(holds) = self.signal(formula) {
            return self.require(holds, demand);
        }
        let at = |when| Demand { at_start: false, when, ..demand };
        match self.body.formulas[formula].shape.clone() {
            FormulaShape::And(parts) => parts.iter().for_each(|&part| self.demand(part, demand)),
            FormulaShape::Or(parts) => {
                let mut is_open = self.steps_of(demand);
                let (plain, temporal): (Vec<_>, Vec<_>) =
                    parts.iter().partition(|&&it| self.signal(it).is_some());
                for (place, &part) in plain.iter().chain(&temporal).enumerate() {
                    match place + 1 == parts.len() {
                        true => self.demand(part, at(is_open)),
                        false => is_open = self.unless_met(part, at(is_open)),
                    }
                }
            }
            FormulaShape::Next(later) => {
                let (when, is_due) = (self.steps_of(demand), self.gates.flag());
                self.add_latch(is_due, false, when, demand.is_finite);
                self.demand(later, at(is_due));
            }
            FormulaShape::Until(kept, goal) => {
                let (is_owed, is_active) = self.carried(demand);
                let is_pending = self.unless_met(goal, at(is_active));
                is_owed.into_iter().for_each(|it| {
                    self.add_latch(it, demand.at_start, is_pending, demand.is_finite)
                });
                self.machine.fairness.extend((!demand.is_finite).then_some(!is_pending));
                self.demand(kept, at(is_pending));
            }
            FormulaShape::Release(FormulaId::FALSE, kept) if demand.at_start => {
                self.demand(kept, Demand::whenever(Signal::TRUE))
            }
            FormulaShape::Release(release, kept) => {
                let (is_owed, is_active) = self.carried(demand);
                if let Some(is_owed) = is_owed {
                    let is_pending = self.unless_met(release, Demand::whenever(is_active));
                    self.add_latch(is_owed, demand.at_start, is_pending, false);
                }
                self.demand(kept, Demand::whenever(is_active));
            }
            _ => unreachable!("a literal has a signal, and the body has no quantifier"),
        }
    }

    fn require(&mut self, holds: Signal, mut demand: Demand) {
        if demand.at_start
            && self.gates.leaves(&[holds]).iter().all(|it| self.state.binary_search(it).is_ok())
        {
            self.machine.start.push(holds);
            demand.at_start = false;
        }
        let when = self.steps_of(demand);
        for part in self.gates.conjuncts(&[holds]) {
            self.machine.step.push(self.gates.or(!when, part));
        }
    }

    /// Where the demand is made, the formula is met if it holds or is chosen. Gives where it is not.
    fn unless_met(&mut self, formula: FormulaId, demand: Demand) -> Signal {
        let is_met = self.signal(formula).unwrap_or_else(|| {
            let is_chosen = self.gates.flag();
            self.machine.inputs.push(is_chosen);
            let when = self.gates.and(demand.when, is_chosen);
            self.demand(formula, Demand { when, ..demand });
            is_chosen
        });
        self.gates.and(demand.when, !is_met)
    }

    /// A latch that carries a demand on, unless it is made anew at every step, and where it is in force.
    fn carried(&mut self, demand: Demand) -> (Option<Signal>, Signal) {
        let is_owed = (demand.when != Signal::TRUE).then(|| self.gates.flag());
        (is_owed, self.gates.or(demand.when, is_owed.unwrap_or(Signal::FALSE)))
    }

    fn add_latch(&mut self, now: Signal, starts_true: bool, next: Signal, is_finite: bool) {
        self.machine.latches.push(Latch { now, next });
        self.machine.start.push(now.negated_if(!starts_true));
        self.finite.extend(is_finite.then_some(now));
    }

    fn steps_of(&mut self, demand: Demand) -> Signal {
        if !demand.at_start || demand.when == Signal::TRUE {
            return demand.when;
        }
        let first = self.first.unwrap_or_else(|| {
            let first = self.gates.flag();
            self.add_latch(first, true, Signal::FALSE, true);
            first
        });
        self.gates.or(demand.when, *self.first.insert(first))
    }

    /// The signal that a formula's truth can be read from at each step, if it has one.
    fn signal(&mut self, formula: FormulaId) -> Option<Signal> {
        if let Some(&known) = self.signals.get(&formula) {
            return known;
        }
        let info = &self.body.formulas[formula];
        let is_left_to_others = info.traces.last().is_some_and(|&last| last < self.first_own_trace);
        let signal = match &info.shape {
            &FormulaShape::Literal(atom, truth) => Some(self.body.atoms[atom].negated_if(!truth)),
            _ if is_left_to_others && !info.is_predicate => {
                let objects = self.gates.flag();
                self.objections.push((formula, objects));
                Some(!objects)
            }
            shape @ (FormulaShape::And(parts) | FormulaShape::Or(parts)) => {
                let parts = parts.iter().map(|&part| self.signal(part)).collect::<Option<Vec<_>>>();
                parts.map(|it| {
                    if matches!(shape, FormulaShape::And(_)) {
                        self.gates.all(&it)
                    } else {
                        self.gates.any(&it)
                    }
                })
            }
            _ => None,
        };
        self.signals.insert(formula, signal);
        signal
    }
}
