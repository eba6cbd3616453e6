//! Evaluates terms where every slot that they read has a value.

use crate::base::{Diagnostic, Idx, IndexVec, Span, joined, limits::MODEL_STATES, make_set};
use crate::model::kripke::Value;
use crate::model::smv::compile::{
    Declared, Domain, Program, Rule, SharedId, Sort, System, Term, TermId, is_fault,
};
use crate::model::smv::syntax::SmvResult;
use crate::model::text::past_limit;
use std::cell::Cell;

pub struct Evaluator<'a> {
    pub system: &'a System,
    /// A copy of the system's, to which partial evaluation adds terms.
    pub program: Program,
    pub slots: Vec<i64>,
    /// For each shared term, its value and the time at which that was worked out.
    remembered: IndexVec<SharedId, Cell<(u64, i64)>>,
    /// The times at which the source and the target slots last changed.
    changed: [u64; 2],
}

impl<'a> Evaluator<'a> {
    pub fn new(system: &'a System) -> Self {
        let program = system.program.clone();
        Self {
            system,
            slots: vec![0; 2 * program.variable_count],
            remembered: vec![Cell::new((0, 0)); program.shared_count].into(),
            changed: [1, 1],
            program,
        }
    }

    /// Call it after writing to source slots, before the next evaluation.
    pub fn source_changed(&mut self) {
        self.changed = [self.changed[1] + 1; 2];
    }

    pub fn target_changed(&mut self) {
        self.changed[1] += 1;
    }

    /// Most operands are leaves, which are read here without a call.
    #[inline(always)]
    pub fn value(&self, id: TermId) -> i64 {
        match self.program.terms[id] {
            Term::Is(slot, value) => i64::from(self.slots[slot.index()] == value),
            Term::Slot(slot) => self.slots[slot.index()],
            Term::Constant(value) => value,
            _ => self.compound_value(id),
        }
    }

    fn compound_value(&self, id: TermId) -> i64 {
        match self.program.term(id) {
            Term::Not(operand) => match self.value(operand) {
                fault if is_fault(fault) => fault,
                truth => 1 - truth,
            },
            Term::Junction { decisive, operands } => {
                let mut undecided = i64::from(!decisive);
                for &operand in self.program.operands(operands) {
                    let truth = self.value(operand);
                    if truth == i64::from(decisive) {
                        return truth;
                    }
                    undecided = undecided.min(truth);
                }
                undecided
            }
            Term::Binary(op, left, right, site) => {
                op.apply(self.value(left), self.value(right), site)
            }
            Term::Shared(cell, inner) => {
                let now = self.changed[usize::from(self.program.reads_target[id])];
                let cell = &self.remembered[cell];
                if cell.get().0 != now {
                    cell.set((now, self.value(inner)));
                }
                cell.get().1
            }
            _ => match self.chosen(id) {
                Ok(chosen) => self.value(chosen),
                Err(fault) => fault,
            },
        }
    }

    /// Follows cases and switches to the term that gives the value, unless a guard is at fault.
    #[inline]
    fn chosen(&self, mut id: TermId) -> Result<TermId, i64> {
        loop {
            id = match self.program.term(id) {
                Term::Switch(switch) => self.program.switches[switch].branch(&self.slots),
                Term::Case(arms, mut chosen) => {
                    for arm in self.program.operands(arms).chunks_exact(2) {
                        match self.value(arm[0]) {
                            0 => continue,
                            1 => chosen = arm[1],
                            fault => return Err(fault),
                        }
                        break;
                    }
                    chosen
                }
                _ => return Ok(id),
            };
        }
    }

