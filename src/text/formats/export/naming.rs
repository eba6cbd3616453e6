//! Names and values that NuSMV and AutoHyper both accept.

use crate::base::set_of;
use crate::model::kripke::{Kind, Kripke, Value};
use crate::model::smv::is_reserved;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A name of ASCII letters, digits and `_` that is as near to `wanted` as can be, and not yet taken.
pub fn unique(wanted: &str, taken: &mut FxHashSet<String>) -> String {
    let mut stem = wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) || is_reserved(&stem) {
        stem.insert_str(0, "v_");
    }
    let mut name = stem.clone();
    // Starting from the count keeps thousands of like names from trying the same numbers.
    let mut number = taken.len();
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{stem}_{number}");
    }
    name
}

/// A model with the names that the files give its parts.
pub struct Exported<'a> {
    pub name: &'a str,
    pub kripke: &'a Kripke,
    pub variables: Vec<String>,
    /// Of a proposition for each fairness set.
    pub fairness: Vec<String>,
}

impl<'a> Exported<'a> {
    pub fn new(name: &'a str, kripke: &'a Kripke, keeps_names: bool) -> Self {
        let mut taken = FxHashSet::default();
        let variables = kripke.variables.iter().map(|variable| match keeps_names {
            true => variable.name().to_string(),
            false => unique(variable.name(), &mut taken),
        });
        Self {
            name,
            kripke,
            variables: variables.collect(),
            fairness: kripke.fairness.iter().map(|_| unique("fair", &mut taken)).collect(),
        }
    }

    /// One that none of its variables has.
    pub fn fresh_name(&self, wanted: &str) -> String {
        unique(wanted, &mut self.variables.iter().cloned().collect())
    }
}

/// The numbers that stand for symbols, the same in all models.
pub struct Symbols {
    sorted: Vec<Arc<str>>,
    first: i64,
}

impl Symbols {
    pub fn of<'a>(models: impl Iterator<Item = &'a Kripke> + Clone) -> Self {
        let sorted = set_of(models.clone().flat_map(Kripke::symbols).cloned());
        // Where symbols meet integers, they must keep clear of them.
        let meet = models.flat_map(|model| &model.variables).any(|each| each.kind() == Kind::Mixed);
        Self { sorted, first: if meet { 1_000_000_000 } else { 0 } }
    }

    /// `None` for a symbol that no model has.
    pub fn number(&self, value: &Value) -> Option<i64> {
        match value {
            Value::Bool(truth) => Some(i64::from(*truth)),
            Value::Int(number) => Some(*number),
            Value::Symbol(symbol) => {
                Some(self.first + self.sorted.binary_search(symbol).ok()? as i64)
            }
        }
    }
}
