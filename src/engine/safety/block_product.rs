//! One block of quantifiers: the product of its models, with what the body reads of each state.

use super::predicates::{INNER, JoinKey, SplitPredicates};
use crate::base::{Account, Budget, Budgeted, IndexVec, Order, SliceInterner, indices, list_bytes};
use crate::logic::{Question, Slot, ValueCode};
use crate::model::kripke::{Product, TupleId};
use std::{ops::Range, rc::Rc};

const STEP: &str = "reading the models' labels";
/// What a list of moves takes beside its states: its counts, and the allocator's share.
const LIST_BYTES: usize = 32;

indices! {
    /// The body cannot tell the states of one class apart.
    pub struct ClassId;
}

pub struct BlockProduct<'q> {
    pub product: Product<'q>,
    question: &'q Question,
    block: usize,
    first_trace: usize,
    /// The distinct values that the block's terms take together.
    pub(super) classes: SliceInterner<ClassId, ValueCode>,
    /// A state gets its label when it first comes up as a move.
    labels: IndexVec<TupleId, (ClassId, JoinKey)>,
    initial: Option<Rc<[TupleId]>>,
    moves: IndexVec<TupleId, Option<Rc<[TupleId]>>>,
    move_bytes: usize,
    scratch: Vec<ValueCode>,
    account: Account,
}

const UNLABELLED: (ClassId, JoinKey) = (ClassId(u32::MAX), JoinKey(0));

impl<'q> BlockProduct<'q> {
    pub(super) fn new(
        question: &'q Question,
        block: usize,
        traces: Range<usize>,
        budget: &Budget,
    ) -> Self {
        let (first_trace, account) = (traces.start, budget.open(STEP));
        let product = Product::new(question.traces[traces].iter().map(|it| &*it.model).collect());
        let (classes, labels, initial, moves, move_bytes, scratch) = Default::default();
        Self {
            product,
            question,
            block,
            first_trace,
            classes,
            labels,
            initial,
            moves,
            move_bytes,
            scratch,
            account,
        }
    }

    #[inline]
    pub fn class(&self, state: TupleId) -> ClassId {
        self.labels[state].0
    }

    #[inline]
    pub fn key(&self, state: TupleId) -> JoinKey {
        self.labels[state].1
    }

    /// Where the states with this key lie in `states`, which are sorted by key.
    pub fn with_key(&self, states: &[impl Copy + Into<TupleId>], key: JoinKey) -> Range<usize> {
        let start = states.partition_point(|&state| self.key(state.into()) < key);
        let has_key = |&state: &_| self.key(Into::into(state)) == key;
        let is_found = states.get(start).is_some_and(has_key);
        start..start + if is_found { states[start..].partition_point(has_key) } else { 0 }
    }

    /// The inner block's moves come sorted by key.
    pub(super) fn moves(
        &mut self,
        state: TupleId,
        predicates: &mut SplitPredicates,
        budget: &Budget,
    ) -> Budgeted<Rc<[TupleId]>> {
        if let Some(moves) = self.known_moves(state) {
            return Ok(moves.clone());
        }
        let mut moves = self.product.successors(state, budget)?;
        self.labels.resize(self.product.state_count(), UNLABELLED);
        self.moves.resize(self.product.state_count(), None);
        let lists = list_bytes(&self.labels) + list_bytes(&self.moves) + self.move_bytes;
        self.account.record(self.labels.len(), self.product.bytes() + self.classes.bytes() + lists);
        budget.spend(moves.len() / 4)?;
        for &next in &moves {
            if self.labels[next] == UNLABELLED {
                budget.spend(2 + predicates.terms[self.block].len())?;
                self.labels[next] = self.label(next, predicates);
            }
        }
        if self.block == INNER {
            moves.order_by_key(|&state| self.key(state));
        }
        self.move_bytes += LIST_BYTES + size_of_val(&moves[..]);
        Ok(self.known_moves(state).insert(moves.into()).clone())
    }

    #[inline]
    fn known_moves(&mut self, state: TupleId) -> &mut Option<Rc<[TupleId]>> {
        if state == Product::START { &mut self.initial } else { &mut self.moves[state] }
    }

    fn label(&mut self, state: TupleId, predicates: &mut SplitPredicates) -> (ClassId, JoinKey) {
        let tuple = self.product.tuple(state);
        let read = |slot: &Slot| {
            self.question.variable(*slot).value(tuple[slot.trace - self.first_trace]).clone()
        };
        let SplitPredicates { terms, codes, .. } = predicates;
        self.scratch.clear();
        self.scratch.extend(terms[self.block].iter().map(|term| codes.code(term.value(&read))));
        (self.classes.intern(&self.scratch), predicates.key(self.block, &self.scratch))
    }
}
