//! One block of quantifiers: the product of its models, with what the body reads of each state.

use super::relation::{INNER, Relation};
use crate::{
    base::{
        budget::{Budget, Exhausted},
        old::Interner,
    },
    logic::{Question, Slot},
    model::kripke::{Product, StateId},
};
use std::{ops::Range, rc::Rc};

pub struct Side<'q> {
    pub product: Product<'q>,
    question: &'q Question,
    block: usize,
    first_trace: usize,
    /// The distinct values that the block's terms take together.
    pub(super) classes: Interner<u32>,
    /// A state gets its label when it first comes up as a move.
    labels: Vec<Label>,
    /// The successors of state `s` are at `s + 1`, after the initial states.
    moves: Vec<Option<Rc<[StateId]>>>,
    move_bytes: usize,
    scratch: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
struct Label {
    class: u32,
    key: u32,
}

const UNLABELLED: Label = Label { class: u32::MAX, key: 0 };
/// What a list of moves takes beside its states: its counts, and the allocator's share.
const LIST_BYTES: usize = 32;

impl<'q> Side<'q> {
    pub(super) fn new(question: &'q Question, block: usize, traces: Range<usize>) -> Self {
        let first_trace = traces.start;
        let product = Product::new(question.traces[traces].iter().map(|it| &*it.model).collect());
        let (classes, labels, move_bytes, scratch) = Default::default();
        let moves = vec![None];
        Self { product, question, block, first_trace, classes, labels, moves, move_bytes, scratch }
    }

    /// The body cannot tell states of one class apart.
    #[inline]
    pub fn class(&self, state: StateId) -> u32 {
        self.labels[state as usize].class
    }

    /// See [`super::Sides::step_if_keys_differ`].
    #[inline]
    pub fn key(&self, state: StateId) -> u32 {
        self.labels[state as usize].key
    }

    /// Where the states with this key lie in `states`, which are sorted by key.
    pub fn with_key(&self, states: &[impl Copy + Into<StateId>], key: u32) -> Range<usize> {
        let start = states.partition_point(|&state| self.key(state.into()) < key);
        let has_key = |&state: &_| self.key(Into::into(state)) == key;
        let is_found = states.get(start).is_some_and(has_key);
        start..start + if is_found { states[start..].partition_point(has_key) } else { 0 }
    }

    #[inline]
    pub(super) fn numbers(&self, state: StateId) -> &[u32] {
        self.classes.get(self.class(state))
    }

    pub(super) fn bytes(&self) -> usize {
        let lists = self.labels.capacity() * 8 + self.moves.capacity() * 16 + self.move_bytes;
        self.product.bytes() + self.classes.bytes() + lists
    }

    /// Q's moves come sorted by key.
    pub(super) fn moves(
        &mut self,
        state: StateId,
        relation: &mut Relation,
        budget: &Budget,
    ) -> Result<Rc<[StateId]>, Exhausted> {
        let index = state.wrapping_add(1) as usize;
        if let Some(Some(moves)) = self.moves.get(index) {
            return Ok(moves.clone());
        }
        let mut moves = self.product.successors(state, budget)?;
        self.labels.resize(self.product.state_count(), UNLABELLED);
        self.moves.resize(self.product.state_count() + 1, None);
        for &next in &moves {
            if self.labels[next as usize] == UNLABELLED {
                budget.tick("reading the models' labels", self.labels.len(), self.bytes())?;
                self.labels[next as usize] = self.label(next, relation);
            }
        }
        if self.block == INNER {
            moves.sort_by_key(|&state| self.key(state));
        }
        self.move_bytes += LIST_BYTES + size_of_val(&moves[..]);
        Ok(self.moves[index].insert(moves.into()).clone())
    }

    fn label(&mut self, state: StateId, relation: &mut Relation) -> Label {
        let tuple = self.product.tuple(state);
        let read = |slot: &Slot| {
            self.question.variable(*slot).value(tuple[slot.trace - self.first_trace]).clone()
        };
        self.scratch.clear();
        for term in 0..relation.terms[self.block].len() {
            self.scratch.push(relation.number(relation.terms[self.block][term].value(&read)));
        }
        let key = relation.key(self.block, &self.scratch);
        Label { class: self.classes.intern(&self.scratch), key }
    }
}
