//! Each variable becomes a register of one of three kinds.
//!
//! A *free input* is offered the same values in every state, and nothing reads it ahead. A *computed*
//! register has one next value. The next value of any other is a choice, which must be one of those offered.

use super::{rules::is_set, terms::TermBits};
use crate::base::{Budget, Budgeted, Idx};
use crate::circuit::{Coding, Gates, Number, Partial, Signal, bdd::eliminate};
use crate::model::circuit::{Circuit, Register, SymbolNumbers};
use crate::model::kripke::Value;
use crate::model::smv::compile::{Domain, Rule, StepRelation, System, Term, TermId};
use crate::model::smv::explore::{Evaluator, Paths};

pub fn circuit(
    system: &System,
    paths: Paths,
    gates: &mut Gates,
    symbols: &mut SymbolNumbers,
    budget: &Budget,
) -> Budgeted<Circuit> {
    let symbols = system.symbols.iter().map(|it| symbols.of(&Value::Symbol(it.clone()))).collect();
    let (program, (codings, slots, known)) = (&system.program, Default::default());
    let terms = TermBits { program, gates, budget, symbols, codings, slots, known };
    let mut builder = CircuitBuilder { system, terms, circuit: Circuit::default() };
    let is_constrained = program.as_constant(system.transitions[0].constraint) != Some(1);
    // A dead end keeps all its values, those of its inputs too.
    let stays = paths == Paths::All && is_constrained;
    let is_free = builder.declare(!stays);
    builder.start(&is_free)?;
    builder.steps(&is_free)?;
    let is_dead = if stays { builder.stay_at_dead_ends()? } else { Signal::FALSE };
    builder.readings()?;
    if paths == Paths::All {
        builder.circuit.readings.push(Number::of_truth(is_dead).into());
        builder.circuit.always_goes_on = true;
    } else {
        builder.fairness()?;
        builder.circuit.always_goes_on =
            !is_constrained && system.compassion.is_empty() && builder.is_fairness_free(&is_free);
    }
    Ok(builder.circuit)
}

struct CircuitBuilder<'a> {
    system: &'a System,
    terms: TermBits<'a>,
    circuit: Circuit,
}

impl<'a> CircuitBuilder<'a> {
    fn relations(&self) -> impl Iterator<Item = &'a StepRelation> + Clone + use<'a> {
        [&self.system.initial].into_iter().chain(&self.system.transitions)
    }

    /// Gives for each variable whether it is a free input.
    fn declare(&mut self, may_be_free: bool) -> Vec<bool> {
        for variable in &self.system.variables {
            let Domain { low, high, listed, .. } = &variable.domain;
            let coding = match listed.is_empty() {
                true => Coding::Range((*low).into(), (*high).into()),
                false => Coding::Listed(listed.iter().map(|&it| self.terms.number(it)).collect()),
            };
            self.terms.codings.push(coding.clone());
            self.circuit.registers.push(Register::new(&variable.name, coding, self.terms.gates));
        }
        self.circuit.state_registers = self.circuit.registers.len();
        // The conditions on the first state read it as their target.
        let registers = &self.circuit.registers;
        self.terms.slots = registers.iter().chain(registers).map(|it| it.bits.clone()).collect();
        let mut is_free = vec![may_be_free; registers.len()];
        for relation in self.relations() {
            let by_rules =
                relation.rules.iter().flatten().flat_map(|rule| rule.reads.iter().copied());
            let read_ahead = by_rules.chain(self.system.program.targets_read(relation.constraint));
            read_ahead.for_each(|variable| is_free[variable] = false);
        }
        let evaluator = Evaluator::new(self.system);
        for (variable, is_free) in is_free.iter_mut().enumerate() {
            let mut offers =
                self.relations().map(|it| fixed_offer(&evaluator, variable, &it.rules[variable]));
            *is_free = *is_free
                && offers
                    .next()
                    .flatten()
                    .is_some_and(|first| offers.all(|it| it.as_ref() == Some(&first)));
        }
        is_free
    }

    /// That the bits are a code which the rule offers, unless the rule is in error. Gives too whether it is.
    fn offers(
        &mut self,
        variable: usize,
        rule: &Option<Rule>,
        bits: &[Signal],
    ) -> Budgeted<[Signal; 2]> {
        let is_code = self.terms.codings[variable].is_code(bits, self.terms.gates);
        let Some(rule) = rule else { return Ok([is_code, Signal::FALSE]) };
        let [is_bad, is_member] = self.terms.membership(variable, rule.values, bits)?;
        let is_let = self.terms.gates.or(is_bad, is_member);
        Ok([self.terms.gates.and(is_code, is_let), is_bad])
    }

