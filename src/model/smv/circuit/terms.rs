//! Terms as vectors of signals. This mirrors `explore/evaluator.rs`, faults and all.

use crate::base::{Budget, Budgeted, Idx};
use crate::circuit::{Arithmetic, Coding, Gates, Number, Partial, Signal};
use crate::model::smv::compile::{
    FIRST_SYMBOL, Operation, Program, Term, TermId, WordOperation, is_fault,
};
use crate::model::smv::syntax::WordType;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The guards of a case or a switch with what each leads to, and what is left if none holds.
pub type Arms = (Vec<(Rc<Partial>, TermId)>, TermId);

pub struct TermBits<'a> {
    pub program: &'a Program,
    pub gates: &'a mut Gates,
    pub budget: &'a Budget,
    /// The number of each of the model's symbols.
    pub symbols: Vec<i128>,
    /// For each variable.
    pub codings: Vec<Coding>,
    /// The bits of each source slot, and then of each target slot.
    pub slots: Vec<Vec<Signal>>,
    /// Of the terms that read only the source, and of the others.
    pub known: [FxHashMap<TermId, Rc<Partial>>; 2],
}

impl TermBits<'_> {
    pub fn number(&self, value: i64) -> i128 {
        if value < FIRST_SYMBOL {
            value.into()
        } else {
            self.symbols[(value - FIRST_SYMBOL) as usize]
        }
    }

    /// Call it before the target slots get other bits.
    pub fn forget_target(&mut self) {
        self.known[1].clear();
    }

    pub fn value(&mut self, root: TermId) -> Budgeted<Rc<Partial>> {
        let (mut missing, mut pending) = (FxHashSet::default(), vec![root]);
        while let Some(id) = pending.pop() {
            if !self.known[self.frame(id)].contains_key(&id) && missing.insert(id) {
                self.program.visit_children(self.program.term(id), |child| pending.push(child));
            }
        }
        let mut missing = Vec::from_iter(missing);
        // A term comes after its operands.
        missing.sort_unstable();
        for id in missing {
            let (gates, frame) = (self.gates.count(), self.frame(id));
            let value = self.compute(id)?;
            self.known[frame].insert(id, value);
            self.budget.charge(4 + self.gates.count() - gates);
            self.budget.tick(
                "turning the model into a circuit",
                self.gates.count(),
                self.gates.bytes(),
            )?;
        }
        Ok(self.operand(root))
    }

    fn frame(&self, id: TermId) -> usize {
        self.program.reads_target[id].into()
    }

    fn operand(&self, id: TermId) -> Rc<Partial> {
        self.known[self.frame(id)][&id].clone()
    }

    fn slot_is(&mut self, slot: usize, value: i64) -> Partial {
        let (coding, value) = (&self.codings[slot % self.codings.len()], self.number(value));
        Number::of_truth(coding.is_value(&self.slots[slot], value, self.gates)).into()
    }

    /// `None` for any other term.
    pub fn arms(&mut self, id: TermId) -> Budgeted<Option<Arms>> {
        let program = self.program;
        Ok(match program.term(id) {
            Term::Case(arms, otherwise) => {
                let arms = program
                    .operands(arms)
                    .chunks_exact(2)
                    .map(|arm| Ok((self.value(arm[0])?, arm[1])));
                Some((arms.collect::<Budgeted<_>>()?, otherwise))
            }
            Term::Switch(switch) => {
                let switch = &program.switches[switch];
                let arm = |&(value, branch): &(i64, TermId)| {
                    (self.slot_is(switch.slot.index(), value).into(), branch)
                };
                Some((switch.branches.iter().map(arm).collect(), switch.otherwise))
            }
            _ => None,
        })
    }

    /// Its operands are known.
    fn compute(&mut self, id: TermId) -> Budgeted<Rc<Partial>> {
        if let Some((arms, otherwise)) = self.arms(id)? {
            return Ok(arms.into_iter().rfold(self.operand(otherwise), |rest, (guard, value)| {
                Partial::choose(&guard, &self.operand(value), &rest, self.gates).into()
            }));
        }
        Ok(Rc::new(match self.program.term(id) {
            Term::Constant(value) if is_fault(value) => {
                Partial::of_truth(Signal::FALSE, Signal::TRUE)
            }
            Term::Constant(value) => Number::constant(self.number(value)).into(),
            Term::Slot(slot) => {
                let coding = &self.codings[slot.index() % self.codings.len()];
                coding.decode(&self.slots[slot.index()], self.gates).into()
            }
            Term::Is(slot, value) => self.slot_is(slot.index(), value),
            Term::Not(operand) => self.operand(operand).negated(),
            Term::Shared(_, inner) => return Ok(self.operand(inner)),
            Term::Junction { decisive, operands } => {
                let operands = self
                    .program
                    .operands(operands)
                    .iter()
                    .map(|&it| Partial::clone(&self.operand(it)));
                Partial::junction(decisive, &Vec::from_iter(operands), self.gates)
            }
            Term::Binary(operation, left, right, _) => {
                binary(operation, &self.operand(left), &self.operand(right), self.gates)
            }
            Term::Case(..) | Term::Switch(_) | Term::Union(_) | Term::Range(..) => {
                unreachable!("arms are chosen above, and only rules have sets")
            }
        }))
    }
}

fn binary(operation: Operation, left: &Partial, right: &Partial, gates: &mut Gates) -> Partial {
    let result = match operation {
        Operation::Equal => return left.is_equal(right, gates),
        Operation::Less => return left.is_less(right, gates),
        Operation::Add => left.apply(Arithmetic::Add, right, gates),
        Operation::Multiply => left.apply(Arithmetic::Multiply, right, gates),
        Operation::Divide => left.apply(Arithmetic::Divide, right, gates),
        Operation::Modulo => left.apply(Arithmetic::Modulo, right, gates),
        Operation::Word(operation, word) => of_words(operation, word, left, right, gates),
    };
    result.within(1 - FIRST_SYMBOL..=FIRST_SYMBOL - 1, gates)
}

fn of_words(
    operation: WordOperation,
    word: WordType,
    left: &Partial,
    right: &Partial,
    gates: &mut Gates,
) -> Partial {
    let (width, fault) = (word.width.into(), gates.or(left.fault, right.fault));
    let (mine, theirs) = (&left.number, &right.number);
    let whole = match operation {
        WordOperation::Add => left.apply(Arithmetic::Add, right, gates),
        WordOperation::Subtract => left.apply(Arithmetic::Subtract, right, gates),
        WordOperation::Multiply => left.apply(Arithmetic::Multiply, right, gates),
        WordOperation::Divide => left.apply(Arithmetic::Divide, right, gates),
        WordOperation::Modulo => left.apply(Arithmetic::Modulo, right, gates),
        WordOperation::And => Partial { number: mine.bitwise(theirs, Gates::and, gates), fault },
        WordOperation::Or => Partial { number: mine.bitwise(theirs, Gates::or, gates), fault },
        WordOperation::Xor => Partial { number: mine.bitwise(theirs, Gates::xor, gates), fault },
        WordOperation::ShiftLeft => {
            Partial { number: mine.shifted(true, theirs, width, gates), fault }
        }
        WordOperation::ShiftRight => {
            Partial { number: mine.shifted(false, theirs, width, gates), fault }
        }
    };
    Partial { number: whole.number.wrapped(width, word.is_signed), ..whole }
}
