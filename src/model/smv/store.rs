//! The states found so far, each packed into a few words and numbered in order of discovery.

use super::domain::Declared;
use crate::model::kripke::StateId;
use hashbrown::{HashTable, hash_table::Entry};

/// Where a variable's code lies in a packed state.
#[derive(Clone, Copy)]
struct Field {
    word: usize,
    shift: u32,
    mask: u64,
}

pub struct Store {
    fields: Vec<Field>,
    /// The state that is being put together.
    draft: Vec<u64>,
    words: Vec<u64>,
    numbers: HashTable<StateId>,
}

#[inline]
fn hash(words: &[u64]) -> u64 {
    words.iter().fold(0, |hash: u64, &word| {
        let mixed = (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ (mixed >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(26)
    })
}

impl Store {
    pub fn new(variables: &[Declared]) -> Self {
        let (mut word, mut used) = (0, 0);
        let field = |variable: &Declared| {
            let bits = (variable.domain.size() - 1).max(1).ilog2() + 1;
            if used + bits > u64::BITS {
                (word, used) = (word + 1, 0);
            }
            used += bits;
            Field { word, shift: used - bits, mask: u64::MAX >> (u64::BITS - bits) }
        };
        let fields = variables.iter().map(field).collect();
        Self { fields, draft: vec![0; word + 1], words: Vec::new(), numbers: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn bytes(&self) -> usize {
        self.words.len() * size_of::<u64>() + self.numbers.capacity() * size_of::<StateId>()
    }

    #[inline]
    pub fn set_code(&mut self, variable: usize, code: u64) {
        let Field { word, shift, mask } = self.fields[variable];
        self.draft[word] = self.draft[word] & !(mask << shift) | code << shift;
    }

    /// The number of the state that [`Self::set_code`] has put together.
    #[inline]
    pub fn intern(&mut self) -> StateId {
        let (fresh, width) = (self.len() as StateId, self.draft.len());
        let packed = |&state: &StateId| &self.words[state as usize * width..][..width];
        let is_draft = |state: &StateId| packed(state).iter().zip(&self.draft).all(|(a, b)| a == b);
        match self.numbers.entry(hash(&self.draft), is_draft, |state| hash(packed(state))) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(vacant) => {
                vacant.insert(fresh);
                self.words.extend_from_slice(&self.draft);
                fresh
            }
        }
    }

    #[inline]
    pub fn code(&self, state: StateId, variable: usize) -> u64 {
        let Field { word, shift, mask } = self.fields[variable];
        self.words[state as usize * self.draft.len() + word] >> shift & mask
    }

    pub fn unpack(&self, state: StateId, variables: &[Declared], values: &mut [i64]) {
        for (index, (variable, value)) in variables.iter().zip(values).enumerate() {
            *value = variable.domain.value(self.code(state, index));
        }
    }
}
