//! A game or a walk as the page and the worker speak of it: the user's moves, and what is on offer.

use super::run::{Foretold, ShownRun};
use crate::evidence::Tuple;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A list of moves starts with this many, which is all that a drawing can offer.
pub const MOVES_AT_FIRST: usize = 300;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Activity {
    /// The user has the losing side, and the evidence answers.
    Game,
    /// The user has the ∃ side of an ∃∀ formula, against all that the ∀ side could do, and can win.
    Challenge,
    /// The user moves every trace of the formula.
    Walk,
    /// The user moves one trace through the model of this name, with no formula.
    WalkOf(String),
}

impl Activity {
    pub fn is_walk(&self) -> bool {
        matches!(self, Self::Walk | Self::WalkOf(_))
    }
}

/// All that the user has done so far.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Play {
    pub activity: Activity,
    pub moves: Vec<Move>,
    /// Then this many moves at random, drawn from `seed`.
    pub random_moves: usize,
    pub seed: u64,
    /// Where the first few of the user's traces go in the next move.
    pub picked: Tuple,
    pub filter: String,
    pub most_listed: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Move {
    /// A state for each of the user's traces. Against a strategy, several moves may have the same
    /// states and foretell different things, so `reply` says which of its replies is meant.
    Go {
        states: Tuple,
        reply: usize,
        /// A hash of what each state is, by which a walk finds it again after an edit has renumbered
        /// the states. The worker adds these.
        identities: Vec<u64>,
    },
    LoopBackTo(usize),
}

/// How things stand after a [`Play`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round {
    /// With the random ones spelled out, and without any that the models no longer allow.
    pub moves: Vec<Move>,
    pub run: Rc<ShownRun>,
    pub prompt: String,
    /// `None` once it is over.
    pub offer: Option<Offer>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    /// The trace whose state is chosen now. Those before it are picked, or have no choice.
    pub trace: usize,
    /// Its place among the user's traces.
    pub place: usize,
    /// The first of those that pass the filter.
    pub choices: Vec<Choice>,
    pub passing: usize,
    pub total: usize,
    /// More moves pass than are counted here, since their model is too large to list.
    pub is_partial: bool,
    /// What every choice changes, and so none of them names.
    pub common: String,
    /// They are too many to read at a glance.
    pub needs_filter: bool,
    /// Filters that would tell the choices apart.
    pub suggestions: Vec<String>,
    /// What is wrong with the filter.
    pub complaint: Option<String>,
    /// The steps that a fair loop can go back to.
    pub loop_starts: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// For all the user's traces if it `is_whole`, and else for the first few.
    pub states: Tuple,
    pub is_whole: bool,
    /// As in [`Move::Go`].
    pub reply: usize,
    /// The name of the state that it gives the offer's trace.
    pub state: String,
    pub label: String,
    /// The values that it changes.
    pub changes: String,
    /// All its values, if its states have only numbers.
    pub values: String,
    pub foretold: Option<Foretold>,
    /// Where the other traces would answer.
    pub answers: Vec<(usize, String)>,
}

impl Play {
    pub fn new(activity: Activity, moves: Vec<Move>) -> Self {
        let (picked, filter, random_moves, seed) = Default::default();
        Self { activity, moves, random_moves, seed, picked, filter, most_listed: MOVES_AT_FIRST }
    }

    /// The play after a move, or after a step toward one.
    pub fn choose(&self, choice: &Choice) -> Self {
        let (states, reply) = (choice.states.clone(), choice.reply);
        if choice.is_whole {
            self.then(Move::Go { states, reply, identities: Vec::new() })
        } else {
            self.pick(states)
        }
    }

    pub fn then(&self, next: Move) -> Self {
        Self::new(self.activity.clone(), [&self.moves[..], &[next]].concat())
    }

    pub fn pick(&self, picked: Tuple) -> Self {
        Self { picked, ..self.afresh() }
    }

    /// With no picks and no filter.
    pub fn afresh(&self) -> Self {
        self.first_moves(self.moves.len())
    }

    pub fn first_moves(&self, count: usize) -> Self {
        Self::new(self.activity.clone(), self.moves.iter().take(count).cloned().collect())
    }

    /// Without the picks toward the next move, or else without the last move.
    pub fn take_back(&self) -> Self {
        self.first_moves(self.moves.len().saturating_sub(usize::from(self.picked.is_empty())))
    }
}
