//! Pushes quantifiers inward, so that each product and each complement covers as little as it can.
//!
//! ∃ distributes over ∨, and passes a conjunct that does not read its trace; ∀ is the dual. Both
//! laws need only that every model has a trace. `G` distributes over ∧ and `F` over ∨, which
//! exposes more such parts. Where a temporal condition on the outer traces is still caught inside,
//! the innermost block is split into the cases in which it holds and fails. A fairness
//! assumption on an outer trace thus stays out of the complement.

use super::normal_form::{FormulaId, FormulaShape, Formulas};
use crate::base::{Account, Budget, Budgeted, grouped, intersection, set_of};
use rustc_hash::FxHashMap;

/// Each split into cases adds a product and a complement.
const SPLITS: usize = 7;
/// How many levels of ∧ and ∨ are searched for a condition to split on.
const LEVELS_SEARCHED: usize = 3;

/// A formula that means `∃ block. body`. The block is sorted.
pub fn exists(
    formulas: &mut Formulas,
    block: &[usize],
    body: FormulaId,
    budget: &Budget,
) -> Budgeted<FormulaId> {
    let is_inner = block.first() > Some(&0);
    let splits_left = if is_inner && formulas[body].depth == 0 { SPLITS } else { 0 };

    let account = budget.open("pushing the quantifiers inward");
    Scoping { formulas, budget, account, block, splits_left, done: FxHashMap::default() }
        .push_into(body)
}

struct Scoping<'a> {
    formulas: &'a mut Formulas,
    budget: &'a Budget,
    account: Account,
    block: &'a [usize],
    splits_left: usize,
    done: FxHashMap<FormulaId, FormulaId>,
}

