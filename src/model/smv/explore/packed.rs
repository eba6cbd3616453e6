//! The states found so far, each packed into a few words and numbered in order of discovery.

use super::evaluator::Evaluator;
use crate::{
    base::interner::SliceInterner,
    model::{kripke::StateId, smv::compile::Declared},
};

/// Where a variable's code lies in a packed state.
#[derive(Clone, Copy)]
struct BitField {
    word: usize,
    shift: u32,
    mask: u64,
}

pub struct PackedStates {
    fields: Vec<BitField>,
    /// The state that is being put together.
    draft: Vec<u64>,
    pub numbers: SliceInterner<StateId, u64>,
}

impl PackedStates {
    pub fn new(variables: &[Declared]) -> Self {
        let (mut word, mut used) = (0, 0);
        let field = |variable: &Declared| {
            let bits = (variable.domain.size() - 1).max(1).ilog2() + 1;
            if used + bits > u64::BITS {
                (word, used) = (word + 1, 0);
            }
            used += bits;
            BitField { word, shift: used - bits, mask: u64::MAX >> (u64::BITS - bits) }
        };
        let fields = variables.iter().map(field).collect();
        Self { fields, draft: vec![0; word + 1], numbers: SliceInterner::default() }
    }

    #[inline]
    pub fn set_code(&mut self, variable: usize, code: u64) {
        let BitField { word, shift, mask } = self.fields[variable];
        self.draft[word] = self.draft[word] & !(mask << shift) | code << shift;
    }

    /// The number of the state that [`Self::set_code`] has put together.
    #[inline]
    pub fn intern(&mut self) -> StateId {
        self.numbers.intern(&self.draft)
    }

    #[inline]
    pub fn code(&self, state: StateId, variable: usize) -> u64 {
        let BitField { word, shift, mask } = self.fields[variable];
        self.numbers[state][word] >> shift & mask
    }

    /// Makes this state the evaluator's source.
    pub fn load(&self, state: StateId, evaluator: &mut Evaluator) {
        let words = &self.numbers[state];
        let variables = evaluator.system.variables.iter().zip(&self.fields);
        for ((variable, field), value) in variables.zip(&mut evaluator.slots) {
            *value = variable.domain.value(words[field.word] >> field.shift & field.mask);
        }
        evaluator.source_changed();
    }
}
