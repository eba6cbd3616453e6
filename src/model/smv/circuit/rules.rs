//! What an assignment offers its variable.

use super::terms::TermBits;
use crate::base::{Budgeted, Idx};
use crate::circuit::Signal;
use crate::model::smv::compile::{Program, Term, TermId};

/// Whether the term can stand for several values.
pub fn is_set(program: &Program, id: TermId) -> bool {
    match program.term(id) {
        Term::Union(_) | Term::Range(..) => true,
        choice @ (Term::Case(..) | Term::Switch(_)) => {
            let mut has_set = false;
            program.visit_children(choice, |child| has_set = has_set || is_set(program, child));
            has_set
        }
        _ => false,
    }
}

impl TermBits<'_> {
    /// The code of a term's one value. Gives too whether it has none, as it is a fault or out of range.
    pub fn code(&mut self, variable: usize, id: TermId) -> Budgeted<(Vec<Signal>, Signal)> {
        let mut bits = self.by_arms(id, &mut |this, id| {
            let (value, own) = (this.value(id)?, this.slots[variable].first().copied());
            let coding = &this.codings[variable];
            this.gates.relate(value.number.word, own.and_then(|bit| this.gates.word_of(bit)));
            let (bits, fits) = match this.program.term(id) {
                Term::Slot(slot) => {
                    let theirs = &this.codings[slot.index() % this.codings.len()];
                    coding.recode(theirs, &this.slots[slot.index()], this.gates)
                }
                _ => coding.encode(&value.number, this.gates),
            };
            Ok([vec![this.gates.or(value.fault, !fits)], bits].concat())
        })?;
        let is_bad = bits.remove(0);
        Ok((bits, is_bad))
    }

    /// Whether the set is in error, and whether it has the value with the code `bits`.
    pub fn membership(
        &mut self,
        variable: usize,
        id: TermId,
        bits: &[Signal],
    ) -> Budgeted<[Signal; 2]> {
        let facts = self.set_facts(variable, id, bits)?;
        Ok([self.gates.or(facts[0], !facts[2]), facts[1]])
    }

    /// Whether it has a bad member, whether it has this one, and whether it has any.
    fn set_facts(&mut self, variable: usize, id: TermId, bits: &[Signal]) -> Budgeted<Vec<Signal>> {
        self.by_arms(id, &mut |this, id| match this.program.term(id) {
            Term::Union(parts) => {
                let parts = this
                    .program
                    .operands(parts)
                    .iter()
                    .map(|&it| this.set_facts(variable, it, bits));
                let parts = parts.collect::<Budgeted<Vec<_>>>()?;
                Ok((0..3)
                    .map(|fact| this.gates.any(&Vec::from_iter(parts.iter().map(|it| it[fact]))))
                    .collect())
            }
            Term::Range(low, high) => {
                let (low, high) = (this.value(low)?, this.value(high)?);
                let (coding, gates) = (&this.codings[variable], &mut *this.gates);
                let (value, is_empty) = (coding.decode(bits, gates), high.is_less(&low, gates));
                let fits = coding.covers(&low.number, &high.number, gates);
                let misfits = gates.and(!is_empty.truth(), !fits);
                let outside =
                    [value.is_less(&low.number, gates), high.number.is_less(&value, gates)];
                Ok(vec![gates.or(is_empty.fault, misfits), !gates.any(&outside), !is_empty.truth()])
            }
            _ => {
                let (own, is_bad) = this.code(variable, id)?;
                Ok(vec![is_bad, this.gates.are_equal(&own, bits), Signal::TRUE])
            }
        })
    }

    /// The signals that `of_value` gives for the arm that is taken. A fault in a guard sets the first.
    fn by_arms(
        &mut self,
        id: TermId,
        of_value: &mut dyn FnMut(&mut Self, TermId) -> Budgeted<Vec<Signal>>,
    ) -> Budgeted<Vec<Signal>> {
        let Some((arms, otherwise)) = self.arms(id)? else { return of_value(self, id) };
        let mut signals = self.by_arms(otherwise, of_value)?;
        for (guard, value) in arms.into_iter().rev() {
            let taken = self.by_arms(value, of_value)?;
            self.budget.spend(taken.len())?;
            self.gates.choose_each(guard.truth(), &taken, &mut signals);
            signals[0] = self.gates.or(signals[0], guard.fault);
        }
        Ok(signals)
    }
}
