//! Which predicates and atoms a formula reads.

use super::normal_form::{AtomId, FormulaId, FormulaShape, Formulas};
use crate::base::set_of;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum When {
    AtStart,
    /// Under an `X`.
    Later,
    Always,
}

impl Formulas {
    /// The largest predicates in `formulas`, and when each can be read.
    /// Those in one ∧ or ∨ count as one.
    pub fn predicates(&mut self, formulas: &[FormulaId]) -> Vec<(FormulaId, When)> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = Vec::from_iter(formulas.iter().map(|&formula| (formula, When::AtStart)));
        while let Some((formula, when)) = pending.pop() {
            match self[formula].shape.clone() {
                _ if !seen.insert((formula, when)) => {}
                _ if self[formula].is_predicate => found.push((formula, when)),
                ref shape @ (FormulaShape::And(ref parts) | FormulaShape::Or(ref parts)) => {
                    let (now, mut others): (Vec<_>, Vec<_>) =
                        parts.iter().partition(|&&part| self[part].is_predicate);
                    others.push(self.junction(matches!(shape, FormulaShape::And(_)), now));
                    pending.extend(others.into_iter().map(|part| (part, when)));
                }
                FormulaShape::Exists(_, body) | FormulaShape::Forall(_, body) => {
                    pending.push((body, when))
                }
                FormulaShape::Next(later) => pending.push((later, When::Later)),
                shape => {
                    let when = if when == When::Later { when } else { When::Always };
                    pending.extend(shape.parts().into_iter().map(|part| (part, when)));
                }
            }
        }
        found.retain(|&(predicate, _)| !self[predicate].traces.is_empty());
        found
    }

    /// The atoms in these predicates.
    pub fn atoms(&self, predicates: &[FormulaId]) -> Vec<AtomId> {
        let (mut atoms, mut pending) = (Vec::new(), predicates.to_vec());
        while let Some(predicate) = pending.pop() {
            match &self[predicate].shape {
                FormulaShape::Literal(atom, _) => atoms.push(*atom),
                shape => pending.extend(shape.parts()),
            }
        }
        set_of(atoms)
    }
}
