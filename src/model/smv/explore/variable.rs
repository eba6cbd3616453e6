//! The values of one variable in all states, gathered state by state.

use crate::{
    base::{index::IndexVec, interner::Interner, sets::set_of},
    model::{kripke::Variable, smv::compile::Sort},
};
use std::sync::Arc;

/// Most values are small and not negative, and so need no hashing.
const SMALL: i64 = 64;

#[derive(Clone, Default)]
pub struct VariableBuilder {
    values: Interner<u32, i64>,
    small_codes: IndexVec<u32, Option<u32>>,
    codes: Vec<u32>,
}

impl VariableBuilder {
    /// Adds the value to the domain if it is new.
    #[inline]
    pub fn code(&mut self, value: i64) -> u32 {
        if !(0..SMALL).contains(&value) {
            return self.values.intern(value);
        }
        *self.small_codes.grow_to(value as u32).get_or_insert_with(|| self.values.intern(value))
    }

    #[inline]
    pub fn push(&mut self, value: i64) {
        let code = self.code(value);
        self.codes.push(code);
    }

    pub fn truths(&self) -> Vec<bool> {
        self.codes.iter().map(|&code| self.values[code] == 1).collect()
    }

    /// The domain comes out sorted, and a Boolean's has both values.
    pub fn finish(mut self, name: &Arc<str>, sort: Sort, symbols: &[Arc<str>]) -> Variable {
        if sort == Sort::Bool {
            self.code(0);
            self.code(1);
        }
        let sorted = set_of(self.values.values().iter().copied());
        let rank = |value| sorted.partition_point(|other| other < value) as u32;
        let ranks: Vec<u32> = self.values.values().iter().map(rank).collect();
        self.codes.iter_mut().for_each(|code| *code = ranks[*code as usize]);
        let domain = sorted.iter().map(|&value| sort.decode(value, symbols)).collect();
        Variable::new(name.clone(), domain, self.codes)
    }
}
