//! Automata that are built as they are asked for, one state and one letter at a time.

use super::context::{Context, GuardId, NO_GUARD};
use super::promises::Pending;
use crate::base::{Budgeted, indices};

indices! {
    /// Each automaton numbers its states as it meets them, after [`ANYTHING`] and [`START`].
    pub struct State;
}
/// The state that accepts every word.
pub const ANYTHING: State = State(0);
pub const START: State = State(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Transition {
    pub target: State,
    pub pending: Pending,
}

impl Transition {
    pub const TO_ANYTHING: Self = Self { target: ANYTHING, pending: Pending::NONE };
}

/// A state, taken apart for comparison. It may hold sets of runs that must all die out before it
/// accepts. Of two states that differ in nothing else, the one with smaller sets accepts more.
#[derive(Default)]
pub struct SubsumptionKey {
    /// All of the state but those sets.
    pub rest: Vec<u32>,
    /// How many members the sets have.
    pub size: usize,
    /// A state that subsumes another has no bit that the other lacks.
    pub signature: u64,
}

pub trait Automaton {
    /// Appends the edges from a state other than [`ANYTHING`] on the context's letter.
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()>;

    /// Like [`Self::expand`], but may stop after `limit` edges. Returns whether it got to the end.
    fn expand_up_to(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
        _limit: usize,
    ) -> Budgeted<bool> {
        self.expand(context, state, edges).map(|()| true)
    }

    #[inline]
    fn step(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        if state == ANYTHING {
            edges.push(Transition::TO_ANYTHING);
            return Ok(());
        }
        self.expand(context, state, edges)
    }

    /// Predicates that a letter must satisfy for `state` to have an edge, as a list in the
    /// context's `guards`. It may leave out any of them.
    fn guard(&mut self, _context: &mut Context, _state: State) -> GuardId {
        NO_GUARD
    }

    fn subsumption_key(&self, state: State, key: &mut SubsumptionKey) {
        key.rest.push(state.0);
    }

    /// For two states whose keys have equal `rest`: whether the sets of `state` die out no later.
    fn subsumes(&self, _state: State, _other: State) -> bool {
        true
    }
}
