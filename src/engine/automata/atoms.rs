//! The smallest tests that a formula makes on a letter, over tables of values.
//!
//! Each largest part of a predicate that reads one trace becomes a column, with a value for every
//! state. States that agree on a formula's columns look the same to it, however else they differ.

use super::{
    formula::{Formula, Formulas, Shape},
    meter::Account,
    tables::set_of,
};
use crate::{
    logic::Expr,
    model::kripke::{StateId, Value},
};
use rustc_hash::FxHashMap;

pub type ColumnId = usize;

pub struct Column {
    pub trace: usize,
    /// For each state, the code of its value. Equal values have equal codes in all columns.
    pub codes: Vec<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Atom {
    Holds(ColumnId),
    /// Columns of two different traces agree. Products join on these.
    Same(ColumnId, ColumnId),
    /// Two predicates, which read these columns, are equally true. Spelled out with ∧ and ∨, each
    /// would be evaluated twice at every level of nesting.
    Alike([Formula; 2], Vec<ColumnId>),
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
    pub atoms: Vec<Atom>,
    pub columns: Vec<Column>,
    pub account: Account,
    values: Vec<Value>,
    codes: FxHashMap<Value, u32>,
}

impl Atoms {
    pub fn new(account: Account) -> Self {
        let values = vec![Value::Bool(false), Value::Bool(true)];
        let codes = values.iter().cloned().zip(0..).collect();
        Self { atoms: Vec::new(), columns: Vec::new(), account, values, codes }
    }

    pub fn code_of(&mut self, value: Value) -> u32 {
        if let Value::Bool(truth) = value {
            return u32::from(truth);
        }
        *self.codes.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }

    #[inline]
    pub fn read(&self, column: ColumnId, letter: &[StateId]) -> u32 {
        let Column { trace, codes } = &self.columns[column];
        codes[letter[*trace] as usize]
    }

    pub fn holds(&self, formulas: &Formulas, predicate: Formula, letter: &[StateId]) -> bool {
        match &formulas[predicate].shape {
            Shape::Literal(atom, truth) => self.atom_holds(formulas, *atom, letter) == *truth,
            Shape::And(parts) => parts.iter().all(|&part| self.holds(formulas, part, letter)),
            Shape::Or(parts) => parts.iter().any(|&part| self.holds(formulas, part, letter)),
            _ => unreachable!("a predicate has no temporal operator and no quantifier"),
        }
    }

    #[inline]
    fn atom_holds(&self, formulas: &Formulas, atom: usize, letter: &[StateId]) -> bool {
        match &self.atoms[atom] {
            Atom::Holds(column) => self.read(*column, letter) != 0,
            Atom::Same(left, right) => self.read(*left, letter) == self.read(*right, letter),
            Atom::Alike([left, right], _) => {
                self.holds(formulas, *left, letter) == self.holds(formulas, *right, letter)
            }
            Atom::Other(expr) => {
                let read =
                    |&column: &ColumnId| self.values[self.read(column, letter) as usize].clone();
                expr.value(&read) == Value::Bool(true)
            }
        }
    }

    /// The columns of `trace` that these atoms read.
    pub fn columns_of(&self, atoms: &[usize], trace: usize) -> Vec<ColumnId> {
        let all = atoms.iter().flat_map(|&atom| self.atoms[atom].columns());
        set_of(all.filter(|&column| self.columns[column].trace == trace))
    }
}
