//! What each kind of witness consists of.
//!
//! A tuple of states has one state for each trace of a block of quantifiers, in their order.

use crate::{
    base::graph::Graph,
    model::kripke::{Path, StateId, Value},
};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Witness {
    /// `∀*∃*` with a safety body holds: the ∃ traces can answer move by move.
    Simulation(Simulation),
    /// `∃*∀*` with a safety body holds: these lassos of the ∃ block suit all that the ∀ block does.
    Plan(Plan),
    /// `∀*∃*` with a safety body is violated: finite paths of the ∀ block, all of one length,
    /// that no paths of the ∃ block match to the end.
    Counterexample(Vec<Path>),
    /// `∃*∀*` with a safety body is violated: no attempt of the ∃ block gets past a certain step.
    Refutation(Refutation),
    /// Lassos for the outer block, where it decides: ∃ holds, or ∀ is violated.
    Lassos(Vec<Path>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    /// What the ∀ block can do: the product of its models and of the prophecy, if there is one.
    pub arena: Arena,
    /// Where the body needs a monitor, several may have the same position and states.
    pub pairs: Vec<Pair>,
    /// The pair that answers each of the arena's initial positions, in their order.
    pub openings: Vec<u32>,
}

impl Simulation {
    /// The index of the pair that answers an initial position.
    pub fn opening(&self, position: u32) -> Option<usize> {
        answer_to(position, &self.arena.initial, &self.openings)
    }

    /// The index of the pair that answers a move from `pair`.
    pub fn reply(&self, pair: usize, next_position: u32) -> Option<usize> {
        let pair = self.pairs.get(pair)?;
        answer_to(next_position, self.arena.moves.successors(pair.position), &pair.replies)
    }

    /// How many states of the ∃ model occur in the relation; for a block, how many tuples.
    pub fn states_used(&self) -> usize {
        let tuples = self.pairs.iter().map(|pair| &pair.states).filter(|tuple| !tuple.is_empty());
        tuples.collect::<FxHashSet<_>>().len()
    }
}

fn answer_to(position: u32, moves: &[u32], answers: &[u32]) -> Option<usize> {
    let index = moves.iter().position(|&other| other == position)?;
    Some(*answers.get(index)? as usize)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arena {
    pub positions: Vec<Position>,
    /// Over indices into `positions`, as is `initial`.
    pub moves: Graph,
    pub initial: Vec<u32>,
    /// What each entry of a position's `foretold` is the value of, such as `X a` and `X X a`.
    pub foretells: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Position {
    /// A tuple of the ∀ block.
    pub states: Vec<StateId>,
    /// Empty without a prophecy. For a drawn one, the name of its state.
    pub foretold: Vec<Value>,
}

/// One element of a simulation relation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pair {
    pub position: u32,
    /// A tuple of the ∃ block.
    pub states: Vec<StateId>,
    /// The pair that answers each move from the position, in their order.
    pub replies: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// All of one length, and with one loop start.
    pub lassos: Vec<Path>,
    /// For each position of the lassos, the tuples of the ∀ block that are related to it, sorted.
    pub related: Vec<Vec<Vec<StateId>>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refutation {
    /// Every attempt has been defeated by this step, counted from 0, and some attempt only then.
    pub depth: usize,
    /// Finite paths of the ∃ block with `depth + 1` states: an attempt that lasts as long as any.
    pub best_attempt: Vec<Path>,
}
