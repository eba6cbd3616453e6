//! The subset construction, which complements safety and guarantee automata.
//!
//! A state is the set of states that the runs have reached. A safety automaton rejects a word just
//! if that set runs empty: otherwise König's lemma gives an infinite run. A guarantee automaton
//! rejects it just if no run ever reaches the state that accepts anything.

use super::runs::{Gathering, Letter, Runs};
use crate::{
    base::budget::Exhausted,
    engine::automata::{
        automaton::{ANYTHING, Automaton, Edge, Outline, START, State},
        context::Context,
        promises::Pending,
        tables::{Lists, map_bytes},
    },
};
use rustc_hash::FxHashMap;

pub struct Subsets {
    runs: Runs,
    /// The empty set is [`ANYTHING`].
    sets: Lists,
    steps: FxHashMap<(State, Letter), Option<State>>,
    /// What every edge into a set with members puts off.
    alive: Pending,
    reached: Gathering,
}

impl Subsets {
    pub fn new(context: &mut Context, runs: Runs, must_die_out: bool) -> Self {
        Self {
            runs,
            sets: Lists::starting_with(&[START]),
            steps: FxHashMap::default(),
            alive: if must_die_out { context.promises.fresh_set() } else { Pending::NONE },
            reached: Gathering::default(),
        }
    }

    fn successor(
        &mut self,
        context: &mut Context,
        state: State,
        letter: Letter,
    ) -> Result<Option<State>, Exhausted> {
        for &member in self.sets.get(state) {
            for edge in self.runs.edges(context, member, letter)? {
                self.reached.insert(edge.target);
            }
        }
        let set = self.reached.take(&self.runs);
        Ok((set.first() != Some(&ANYTHING)).then(|| self.sets.number(&set)))
    }
}

impl Automaton for Subsets {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Exhausted> {
        let letter = self.runs.letter(context, state);
        let target = match self.steps.get(&(state, letter)) {
            Some(&known) => known,
            None => {
                let target = self.successor(context, state, letter)?;
                self.steps.insert((state, letter), target);
                let bytes = self.sets.bytes() + map_bytes(&self.steps);
                self.runs.record(context, self.sets.count(), bytes);
                target
            }
        };
        edges.extend(target.map(|target| match target {
            ANYTHING => Edge::TO_ANYTHING,
            _ => Edge { target, pending: self.alive },
        }));
        Ok(())
    }

    fn outline(&self, state: State, outline: &mut Outline) {
        if self.alive == Pending::NONE || state <= START {
            return outline.key.push(state);
        }
        outline.key.push(State::MAX);
        let members = self.sets.get(state);
        outline.debts += members.len();
        for &member in members {
            outline.signature |= self.runs.signature(member);
        }
    }

    fn owes_no_more(&self, state: State, other: State) -> bool {
        state == other || self.runs.are_covered(self.sets.get(state), self.sets.get(other))
    }
}
