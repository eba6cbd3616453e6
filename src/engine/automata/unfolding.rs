//! What formulas leave for the next step, once the present letter is known.
//!
//! `a U b` unfolds to `b`, or to `a` and `X (a U b)` with the promise to get there. `a R b` unfolds
//! likewise, with no promise. A choice that owes more than another, in formulas and in promises, is
//! dropped.

use super::{
    context::Context,
    formula::{Formula, Shape},
    tables::{is_subset, list_bytes, set_of},
};
use crate::base::budget::Exhausted;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// One way to satisfy a formula on the present letter. Both lists are sorted.
#[derive(Clone, Default)]
pub struct Choice {
    pub next: Vec<Formula>,
    pub put_off: Vec<Formula>,
}

/// The ways to satisfy all of `formulas` on the context's letter.
pub fn choices(context: &mut Context, formulas: &[Formula]) -> Result<Vec<Choice>, Exhausted> {
    Unfolding { context, known: FxHashMap::default() }.all_of(formulas)
}

struct Unfolding<'a, 'b> {
    context: &'a mut Context<'b>,
    known: FxHashMap<Formula, Rc<[Choice]>>,
}

impl Unfolding<'_, '_> {
    fn choices(&mut self, formula: Formula) -> Result<Rc<[Choice]>, Exhausted> {
        if let Some(choices) = self.known.get(&formula) {
            return Ok(choices.clone());
        }
        self.context.meter.spend(4)?;
        let facts = &self.context.formulas[formula];
        let choices = match facts.shape.clone() {
            _ if facts.is_predicate => {
                Vec::from_iter(self.context.holds(formula).then(Choice::default))
            }
            Shape::And(parts) => self.all_of(&parts)?,
            Shape::Or(parts) => {
                let mut choices = Vec::new();
                for &part in &*parts {
                    choices.extend_from_slice(&self.choices(part)?);
                }
                self.best(choices)?
            }
            Shape::Next(later) => {
                vec![Choice { next: self.context.formulas.conjuncts(later), put_off: Vec::new() }]
            }
            Shape::Until(kept, goal) => {
                let wait = Choice { next: vec![formula], put_off: vec![formula] };
                let kept = self.choices(kept)?;
                let mut choices = self.both(&kept, &[wait])?;
                choices.extend_from_slice(&self.choices(goal)?);
                self.best(choices)?
            }
            Shape::Release(release, kept) => {
                let mut ends = self.choices(release)?.to_vec();
                ends.push(Choice { next: vec![formula], put_off: Vec::new() });
                let kept = self.choices(kept)?;
                self.both(&kept, &ends)?
            }
            _ => unreachable!("a tableau's formula has no quantifier"),
        };
        Ok(self.known.entry(formula).or_insert(choices.into()).clone())
    }

    fn all_of(&mut self, parts: &[Formula]) -> Result<Vec<Choice>, Exhausted> {
        let mut each: Vec<_> =
            parts.iter().map(|&part| self.choices(part)).collect::<Result<_, _>>()?;
        // A part with no choice ends the matter, and those with one absorb choices of the others.
        each.sort_by_key(|choices| choices.len());
        let (forced, open) = each.split_at(each.partition_point(|choices| choices.len() <= 1));
        if forced.first().is_some_and(|choices| choices.is_empty()) {
            return Ok(Vec::new());
        }
        let gather = |list: fn(&Choice) -> &Vec<Formula>| {
            set_of(forced.iter().flat_map(|only| list(&only[0])).copied())
        };
        let forced = Choice {
            next: gather(|choice| &choice.next),
            put_off: gather(|choice| &choice.put_off),
        };
        open.iter().try_fold(vec![forced], |all, choices| self.both(&all, choices))
    }

    fn both(&mut self, left: &[Choice], right: &[Choice]) -> Result<Vec<Choice>, Exhausted> {
        let merge = |a: &[Formula], b: &[Formula]| set_of(a.iter().chain(b).copied());
        let (mut choices, mut bytes) = (Vec::new(), 0);
        let meter = &mut self.context.meter;
        let account = meter.open("unfolding the formula");
        for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            let (next, put_off) = (merge(&a.next, &b.next), merge(&a.put_off, &b.put_off));
            bytes += list_bytes(&next) + list_bytes(&put_off);
            meter.spend(1 + next.len())?;
            choices.push(Choice { next, put_off });
            if choices.len().is_multiple_of(1024) {
                meter.record(&account, choices.len(), bytes + list_bytes(&choices));
            }
        }
        self.best(choices)
    }

    fn best(&mut self, mut choices: Vec<Choice>) -> Result<Vec<Choice>, Exhausted> {
        choices.sort_by_key(|choice| choice.next.len() + choice.put_off.len());
        let mut best: Vec<Choice> = Vec::new();
        for choice in choices {
            self.context.meter.spend(best.len())?;
            let is_better = |other: &Choice| {
                is_subset(&other.next, &choice.next) && is_subset(&other.put_off, &choice.put_off)
            };
            if !best.iter().any(is_better) {
                best.push(choice);
            }
        }
        Ok(best)
    }
}
