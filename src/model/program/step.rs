//! What one step of one thread does.

use super::Parse;
use super::code::{Domain, END, InstructionId, Number, Operator, Place, Program, Term};
use crate::base::{Budget, Diagnostic, Span, bail, joined, limits::MODEL_STATES};
use crate::model::text::past_limit;
use rustc_hash::FxHashSet;

/// The values of the variables, and then where each thread is.
pub type Store = Vec<Number>;

pub const LISTING: &str = "listing the program's states";

impl Program {
    pub fn place_of(&self, store: &[Number], thread: usize) -> InstructionId {
        InstructionId(store[self.variables.len() + thread] as u32)
    }

    pub fn initial_store_count(&self) -> usize {
        let free = self.variables.iter().filter(|it| it.start.is_none());
        free.fold(1, |count, it| count.saturating_mul(it.domain.size()))
    }

    pub fn initial_stores(&self, budget: &Budget) -> Parse<Vec<Store>> {
        let values = self.variables.iter().map(|it| it.start.unwrap_or(0));
        let store = values.chain(self.threads.iter().map(|it| it.entry.0 as Number)).collect();
        let free = (0..self.variables.len()).filter(|&it| self.variables[it].start.is_none());
        self.with_any_values(store, &Vec::from_iter(free), self.span, budget)
    }

    fn with_any_values(
        &self,
        store: Store,
        free: &[usize],
        span: Span,
        budget: &Budget,
    ) -> Parse<Vec<Store>> {
        let domains = free.iter().map(|&it| &self.variables[it].domain);
        let count = domains.fold(1usize, |count, domain| count.saturating_mul(domain.size()));
        if count > MODEL_STATES {
            return Err(past_limit(span, MODEL_STATES, "states")
                .with_help("`any` gives a state to every value"));
        }
        let bytes = count.saturating_mul(size_of_val(&store[..]));
        budget.tick(LISTING, count, bytes).map_err(|why| Diagnostic::exhausted(span, why))?;
        let mut stores = vec![store; count];
        for (mut digits, store) in stores.iter_mut().enumerate() {
            for &variable in free.iter().rev() {
                let domain = &self.variables[variable].domain;
                store[variable] = domain.member(digits % domain.size());
                digits /= domain.size();
            }
        }
        Ok(stores)
    }

    /// A step with a fault counts, so that the fault is reported. A lone thread needs no turns.
    pub fn able_threads(&self, store: &[Number], budget: &Budget) -> Parse<Vec<usize>> {
        let mut able = Vec::new();
        for thread in 0..self.threads.len() {
            let stores =
                (self.threads.len() > 1).then(|| self.step(store, thread, Some(store), budget));
            match stores {
                Some(Err(error)) if error.is_exhaustion || error.is_past_limit => {
                    return Err(error);
                }
                Some(Ok(stores)) if stores.is_empty() => {}
                _ => able.push(thread),
            }
        }
        Ok(able)
    }

