//! The smallest tests that a formula makes on a letter, over tables of values.
//!
//! Each largest part of a predicate that reads one trace becomes a column, with a value for every
//! state. States that agree on a formula's columns look the same to it, however else they differ.

use super::normal_form::{AtomId, FormulaId, FormulaShape, Formulas};
use crate::base::{Account, IndexVec, indices, set_of};
use crate::logic::{Expr, ValueCode, ValueCodes};
use crate::model::kripke::{StateId, Value};

indices! { pub struct ColumnId; }

pub struct TermColumn {
    pub trace: usize,
    /// For each state, the code of its value. Equal values have equal codes in all columns.
    pub codes: Vec<ValueCode>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Atom {
    Holds(ColumnId),
    /// Columns of two different traces agree. Products join on these.
    Same(ColumnId, ColumnId),
    /// Two predicates, which read these columns, are equally true. Spelled out with ∧ and ∨, each
    /// would be evaluated twice at every level of nesting.
    Alike([FormulaId; 2], Vec<ColumnId>),
    Other(Expr<ColumnId>),
}

impl Atom {
    pub fn columns(&self) -> Vec<ColumnId> {
        match self {
            Self::Holds(column) => vec![*column],
            Self::Same(left, right) => vec![*left, *right],
            Self::Alike(_, columns) => columns.clone(),
            Self::Other(expr) => expr.variables().into_iter().copied().collect(),
        }
    }
}

pub struct Atoms {
    pub atoms: IndexVec<AtomId, Atom>,
    pub columns: IndexVec<ColumnId, TermColumn>,
    pub account: Account,
    pub codes: ValueCodes,
}

impl Atoms {
    pub fn new(account: Account) -> Self {
        let (atoms, columns) = Default::default();
        Self { atoms, columns, account, codes: ValueCodes::new() }
    }

    #[inline]
    pub fn read(&self, column: ColumnId, letter: &[StateId]) -> ValueCode {
        let TermColumn { trace, codes } = &self.columns[column];
        codes[letter[*trace] as usize]
    }

    pub fn holds(&self, formulas: &Formulas, predicate: FormulaId, letter: &[StateId]) -> bool {
        match &formulas[predicate].shape {
            FormulaShape::Literal(atom, truth) => {
                self.atom_holds(formulas, *atom, letter) == *truth
            }
            FormulaShape::And(parts) => {
                parts.iter().all(|&part| self.holds(formulas, part, letter))
            }
            FormulaShape::Or(parts) => parts.iter().any(|&part| self.holds(formulas, part, letter)),
            _ => unreachable!("a predicate has no temporal operator and no quantifier"),
        }
    }

    #[inline]
    fn atom_holds(&self, formulas: &Formulas, atom: AtomId, letter: &[StateId]) -> bool {
        match &self.atoms[atom] {
            Atom::Holds(column) => self.read(*column, letter) == ValueCode::TRUE,
            Atom::Same(left, right) => self.read(*left, letter) == self.read(*right, letter),
            Atom::Alike([left, right], _) => {
                self.holds(formulas, *left, letter) == self.holds(formulas, *right, letter)
            }
            Atom::Other(expr) => {
                let read = |&column: &ColumnId| self.codes.value(self.read(column, letter));
                expr.value(&read) == Value::Bool(true)
            }
        }
    }

    /// The columns of `trace` that these atoms read.
    pub fn columns_of(&self, atoms: &[AtomId], trace: usize) -> Vec<ColumnId> {
        let all = atoms.iter().flat_map(|&atom| self.atoms[atom].columns());
        set_of(all.filter(|&column| self.columns[column].trace == trace))
    }
}