    /// Adds the members of a set, or the one value of anything else. Some may be faults.
    /// `None` if a range has far more members than a model may have states.
    pub fn members(&self, id: TermId, members: &mut Vec<i64>) -> Option<()> {
        match self.chosen(id).map(|id| (id, self.program.term(id))) {
            Err(fault) => members.push(fault),
            Ok((_, Term::Union(parts))) => {
                for &part in self.program.operands(parts) {
                    self.members(part, members)?;
                }
            }
            Ok((_, Term::Range(low, high))) => match (self.value(low), self.value(high)) {
                (low, high) if is_fault(low.min(high)) => members.push(low.min(high)),
                (low, high) if high - low >= MODEL_STATES as i64 * 4 - members.len() as i64 => {
                    return None;
                }
                (low, high) => members.extend(low..=high),
            },
            Ok((id, _)) => members.push(self.value(id)),
        }
        Some(())
    }

    /// Sets `values` to what a rule offers its variable: sorted, and all within the variable's type.
    #[inline]
    pub fn assigned(&self, variable: usize, rule: &Rule, values: &mut Vec<i64>) -> SmvResult<()> {
        values.clear();
        self.members(rule.values, values).ok_or_else(|| too_many_states(rule.span))?;
        if values.len() > 1 {
            make_set(values);
        }
        let Declared { name, domain, .. } = &self.system.variables[variable];
        let message = match values.iter().find(|&&value| domain.code(value).is_none()) {
            None if !values.is_empty() => return Ok(()),
            None => format!("`{name}` is assigned an empty set"),
            Some(&fault) if is_fault(fault) => return Err(self.program.explain(fault)),
            Some(&value) => {
                let value = self.show(domain.sort, value);
                format!("`{name}` is assigned {value}, which is out of its range")
            }
        };
        Err(Diagnostic::error(rule.span, message))
    }

    /// Whether [`Self::assigned`] would give this value. A range that is in order is not listed for that.
    pub fn offers(&self, variable: usize, rule: &Rule, value: i64) -> SmvResult<bool> {
        let mut values = Vec::new();
        match self.has_member(&self.system.variables[variable].domain, rule.values, value) {
            Some(is_member) => Ok(is_member),
            None => self.assigned(variable, rule, &mut values).map(|()| values.contains(&value)),
        }
    }

    /// `None` unless each part of the set plainly has members, and all of them in the domain.
    fn has_member(&self, domain: &Domain, id: TermId, value: i64) -> Option<bool> {
        let id = self.chosen(id).ok()?;
        match self.program.term(id) {
            Term::Union(parts) => (self.program.operands(parts).iter())
                .try_fold(false, |is_found, &part| {
                    Some(self.has_member(domain, part, value)? || is_found)
                }),
            Term::Range(low, high) => {
                let [low, high] = [low, high].map(|it| self.value(it));
                let fits =
                    domain.listed.is_empty() && [domain.low, low, high, domain.high].is_sorted();
                fits.then(|| (low..=high).contains(&value))
            }
            _ => domain.code(self.value(id)).map(|_| self.value(id) == value),
        }
    }

    /// A value as NuSMV writes it.
    fn show(&self, sort: Sort, value: i64) -> String {
        match sort.decode(value, &self.system.symbols) {
            Value::Bool(truth) => truth.to_string().to_uppercase(),
            value => value.to_string(),
        }
    }

    /// Adds to an error the source state, in which it arose.
    pub fn in_state(&self, error: Diagnostic) -> Diagnostic {
        const MOST_SHOWN: usize = 40;
        let variables = &self.system.variables;
        let shown = (variables.iter().zip(&self.slots).take(MOST_SHOWN)).map(|(each, &value)| {
            format!("{} = {}", each.name, self.show(each.domain.sort, value))
        });
        let shown = joined(shown.chain((variables.len() > MOST_SHOWN).then(|| "…".into())), ", ");
        error.with_help(format!("this happens in the reachable state {shown}"))
    }
}

pub fn too_many_states(span: Span) -> Diagnostic {
    past_limit(span, MODEL_STATES, "states")
        .with_help("a variable with no `init` or no `next` takes every value")
}