    /// All that the thread's next step can lead to. There is nothing if it has ended, or must wait.
    /// With a store to aim `toward`, an `any` that ends the step takes just that store's value.
    pub fn step(
        &self,
        store: &[Number],
        thread: usize,
        toward: Option<&[Number]>,
        budget: &Budget,
    ) -> Parse<Vec<Store>> {
        // Inside an atomic block, several ways can lead to one store.
        let (mut done, mut pending, mut met) = (Vec::new(), Vec::new(), FxHashSet::default());
        pending.extend((self.place_of(store, thread) != END).then(|| store.to_vec()));
        while let Some(store) = pending.pop() {
            let instruction = &self.instructions[self.place_of(&store, thread)];
            let bytes = (done.len() + 2 * met.len()).saturating_mul(size_of_val(&store[..]));
            budget
                .tick(LISTING, done.len(), bytes)
                .map_err(|why| Diagnostic::exhausted(self.span, why))?;
            if let Some(condition) = &instruction.awaited
                && self.evaluate(condition, &store)? == 0
            {
                continue;
            }
            let (mut changed, mut free) = (store.clone(), Vec::new());
            for (place, source) in &instruction.assignments {
                let variable = self.locate(place, &store)?;
                match source {
                    Some(term) => {
                        changed[variable] =
                            self.fit(variable, self.evaluate(term, &store)?, instruction.span)?
                    }
                    None => free.push(variable),
                }
            }
            let (mut targets, mut is_settled) = (Vec::new(), false);
            for (guard, target) in &instruction.arms {
                is_settled = match guard {
                    Some(guard) => self.evaluate(guard, &store)? != 0,
                    None => false,
                };
                targets.extend((is_settled || guard.is_none()).then_some(*target));
                if is_settled {
                    break;
                }
            }
            targets.extend((!is_settled).then_some(instruction.otherwise));
            for target in targets {
                changed[self.variables.len() + thread] = target.0 as Number;
                let is_inner = self.instructions[target].is_inner;
                if let Some(toward) = toward.filter(|_| !is_inner) {
                    free.iter().for_each(|&variable| changed[variable] = toward[variable]);
                    done.push(changed.clone());
                    continue;
                }
                let stores =
                    self.with_any_values(changed.clone(), &free, instruction.span, budget)?;
                if is_inner {
                    pending.extend(stores.into_iter().filter(|it| met.insert(it.clone())));
                } else {
                    done.extend(stores);
                }
            }
        }
        Ok(done)
    }

    /// The value, if the variable can hold it.
    pub fn fit(&self, variable: usize, value: i64, span: Span) -> Parse<Number> {
        let (name, domain) = (&self.variables[variable].name, &self.variables[variable].domain);
        let kind = match domain {
            _ if domain.contains(value) => return Ok(value as Number),
            Domain::Range(low, high) => format!("{low}..{high}"),
            _ => {
                let members =
                    (0..domain.size()).map(|it| self.value(domain, domain.member(it).into()));
                format!("{{{}}}", joined(members, ", "))
            }
        };
        bail!(
            span,
            "this gives `{name}` the value {}, which is outside {kind}",
            self.value(domain, value)
        );
    }

    fn locate(&self, place: &Place, store: &[Number]) -> Parse<usize> {
        let mut offset = 0;
        for (index, length, span) in &place.indices {
            match self.evaluate(index, store)? {
                at if (0..*length as i64).contains(&at) => offset = offset * length + at as usize,
                at => bail!(*span, "this index is {at}, which is outside 0..{}", length - 1),
            }
        }
        Ok(place.variable + offset)
    }

    pub fn evaluate(&self, term: &Term, store: &[Number]) -> Parse<i64> {
        match term {
            Term::Constant(value) => Ok(*value),
            Term::Read(place) => Ok(store[self.locate(place, store)?].into()),
            Term::Not(operand) => Ok(1 - self.evaluate(operand, store)?),
            Term::Fold(first, operations) => {
                let mut value = self.evaluate(first, store)?;
                for &(operator, ref operand, span) in operations {
                    if !matches!((operator, value), (Operator::And, 0) | (Operator::Or, 1)) {
                        value = apply(operator, value, self.evaluate(operand, store)?, span)?;
                    }
                }
                Ok(value)
            }
        }
    }
}

/// `And` and `Or` come here only if the left operand leaves the result open.
fn apply(operator: Operator, left: i64, right: i64, span: Span) -> Parse<i64> {
    use Operator::*;
    let result = match operator {
        And | Or => Some(right),
        Equal => Some((left == right).into()),
        NotEqual => Some((left != right).into()),
        Less => Some((left < right).into()),
        LessEqual => Some((left <= right).into()),
        Greater => Some((left > right).into()),
        GreaterEqual => Some((left >= right).into()),
        Divide | Modulo if right == 0 => bail!(span, "this divides by zero"),
        Add => left.checked_add(right),
        Subtract => left.checked_sub(right),
        Multiply => left.checked_mul(right),
        Divide => left.checked_div(right),
        Modulo => left.checked_rem(right),
    };
    result.ok_or_else(|| Diagnostic::error(span, "this overflows 64 bits"))
}
