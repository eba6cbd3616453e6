//! The states found so far, each packed into a few words and numbered in order of discovery.

use super::evaluator::Evaluator;
use crate::base::{Interner, SliceInterner};
use crate::model::{kripke::StateId, smv::compile::Declared};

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
    /// Most models need one word a state, which is twice as quick to look up. The rest use `wide`.
    narrow: Interner<StateId, u64>,
    wide: SliceInterner<StateId, u64>,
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
        let (narrow, wide) = Default::default();
        Self { fields, draft: vec![0; word + 1], narrow, wide }
    }

    pub fn count(&self) -> usize {
        self.narrow.count() + self.wide.count()
    }

    pub fn bytes(&self) -> usize {
        self.narrow.bytes() + self.wide.bytes()
    }

    #[inline]
    pub fn set_code(&mut self, variable: usize, code: u64) {
        let BitField { word, shift, mask } = self.fields[variable];
        self.draft[word] = self.draft[word] & !(mask << shift) | code << shift;
    }

    /// The number of the state that [`Self::set_code`] has put together.
    #[inline]
    pub fn intern(&mut self) -> StateId {
        match self.draft[..] {
            [word] => self.narrow.intern(word),
            _ => self.wide.intern(&self.draft),
        }
    }

    #[inline]
    pub fn code(&self, state: StateId, variable: usize) -> u64 {
        let BitField { word, shift, mask } = self.fields[variable];
        let word = if self.draft.len() == 1 { self.narrow[state] } else { self.wide[state][word] };
        word >> shift & mask
    }

    /// Makes this state the evaluator's source.
    pub fn load(&self, state: StateId, evaluator: &mut Evaluator) {
        for (index, variable) in evaluator.system.variables.iter().enumerate() {
            evaluator.slots[index] = variable.domain.value(self.code(state, index));
        }
        evaluator.source_changed();
    }
}