    /// Each conjunct, taken to hold where it is undefined, and where each is undefined.
    fn conditions(&mut self, constraint: TermId) -> Budgeted<(Vec<Signal>, Vec<Signal>)> {
        let conjuncts = match self.system.program.term(constraint) {
            Term::Junction { decisive: false, operands } => self.system.program.operands(operands),
            _ => std::slice::from_ref(&constraint),
        };
        let condition = |&conjunct: &TermId| {
            let value = self.terms.value(conjunct)?;
            Ok((self.terms.gates.or(value.truth(), value.fault), value.fault))
        };
        conjuncts.iter().map(condition).collect()
    }

    fn start(&mut self, is_free: &[bool]) -> Budgeted<()> {
        let initial = &self.system.initial;
        for (variable, rule) in initial.rules.iter().enumerate() {
            let [is_offered, is_bad] =
                self.offers(variable, rule, &self.terms.slots[variable].clone())?;
            let register = &mut self.circuit.registers[variable];
            [register.start, register.step] = if is_free[variable] {
                [Signal::TRUE, is_offered]
            } else {
                [is_offered, Signal::TRUE]
            };
            register.has_one_start =
                rule.as_ref().is_some_and(|it| !is_set(&self.system.program, it.values));
            self.circuit.start_faults.extend((!is_free[variable]).then_some(is_bad));
        }
        let (conditions, faults) = self.conditions(initial.constraint)?;
        self.circuit.start = conditions;
        self.circuit.start_faults.extend(faults);
        Ok(())
    }

    fn steps(&mut self, is_free: &[bool]) -> Budgeted<()> {
        let System { program, transitions, .. } = self.system;
        let count = is_free.len();
        // A constraint must not be held against the nonsense that an error computes.
        let may_compute = !program.reads_target[transitions[0].constraint];
        let mut is_chosen = vec![false; count];
        for variable in (0..count).filter(|&it| !is_free[it]) {
            let is_computed = |relation: &StepRelation| {
                relation.rules[variable].as_ref().is_some_and(|rule| {
                    matches!(program.term(rule.values), Term::Slot(slot) if slot.index() == variable)
                        || may_compute && !is_set(program, rule.values)
                })
            };
            is_chosen[variable] = !transitions.iter().all(is_computed);
            let register = &mut self.circuit.registers[variable];
            register.choices = self
                .terms
                .gates
                .word(&register.name, register.bits.len() * usize::from(is_chosen[variable]));
        }
        // For each variable and process: its next bits, or else the condition on its choices.
        let mut outcomes = vec![Vec::new(); count];
        let selector = self.circuit.registers.last().filter(|_| transitions.len() > 1);
        let selector = selector.map_or(Vec::new(), |it| it.bits.clone());
        let runs = Vec::from_iter(
            (0..transitions.len() as u64).map(|it| self.terms.gates.spell(&selector, it)),
        );
        for (relation, &runs) in transitions.iter().zip(&runs) {
            self.terms.forget_target();
            for &variable in relation.order.iter().filter(|&&it| !is_free[it]) {
                let (bits, is_bad) = match &relation.rules[variable] {
                    Some(rule) if !is_chosen[variable] => {
                        let (bits, is_bad) = self.terms.code(variable, rule.values)?;
                        outcomes[variable].push(bits.clone());
                        (bits, is_bad)
                    }
                    rule => {
                        let choices = self.circuit.registers[variable].choices.clone();
                        let [is_offered, is_bad] = self.offers(variable, rule, &choices)?;
                        outcomes[variable].push(vec![is_offered]);
                        (choices, is_bad)
                    }
                };
                self.terms.slots[count + variable] = bits;
                self.circuit.step_faults.push(self.terms.gates.and(runs, is_bad));
            }
        }
        self.terms.forget_target();
        for (variable, outcomes) in outcomes.iter().enumerate().filter(|it| !is_free[it.0]) {
            // Most processes leave most variables alone, as `main` does.
            let mut outcome = outcomes[0].clone();
            for (own, &runs) in outcomes.iter().zip(&runs).filter(|(own, _)| **own != outcomes[0]) {
                self.terms.gates.choose_each(runs, own, &mut outcome);
            }
            let register = &mut self.circuit.registers[variable];
            if is_chosen[variable] {
                (register.step, outcome) = (outcome[0], register.choices.clone());
            }
            (register.next, self.terms.slots[count + variable]) = (Some(outcome.clone()), outcome);
        }
        let (conditions, faults) = self.conditions(transitions[0].constraint)?;
        self.circuit.step = conditions;
        self.circuit.step_faults.extend(faults);
        Ok(())
    }

