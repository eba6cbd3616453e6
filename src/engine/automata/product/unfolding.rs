//! What formulas leave for the next step, once the present letter is known.
//!
//! `a U b` unfolds to `b`, or to `a` and `X (a U b)` with the promise to get there. `a R b` unfolds
//! likewise, with no promise. An expansion that leaves more than another, in formulas and in
//! promises, is dropped.

use crate::base::{Budgeted, Order, antichain, is_subset, list_bytes, set_of};
use crate::engine::automata::context::Context;
use crate::engine::automata::formula::{FormulaId, FormulaShape};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// One way to satisfy a formula on the present letter. Both lists are sorted.
#[derive(Clone, Default)]
pub struct Expansion {
    pub next: Vec<FormulaId>,
    pub put_off: Vec<FormulaId>,
}

/// The ways to satisfy all of `formulas` on the context's letter.
pub fn expansions(context: &mut Context, formulas: &[FormulaId]) -> Budgeted<Vec<Expansion>> {
    Unfolding { context, known: FxHashMap::default() }.all_of(formulas)
}

struct Unfolding<'a, 'b> {
    context: &'a mut Context<'b>,
    known: FxHashMap<FormulaId, Rc<[Expansion]>>,
}

impl Unfolding<'_, '_> {
    fn choices(&mut self, formula: FormulaId) -> Budgeted<Rc<[Expansion]>> {
        if let Some(choices) = self.known.get(&formula) {
            return Ok(choices.clone());
        }
        self.context.budget.spend(4)?;
        let info = &self.context.formulas[formula];
        let choices = match info.shape.clone() {
            _ if info.is_predicate => {
                Vec::from_iter(self.context.holds(formula).then(Expansion::default))
            }
            FormulaShape::And(parts) => self.all_of(&parts)?,
            FormulaShape::Or(parts) => {
                let mut choices = Vec::new();
                for &part in &*parts {
                    choices.extend_from_slice(&self.choices(part)?);
                }
                self.best(choices)?
            }
            FormulaShape::Next(later) => {
                vec![Expansion {
                    next: self.context.formulas.conjuncts(later),
                    put_off: Vec::new(),
                }]
            }
            FormulaShape::Until(kept, goal) => {
                let wait = Expansion { next: vec![formula], put_off: vec![formula] };
                let kept = self.choices(kept)?;
                let mut choices = self.both(&kept, &[wait])?;
                choices.extend_from_slice(&self.choices(goal)?);
                self.best(choices)?
            }
            FormulaShape::Release(release, kept) => {
                let mut ends = self.choices(release)?.to_vec();
                ends.push(Expansion { next: vec![formula], put_off: Vec::new() });
                let kept = self.choices(kept)?;
                self.both(&kept, &ends)?
            }
            _ => unreachable!("a tableau's formula has no quantifier"),
        };
        Ok(self.known.entry(formula).or_insert(choices.into()).clone())
    }

    fn all_of(&mut self, parts: &[FormulaId]) -> Budgeted<Vec<Expansion>> {
        let mut each: Vec<_> =
            parts.iter().map(|&part| self.choices(part)).collect::<Result<_, _>>()?;
        // A part with no choice ends the matter, and those with one absorb choices of the others.
        each.order_by_key(|choices| choices.len());
        let (forced, open) = each.split_at(each.partition_point(|choices| choices.len() <= 1));
        if forced.first().is_some_and(|choices| choices.is_empty()) {
            return Ok(Vec::new());
        }
        let gather = |list: fn(&Expansion) -> &Vec<FormulaId>| {
            set_of(forced.iter().flat_map(|only| list(&only[0])).copied())
        };
        let forced = Expansion {
            next: gather(|choice| &choice.next),
            put_off: gather(|choice| &choice.put_off),
        };
        open.iter().try_fold(vec![forced], |all, choices| self.both(&all, choices))
    }

    fn both(&mut self, left: &[Expansion], right: &[Expansion]) -> Budgeted<Vec<Expansion>> {
        let merge = |a: &[FormulaId], b: &[FormulaId]| set_of(a.iter().chain(b).copied());
        let (mut choices, mut bytes) = (Vec::new(), 0);
        let budget = &self.context.budget;
        let account = budget.open("unfolding the formula");
        for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            let (next, put_off) = (merge(&a.next, &b.next), merge(&a.put_off, &b.put_off));
            bytes += list_bytes(&next) + list_bytes(&put_off);
            budget.spend(1 + next.len())?;
            choices.push(Expansion { next, put_off });
            if choices.len().is_multiple_of(1024) {
                account.record(choices.len(), bytes + list_bytes(&choices));
            }
        }
        self.best(choices)
    }

    fn best(&mut self, mut choices: Vec<Expansion>) -> Budgeted<Vec<Expansion>> {
        choices.order_by_key(|choice| choice.next.len() + choice.put_off.len());
        let mut best: Vec<Expansion> = Vec::new();
        for choice in choices {
            self.context.budget.spend(best.len())?;
            let is_better = |one: &Expansion, other: &Expansion| {
                is_subset(&one.next, &other.next) && is_subset(&one.put_off, &other.put_off)
            };
            antichain::insert(&mut best, choice, is_better, drop);
        }
        Ok(best)
    }
}