impl Scoping<'_> {
    fn push_into(&mut self, body: FormulaId) -> Budgeted<FormulaId> {
        if self.bound_in(body).is_empty() {
            return Ok(body);
        }
        if let Some(&known) = self.done.get(&body) {
            return Ok(known);
        }
        self.account.record(self.formulas.count(), self.formulas.bytes);
        self.budget.spend(self.block.len())?;
        let independent = self.independent_conjuncts(body);
        let result = if independent.len() > 1 {
            let parts = self.push_into_each(independent)?;
            self.formulas.and(parts)
        } else {
            let unlike = self.unlike_disjuncts(body);
            if unlike.len() > 1 {
                let parts = self.push_into_each(unlike)?;
                self.formulas.or(parts)
            } else if self.splits_left > 0
                && let Some(condition) = self.outer_condition(body, LEVELS_SEARCHED)
            {
                self.by_cases(body, condition)?
            } else {
                let bound = self.bound_in(body);
                self.formulas.exists(&bound, body)
            }
        };
        self.done.insert(body, result);
        Ok(result)
    }

    fn push_into_each(&mut self, parts: Vec<FormulaId>) -> Budgeted<Vec<FormulaId>> {
        parts.into_iter().map(|part| self.push_into(part)).collect()
    }

    /// A conjunction of implications, so that the ∀ outside distributes over it.
    ///
    /// The body has no quantifier, so no complement is copied, and the condition reads a trace
    /// further out. So the outermost block is never split, and each of its traces gets one lasso.
    fn by_cases(&mut self, body: FormulaId, condition: FormulaId) -> Budgeted<FormulaId> {
        self.splits_left -= 1;
        let mut cases = Vec::new();
        for known in [condition, !condition] {
            let simpler = self.given(body, known, LEVELS_SEARCHED);
            let simpler = self.push_into(simpler)?;
            cases.push(self.formulas.or([!known, simpler]));
        }
        Ok(self.formulas.and(cases))
    }

    /// For an ∧ or an ∨: which it is, its parts that read no bound trace as one, and the others.
    fn parted(&mut self, formula: FormulaId) -> Option<(bool, FormulaId, Vec<FormulaId>)> {
        let shape = &self.formulas[formula].shape;
        let (FormulaShape::And(parts) | FormulaShape::Or(parts)) = shape else { return None };
        let is_and = matches!(shape, FormulaShape::And(_));
        let (outer, inner) = parts.iter().partition(|&&part| self.bound_in(part).is_empty());
        Some((is_and, self.formulas.junction(is_and, outer), inner))
    }

    /// A part that reads no bound trace, and that no fixed number of steps decides.
    fn outer_condition(&mut self, formula: FormulaId, levels: usize) -> Option<FormulaId> {
        let (_, outer, inner) = self.parted(formula).filter(|_| levels > 0)?;
        if !self.formulas[outer].class.is_bounded() {
            return Some(outer);
        }
        inner.into_iter().find_map(|part| self.outer_condition(part, levels - 1))
    }

    /// What `formula` comes to where `known` holds.
    fn given(&mut self, formula: FormulaId, known: FormulaId, levels: usize) -> FormulaId {
        let Some((is_and, outer, inner)) = self.parted(formula).filter(|_| levels > 0) else {
            return formula;
        };
        let is_settled = outer == known || outer == !known;
        let mut parts = vec![if is_settled { FormulaId::constant(outer == known) } else { outer }];
        parts.extend(inner.into_iter().map(|part| self.given(part, known, levels - 1)));
        self.formulas.junction(is_and, parts)
    }

    fn bound_in(&self, formula: FormulaId) -> Vec<usize> {
        intersection(&self.formulas[formula].traces, self.block)
    }

    /// The conjuncts, where `G (p ∧ q)` counts as two if `p` and `q` read different bound traces.
    fn conjuncts(&mut self, formula: FormulaId) -> Vec<FormulaId> {
        let mut conjuncts = Vec::new();
        for conjunct in self.formulas.conjuncts(formula) {
            let FormulaShape::Release(FormulaId::FALSE, always) = self.formulas[conjunct].shape
            else {
                conjuncts.push(conjunct);
                continue;
            };
            let parts = self.formulas.conjuncts(always).into_iter();
            for parts in grouped(parts.map(|part| (self.bound_in(part), part)).collect()) {
                let always = self.formulas.and(parts);
                conjuncts.push(self.formulas.release(FormulaId::FALSE, always));
            }
        }
        conjuncts
    }

    /// Conjunctions that share no bound trace.
    fn independent_conjuncts(&mut self, formula: FormulaId) -> Vec<FormulaId> {
        let mut groups: Vec<(Vec<usize>, Vec<FormulaId>)> = Vec::new();
        for conjunct in self.conjuncts(formula) {
            let (mut traces, mut parts) = (self.bound_in(conjunct), vec![conjunct]);
            let own = traces.clone();
            let is_linked = |(other, _): &mut (Vec<usize>, _)| {
                *other == own || !intersection(other, &own).is_empty()
            };
            for (other_traces, mut other_parts) in groups.extract_if(.., is_linked) {
                traces.extend(other_traces);
                other_parts.append(&mut parts);
                parts = other_parts;
            }
            groups.push((set_of(traces), parts));
        }
        groups.into_iter().map(|(_, parts)| self.formulas.and(parts)).collect()
    }

    /// Disjuncts stay together where parting them would only repeat the same product. One with a
    /// quantifier stands alone, so that the shortcuts find it among the conjuncts of a body.
    fn unlike_disjuncts(&mut self, formula: FormulaId) -> Vec<FormulaId> {
        let mut keyed = Vec::new();
        for negated in self.conjuncts(!formula) {
            let disjunct = !negated;
            let stands_alone =
                self.formulas[disjunct].depth > 0 || self.independent_conjuncts(disjunct).len() > 1;
            let class = self.formulas[disjunct].class;
            let kind = (stands_alone.then_some(disjunct), self.bound_in(disjunct), class);
            keyed.push((kind, disjunct));
        }
        grouped(keyed).into_iter().map(|parts| self.formulas.or(parts)).collect()
    }
}
