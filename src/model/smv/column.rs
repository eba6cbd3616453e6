//! The values of one variable in all states, gathered state by state.

use super::domain::Sort;
use crate::model::kripke::Variable;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Most values are small and not negative, and so need no hashing.
const SMALL: usize = 64;

#[derive(Clone, Default)]
pub struct Column {
    /// In the order of their codes.
    values: Vec<i64>,
    small_codes: Vec<Option<u32>>,
    other_codes: FxHashMap<i64, Option<u32>>,
    codes: Vec<u32>,
}

impl Column {
    /// Adds the value to the domain if it is new.
    #[inline]
    pub fn code(&mut self, value: i64) -> u32 {
        let known = match usize::try_from(value) {
            Ok(small) if small < SMALL => {
                if self.small_codes.len() <= small {
                    self.small_codes.resize(small + 1, None);
                }
                &mut self.small_codes[small]
            }
            _ => self.other_codes.entry(value).or_default(),
        };
        *known.get_or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32 - 1
        })
    }

    #[inline]
    pub fn push(&mut self, value: i64) {
        let code = self.code(value);
        self.codes.push(code);
    }

    pub fn truths(&self) -> Vec<bool> {
        self.codes.iter().map(|&code| self.values[code as usize] == 1).collect()
    }

    /// The domain comes out sorted, and a Boolean's has both values.
    pub fn finish(mut self, name: &Arc<str>, sort: Sort, symbols: &[Arc<str>]) -> Variable {
        if sort == Sort::Bool {
            self.code(0);
            self.code(1);
        }
        let mut sorted = self.values.clone();
        sorted.sort_unstable();
        let rank = |value| sorted.partition_point(|other| other < value) as u32;
        let ranks: Vec<u32> = self.values.iter().map(rank).collect();
        self.codes.iter_mut().for_each(|code| *code = ranks[*code as usize]);
        let domain = sorted.iter().map(|&value| sort.decode(value, symbols)).collect();
        Variable::new(name.clone(), domain, self.codes)
    }
}
