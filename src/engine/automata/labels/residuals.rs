//! What is left of a formula's predicates once the state of one trace is known.
//!
//! In `done[A] & out[A] = out[B]`, nothing is left where `A` is not done, whatever its output. States
//! that leave the same can share a label, although the columns tell them apart.

use super::refinement::examples;
use crate::base::{Budget, Budgeted, IndexVec, SliceInterner};
use crate::engine::automata::formula::{
    AtomId, Atoms, ColumnId, FormulaId, FormulaShape, Formulas,
};
use crate::model::kripke::StateId;

/// Ends the tokens of an ∧ or an ∨. The numbers of formulas stay below it.
const END: u32 = u32::MAX;

pub struct Residuals<'a> {
    atoms: &'a Atoms,
    formulas: &'a Formulas,
    trace: usize,
    /// For each atom, the columns of the trace that it reads.
    columns: IndexVec<AtomId, Vec<ColumnId>>,
    letter: Vec<StateId>,
    /// What is left, in prefix notation.
    tokens: Vec<u32>,
    visits: usize,
}

impl<'a> Residuals<'a> {
    pub fn new(atoms: &'a Atoms, formulas: &'a Formulas, trace: usize) -> Self {
        let columns = atoms.atoms.indices().map(|atom| atoms.columns_of(&[atom], trace)).collect();
        let letter = vec![0; trace + 1];
        Self { atoms, formulas, trace, columns, letter, tokens: Vec::new(), visits: 0 }
    }

    /// Merges the labels that leave the same of each predicate. States with one label agree on all
    /// the columns that those read.
    pub fn merge(
        &mut self,
        labels: &mut [u32],
        predicates: &[FormulaId],
        budget: &Budget,
    ) -> Budgeted<()> {
        let account = budget.open("comparing the states as the formula sees them");
        let (mut residuals, mut merged) = (SliceInterner::<u32, _>::default(), Vec::new());
        for state in examples(labels) {
            self.letter[self.trace] = state;
            self.tokens.clear();
            for &predicate in predicates {
                let truth = self.write(predicate);
                self.tokens.extend(truth.map(|truth| FormulaId::constant(truth).0));
            }
            merged.push(residuals.intern(&self.tokens));
            account.record(merged.len(), residuals.bytes());
            budget.spend(1 + std::mem::take(&mut self.visits) / 8)?;
        }
        labels.iter_mut().for_each(|label| *label = merged[*label as usize]);
        Ok(())
    }

    /// The truth of `predicate` if the state settles it. Otherwise appends its tokens.
    fn write(&mut self, predicate: FormulaId) -> Option<bool> {
        self.visits += 1;
        let info = &self.formulas[predicate];
        if *info.traces == [self.trace] {
            return Some(self.atoms.holds(self.formulas, predicate, &self.letter));
        }
        let start = self.tokens.len();
        self.tokens.push(predicate.0);
        match &info.shape {
            _ if !info.traces.contains(&self.trace) => {}
            FormulaShape::Literal(atom, _) => {
                let read = |&column: &ColumnId| self.atoms.read(column, &self.letter).0;
                self.tokens.extend(self.columns[*atom].iter().map(read));
            }
            shape @ (FormulaShape::And(parts) | FormulaShape::Or(parts)) => {
                let decisive = matches!(shape, FormulaShape::Or(_));
                let is_decided = parts.iter().any(|&part| self.write(part) == Some(decisive));
                if is_decided || self.tokens.len() == start + 1 {
                    self.tokens.truncate(start);
                    return Some(is_decided == decisive);
                }
                self.tokens.push(END);
            }
            _ => unreachable!("a predicate has no temporal operator and no quantifier"),
        }
        None
    }
}
