//! What one step of a program does, as signals over the state before it. This mirrors `step.rs`.
//!
//! An atomic block has no loop, so its instructions are taken in the order of the text, each under
//! the condition that control reaches it.

use super::code::{InstructionId, Operator, Place, Program, Term};
use crate::base::{Budget, Budgeted, Interner};
use crate::circuit::{Arithmetic, Gates, Number, Partial, Signal};
use crate::model::circuit::Register;
use std::collections::BTreeMap;

/// The leaves that `any` and free guards read. Only one step is taken at a time, so all steps share them.
#[derive(Default)]
pub struct Choices {
    pub leaves: Vec<Signal>,
    /// That each is a code of its variable.
    pub conditions: Vec<Signal>,
    /// By variable, or `None` for a guard, and by how many such the step has used before.
    words: BTreeMap<(Option<usize>, usize), Vec<Signal>>,
}

pub struct Effect {
    /// The new bits of the variables that it may assign.
    pub written: BTreeMap<usize, Vec<Signal>>,
    /// Where the thread may stop next, each with its condition.
    pub exits: Vec<(Signal, InstructionId)>,
    /// An `await` on the way is false.
    pub is_blocked: Signal,
    pub fault: Signal,
}

impl Program {
    /// The instruction, and those that control gets to from it by way of ones that it `enters`.
    pub fn reached_from(
        &self,
        first: InstructionId,
        enters: &dyn Fn(InstructionId) -> bool,
    ) -> Vec<InstructionId> {
        let (mut found, mut done) = (Interner::<u32, _>::starting_with([first]), 0);
        while let Some(&id) = found.values().get(done) {
            let instruction = &self.instructions[id];
            let targets = instruction.arms.iter().map(|arm| arm.1).chain([instruction.otherwise]);
            targets.filter(|&it| enters(it)).for_each(|it| _ = found.intern(it));
            done += 1;
        }
        found.values().to_vec()
    }
}

impl Effect {
    pub fn of(
        program: &Program,
        first: InstructionId,
        variables: &[Register],
        choices: &mut Choices,
        gates: &mut Gates,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let (written, exits, choices_used) = Default::default();
        let effect = Self { written, exits, is_blocked: Signal::FALSE, fault: Signal::FALSE };
        let mut step = StepBuilder { variables, choices, choices_used, gates, effect };
        let mut block = program.reached_from(first, &|it| program.instructions[it].is_inner);
        block[1..].sort_by_key(|&it| program.instructions[it].span.start);
        let mut arrivals = BTreeMap::from([(first, Signal::TRUE)]);
        for id in block {
            let (instruction, before) = (&program.instructions[id], step.gates.count());
            let mut is_here = arrivals[&id];
            if let Some(condition) = &instruction.awaited {
                let holds = step.truth(condition, is_here);
                let blocks = step.gates.and(is_here, !holds);
                step.effect.is_blocked = step.gates.or(step.effect.is_blocked, blocks);
                is_here = step.gates.and(is_here, holds);
            }
            let (mut ways, mut is_left) = (Vec::new(), is_here);
            for (guard, target) in &instruction.arms {
                let holds = match guard {
                    Some(guard) => step.truth(guard, is_left),
                    None => step.choice(None)[0],
                };
                ways.push((step.gates.and(is_left, holds), *target));
                is_left = step.gates.and(is_left, !holds);
            }
            step.assign(&instruction.assignments, is_here);
            for (goes, target) in ways.into_iter().chain([(is_left, instruction.otherwise)]) {
                if program.instructions[target].is_inner {
                    let arrives = arrivals.entry(target).or_insert(Signal::FALSE);
                    *arrives = step.gates.or(*arrives, goes);
                } else {
                    step.effect.exits.push((goes, target));
                }
            }
            budget.charge(step.gates.count() - before);
            budget.tick(
                "turning the program into a circuit",
                step.gates.count(),
                step.gates.bytes(),
            )?;
        }
        Ok(step.effect)
    }
}

struct StepBuilder<'a> {
    variables: &'a [Register],
    choices: &'a mut Choices,
    choices_used: BTreeMap<Option<usize>, usize>,
    gates: &'a mut Gates,
    effect: Effect,
}

