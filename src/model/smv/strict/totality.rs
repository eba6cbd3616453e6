//! NuSMV wants every expression to have a value, and every assigned value to be in range, in all
//! states, whether or not they can be reached. And its integers wrap round at 32 bits.

use super::{LARGEST_INTEGER, Objection};
use crate::base::{Idx, IndexVec};
use crate::model::smv::compile::{Domain, Operation, Sort, System, Term, TermId, is_fault};
use crate::model::smv::explore::{Bounds, Evaluator};

/// The most valuations that are tried for one expression, and for all together.
const MOST_VALUATIONS: u64 = 1 << 16;
const MOST_IN_ALL: u64 = 1 << 23;

pub fn vet(system: &System) -> Result<(), Objection> {
    if system.variables.iter().any(|variable| variable.domain.size() == 1) {
        return Err("a variable has only one value");
    }
    let bounds = integer_bounds(system).ok_or("an integer might have over 32 bits")?;
    let mut prover =
        TotalityProver { evaluator: Evaluator::new(system), bounds, allowance: MOST_IN_ALL };
    let steps = || system.transitions.iter().chain([&system.initial]);
    for (rule, variable) in steps().flat_map(|step| step.rules.iter().zip(&system.variables)) {
        if rule.as_ref().is_some_and(|rule| !prover.is_total(rule.values, Some(&variable.domain))) {
            return Err(
                "an assignment might lack a value in range, in a state that cannot be reached",
            );
        }
    }
    let conditions = system.fairness.iter().chain(system.compassion.as_flattened()).copied();
    let defined = system.outputs.iter().map(|output| output.term);
    match steps()
        .map(|step| step.constraint)
        .chain(conditions)
        .chain(defined)
        .all(|it| prover.is_total(it, None))
    {
        true => Ok(()),
        false => Err("an expression might lack a value, in a state that cannot be reached"),
    }
}

fn domain_of(system: &System, slot: usize) -> &Domain {
    &system.variables[slot % system.variables.len()].domain
}

/// Bounds on each term's values, faults aside. `None` if an integer might be past NuSMV's.
fn integer_bounds(system: &System) -> Option<IndexVec<TermId, Bounds>> {
    let (program, mut all) = (&system.program, IndexVec::<TermId, Bounds>::default());
    let fits = |it: Bounds| -LARGEST_INTEGER <= it.low && it.high <= LARGEST_INTEGER;
    let is_numeric = |domain: &&Domain| matches!(domain.sort, Sort::Int | Sort::Word(_));
    let mut numeric = system.variables.iter().map(|it| &it.domain).filter(is_numeric);
    if !numeric.all(|&Domain { low, high, .. }| fits(Bounds { low, high })) {
        return None;
    }
    // A term's operands come before it.
    for &term in program.terms.iter() {
        let hull = |ids: &mut dyn Iterator<Item = TermId>| {
            let valued = ids.filter(|&id| !program.as_constant(id).is_some_and(is_fault));
            valued.map(|id| all[id]).reduce(Bounds::hull).unwrap_or(Bounds::point(0))
        };
        let bounds = match term {
            Term::Constant(value) => Bounds::point(value),
            Term::Slot(slot) => {
                let &Domain { low, high, .. } = domain_of(system, slot.index());
                Bounds { low, high }
            }
            Term::Is(..) | Term::Not(_) | Term::Junction { .. } => Bounds::BOOLEAN,
            Term::Binary(Operation::Equal | Operation::Less, ..) => Bounds::BOOLEAN,
            Term::Binary(operation, left, right, _) => Some(match operation {
                Operation::Word(_, word) => Bounds { low: word.range().0, high: word.range().1 },
                _ => match Bounds::of(operation, all[left], all[right]) {
                    // Dividing by what may be zero: the result is no larger than the dividend.
                    unknown if operation.divides() && is_fault(unknown.low) => {
                        let size =
                            all[left].low.saturating_abs().max(all[left].high.saturating_abs());
                        Bounds { low: -size, high: size }
                    }
                    bounds => bounds,
                },
            })
            .filter(|&bounds| fits(bounds))?,
            Term::Case(arms, otherwise) => hull(
                &mut program.operands(arms).iter().skip(1).step_by(2).copied().chain([otherwise]),
            ),
            _ => {
                let mut children = Vec::new();
                program.visit_children(term, |child| children.push(child));
                hull(&mut children.into_iter())
            }
        };
        all.push(bounds);
    }
    Some(all)
}

struct TotalityProver<'a> {
    evaluator: Evaluator<'a>,
    bounds: IndexVec<TermId, Bounds>,
    /// How many more valuations may be tried.
    allowance: u64,
}

impl TotalityProver<'_> {
    /// Whether the term surely has values, all within `domain`, in every state.
    fn is_total(&mut self, id: TermId, domain: Option<&Domain>) -> bool {
        self.is_total_if(None, id, domain)
    }

    /// The same, in the states where `guard` holds.
    fn is_total_if(&mut self, guard: Option<TermId>, id: TermId, domain: Option<&Domain>) -> bool {
        let (program, Bounds { low, high }) = (&self.evaluator.system.program, self.bounds[id]);
        let has_no_gap = |it: &Domain| it.high.abs_diff(it.low) + 1 == it.size();
        let fits = |it: &Domain| {
            it.code(low).is_some() && it.code(high).is_some() && (low == high || has_no_gap(it))
        };
        if !program.can_fail(id) && domain.is_none_or(fits) {
            return true;
        }
        if let Some(answer) = self.try_all(guard, id, domain) {
            return answer;
        }
        match program.term(id) {
            Term::Case(arms, otherwise) => {
                let mut arms = program.operands(arms).chunks(2);
                arms.all(|arm| {
                    self.is_total(arm[0], None) && self.is_total_if(Some(arm[0]), arm[1], domain)
                }) && self.is_total_if(guard, otherwise, domain)
            }
            Term::Binary(..) | Term::Range(..) | Term::Slot(_) | Term::Constant(_) => false,
            term => {
                let mut parts = Vec::new();
                program.visit_children(term, |part| parts.push(part));
                self.spend(parts.len() as u64)
                    && parts.into_iter().all(|part| self.is_total_if(guard, part, domain))
            }
        }
    }

    fn spend(&mut self, valuations: u64) -> bool {
        self.allowance = self.allowance.saturating_sub(valuations);
        self.allowance > 0
    }

    /// `None` if there are too many valuations to try.
    fn try_all(
        &mut self,
        guard: Option<TermId>,
        id: TermId,
        domain: Option<&Domain>,
    ) -> Option<bool> {
        let system = self.evaluator.system;
        let slots = system.program.slots_read(&Vec::from_iter(guard.into_iter().chain([id])));
        let count = slots
            .iter()
            .fold(1, |count: u64, &slot| count.saturating_mul(domain_of(system, slot).size()));
        if count > MOST_VALUATIONS || !self.spend(count) {
            return None;
        }
        let (evaluator, mut members) = (&mut self.evaluator, Vec::new());
        Some((0..count).all(|mut valuation| {
            for (&slot, own) in slots.iter().map(|slot| (slot, domain_of(system, *slot))) {
                evaluator.slots[slot] = own.value(valuation % own.size());
                valuation /= own.size();
            }
            evaluator.source_changed();
            members.clear();
            let is_good =
                |&value: &i64| !is_fault(value) && domain.is_none_or(|it| it.code(value).is_some());
            guard.is_some_and(|guard| evaluator.value(guard) == 0)
                || evaluator.members(id, &mut members).is_some() && members.iter().all(is_good)
        }))
    }
}