    /// Gives the signal of the dead ends.
    fn stay_at_dead_ends(&mut self) -> Budgeted<Signal> {
        let (gates, Circuit { registers, step, step_faults, .. }) =
            (&mut *self.terms.gates, &mut self.circuit);
        let choices = Vec::from_iter(registers.iter().flat_map(|it| it.choices.iter().copied()));
        let conditions =
            Vec::from_iter(registers.iter().map(|it| it.step).chain(step.iter().copied()));
        let is_dead = !eliminate(&conditions, &choices, gates, self.terms.budget)?;
        for Register { bits, next, .. } in registers {
            next.iter_mut().for_each(|next| gates.choose_each(is_dead, bits, next));
        }
        step.iter_mut().for_each(|it| *it = gates.or(is_dead, *it));
        step_faults.iter_mut().for_each(|it| *it = gates.and(!is_dead, *it));
        Ok(is_dead)
    }

    fn readings(&mut self) -> Budgeted<()> {
        for Register { coding, bits, .. } in &self.circuit.registers {
            self.circuit.readings.push(coding.decode(bits, self.terms.gates).into());
        }
        for output in &self.system.outputs {
            self.circuit.readings.push(Partial::clone(&*self.terms.value(output.term)?));
        }
        Ok(())
    }

    fn truth(&mut self, term: TermId) -> Budgeted<Signal> {
        let value = self.terms.value(term)?;
        self.circuit.step_faults.push(value.fault);
        Ok(value.truth())
    }

    /// A path meets compassion by granting again and again, or by falling quiet: it requests no more.
    fn fairness(&mut self) -> Budgeted<()> {
        for &term in &self.system.fairness {
            let holds = self.truth(term)?;
            self.circuit.fairness.push(holds);
        }
        for (index, &[request, grant]) in self.system.compassion.iter().enumerate() {
            let (requests, grants) = (self.truth(request)?, self.truth(grant)?);
            let gates = &mut *self.terms.gates;
            let quiet = Register::new(&format!("quiet {index}").into(), Coding::below(2), gates);
            let (is_quiet, falls_quiet) = (quiet.bits[0], gates.twin(quiet.bits[0]));
            self.circuit.step.push(!gates.and(is_quiet, requests));
            self.circuit.fairness.push(gates.or(is_quiet, grants));
            let (next, choices) = (Some(vec![gates.or(is_quiet, falls_quiet)]), vec![falls_quiet]);
            self.circuit.registers.push(Register {
                next,
                choices,
                start: !is_quiet,
                has_one_start: true,
                ..quiet
            });
        }
        // Listing adds a variable that tells copies of states apart. Here there are none.
        self.circuit
            .readings
            .extend(self.system.compassion.first().map(|_| Number::constant(0).into()));
        Ok(())
    }

    /// Whether each fairness constraint only asks a free input for one of its values, as `running` does.
    fn is_fairness_free(&self, is_free: &[bool]) -> bool {
        let System { program, initial, transitions, variables, fairness, .. } = self.system;
        let can_be = |variable: usize, value| {
            let is_ruled =
                transitions.iter().chain([initial]).any(|it| it.rules[variable].is_some());
            is_free[variable] && !is_ruled && variables[variable].domain.code(value).is_some()
        };
        fairness.iter().all(|&term| {
            match program.term(if let Term::Shared(_, inner) = program.term(term) {
                inner
            } else {
                term
            }) {
                Term::Is(slot, value) => can_be(slot.index(), value),
                Term::Slot(slot) => can_be(slot.index(), 1),
                _ => false,
            }
        })
    }
}

/// The several values that a rule offers in every state, or none if it offers all.
fn fixed_offer(evaluator: &Evaluator, variable: usize, rule: &Option<Rule>) -> Option<Vec<i64>> {
    let (program, mut values) = (&evaluator.program, Vec::new());
    let Some(rule) = rule else { return Some(values) };
    let is_fixed = is_set(program, rule.values) && program.slots_read(&[rule.values]).is_empty();
    is_fixed.then(|| evaluator.assigned(variable, rule, &mut values).ok())??;
    let is_all = values.len() as u64 == evaluator.system.variables[variable].domain.size();
    Some(if is_all { Vec::new() } else { values })
}