impl StepBuilder<'_> {
    fn choice(&mut self, variable: Option<usize>) -> Vec<Signal> {
        let used = self.choices_used.entry(variable).and_modify(|it| *it += 1).or_default();
        let Choices { leaves, conditions, words } = &mut *self.choices;
        let fresh = || {
            let register = variable.map(|it| &self.variables[it]);
            let bits = match register {
                Some(it) => self.gates.word(&it.name, it.bits.len()),
                None => self.gates.word("guard choice", 1),
            };
            leaves.extend(&bits);
            conditions.extend(register.map(|it| it.coding.is_code(&bits, self.gates)));
            bits
        };
        words.entry((variable, *used)).or_insert_with(fresh).clone()
    }

    fn fails_if(&mut self, fault: Signal, is_here: Signal) {
        let fails = self.gates.and(is_here, fault);
        self.effect.fault = self.gates.or(self.effect.fault, fails);
    }

    fn truth(&mut self, term: &Term, is_here: Signal) -> Signal {
        let value = self.value(term);
        self.fails_if(value.fault, is_here);
        value.truth()
    }

    /// All read the store as it was. Those to `any` are made last.
    fn assign(&mut self, assignments: &[(Place, Option<Term>)], is_here: Signal) {
        let mut writes = Vec::new();
        for (place, source) in assignments {
            let ((elements, fault), value) =
                (self.elements(place), source.as_ref().map(|it| self.value(it)));
            self.fails_if(fault, is_here);
            for (is_it, variable) in elements {
                let (is_written, register) =
                    (self.gates.and(is_here, is_it), &self.variables[variable]);
                let bits = match &value {
                    Some(value) => {
                        let own = register.bits.first().and_then(|&bit| self.gates.word_of(bit));
                        self.gates.relate(value.number.word, own);
                        let (bits, fits) = register.coding.encode(&value.number, self.gates);
                        self.fails_if(value.fault, is_written);
                        self.fails_if(!fits, is_written);
                        bits
                    }
                    None => self.choice(Some(variable)),
                };
                writes.push((source.is_none(), variable, is_written, bits));
            }
        }
        writes.sort_by_key(|write| write.0);
        for (_, variable, is_written, bits) in writes {
            let stored = self
                .effect
                .written
                .entry(variable)
                .or_insert_with(|| self.variables[variable].bits.clone());
            self.gates.choose_each(is_written, &bits, stored);
        }
    }

    /// The variables that a place may be, each with its condition, and whether an index is at fault.
    fn elements(&mut self, place: &Place) -> (Vec<(Signal, usize)>, Signal) {
        let (mut offsets, mut fault) = (vec![(Signal::TRUE, 0)], Signal::FALSE);
        for (index, length, _) in &place.indices {
            let index = self.value(index).within(0..=*length as i64 - 1, self.gates);
            fault = self.gates.or(fault, index.fault);
            for (is_row, row) in std::mem::take(&mut offsets) {
                for at in index.number.low..=index.number.high {
                    let is_it = index.number.is_equal(&Number::constant(at), self.gates);
                    offsets.push((self.gates.and(is_row, is_it), row * length + at as usize));
                }
            }
        }
        (
            offsets.into_iter().map(|(is_it, offset)| (is_it, place.variable + offset)).collect(),
            fault,
        )
    }

    fn read(&mut self, variable: usize) -> Number {
        let Register { coding, bits, .. } = &self.variables[variable];
        coding.decode(self.effect.written.get(&variable).unwrap_or(bits), self.gates)
    }

    fn value(&mut self, term: &Term) -> Partial {
        match term {
            Term::Constant(value) => Number::constant((*value).into()).into(),
            Term::Not(operand) => self.value(operand).negated(),
            Term::Read(place) => {
                let (elements, fault) = self.elements(place);
                let number = elements[1..].iter().fold(
                    self.read(elements[0].1),
                    |rest, &(is_it, variable)| {
                        Number::choose(is_it, &self.read(variable), &rest, self.gates)
                    },
                );
                Partial { number, fault }
            }
            Term::Fold(first, operations) => {
                operations.iter().fold(self.value(first), |left, (operator, right, _)| {
                    apply(*operator, &left, &self.value(right), self.gates)
                })
            }
        }
    }
}

fn apply(operator: Operator, left: &Partial, right: &Partial, gates: &mut Gates) -> Partial {
    let arithmetic = match operator {
        Operator::And => return Partial::choose(left, right, &Number::constant(0).into(), gates),
        Operator::Or => return Partial::choose(left, &Number::constant(1).into(), right, gates),
        Operator::Equal => return left.is_equal(right, gates),
        Operator::NotEqual => return left.is_equal(right, gates).negated(),
        Operator::Less => return left.is_less(right, gates),
        Operator::LessEqual => return right.is_less(left, gates).negated(),
        Operator::Greater => return right.is_less(left, gates),
        Operator::GreaterEqual => return left.is_less(right, gates).negated(),
        Operator::Add => Arithmetic::Add,
        Operator::Subtract => Arithmetic::Subtract,
        Operator::Multiply => Arithmetic::Multiply,
        Operator::Divide => Arithmetic::Divide,
        Operator::Modulo => Arithmetic::Modulo,
    };
    left.apply(arithmetic, right, gates).within(i64::MIN..=i64::MAX, gates)
}
