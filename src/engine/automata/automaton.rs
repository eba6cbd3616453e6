//! Automata that are built as they are asked for, one state and one letter at a time.

use super::{context::Context, promises::Pending};
use crate::base::budget::Exhausted;

/// Each automaton numbers its states as it meets them, after these two.
pub type State = u32;
/// The state that accepts every word.
pub const ANYTHING: State = 0;
pub const START: State = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edge {
    pub target: State,
    pub pending: Pending,
}

impl Edge {
    pub const TO_ANYTHING: Self = Self { target: ANYTHING, pending: Pending::NONE };
}

/// A state, taken apart for comparison. Its *debts* are the members of sets that every accepting
/// run must empty. Of two states with one key, the one with fewer debts accepts more, and sooner.
#[derive(Default)]
pub struct Outline {
    /// All that is not a debt.
    pub key: Vec<u32>,
    pub debts: usize,
    /// A state that owes no more than another has no bit that the other lacks.
    pub signature: u64,
}

pub trait Automaton {
    /// Appends the edges from a state other than [`ANYTHING`] on the context's letter.
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Exhausted>;

    /// Like [`Self::expand`], but may stop after `limit` edges. Returns whether it got to the end.
    fn expand_up_to(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
        _limit: usize,
    ) -> Result<bool, Exhausted> {
        self.expand(context, state, edges).map(|()| true)
    }

    #[inline]
    fn step(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Exhausted> {
        if state == ANYTHING {
            edges.push(Edge::TO_ANYTHING);
            return Ok(());
        }
        self.expand(context, state, edges)
    }

    /// Predicates that a letter must satisfy for `state` to have an edge, as a list in the
    /// context's `guards`. It may leave out any of them.
    fn guard(&mut self, _context: &mut Context, _state: State) -> u32 {
        0
    }

    fn outline(&self, state: State, outline: &mut Outline) {
        outline.key.push(state);
    }

    /// For two states with one key: whether `state` has paid by the time that `other` has.
    fn owes_no_more(&self, _state: State, _other: State) -> bool {
        true
    }
}
