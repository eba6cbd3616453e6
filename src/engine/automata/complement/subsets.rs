//! The subset construction, which complements safety and guarantee automata.
//!
//! A state is the set of states that the runs have reached. A safety automaton rejects a word just
//! if that set runs empty: otherwise König's lemma gives an infinite run. A guarantee automaton
//! rejects it just if no run ever reaches the state that accepts anything.

use super::operand::{LetterId, OperandSteps, StateSetBuilder};
use crate::base::{Budgeted, SliceInterner, map_bytes};
use crate::engine::automata::automaton::{
    ANYTHING, Automaton, START, State, SubsumptionKey, Transition,
};
use crate::engine::automata::{context::Context, promises::Pending};
use rustc_hash::FxHashMap;

pub struct SubsetComplement {
    runs: OperandSteps,
    /// The empty set is [`ANYTHING`].
    sets: SliceInterner<State, State>,
    steps: FxHashMap<(State, LetterId), Option<State>>,
    /// What every edge into a set with members puts off.
    alive: Pending,
    reached: StateSetBuilder,
}

impl SubsetComplement {
    pub fn new(context: &mut Context, runs: OperandSteps, must_die_out: bool) -> Self {
        Self {
            runs,
            sets: SliceInterner::starting_with(&[&[], &[START]]),
            steps: FxHashMap::default(),
            alive: if must_die_out { context.promises.fresh_set() } else { Pending::NONE },
            reached: StateSetBuilder::default(),
        }
    }

    fn successor(
        &mut self,
        context: &mut Context,
        state: State,
        letter: LetterId,
    ) -> Budgeted<Option<State>> {
        for &member in &self.sets[state] {
            for edge in self.runs.edges(context, member, letter)? {
                self.reached.insert(edge.target);
            }
        }
        let set = self.reached.take(&self.runs);
        Ok((set.first() != Some(&ANYTHING)).then(|| self.sets.intern(&set)))
    }
}

impl Automaton for SubsetComplement {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        let letter = self.runs.letter(context, state);
        let target = match self.steps.get(&(state, letter)) {
            Some(&known) => known,
            None => {
                let target = self.successor(context, state, letter)?;
                self.steps.insert((state, letter), target);
                let bytes = self.sets.bytes() + map_bytes(&self.steps);
                self.runs.record(self.sets.count(), bytes);
                target
            }
        };
        edges.extend(target.map(|target| match target {
            ANYTHING => Transition::TO_ANYTHING,
            _ => Transition { target, pending: self.alive },
        }));
        Ok(())
    }

    fn subsumption_key(&self, state: State, key: &mut SubsumptionKey) {
        if self.alive == Pending::NONE || state <= START {
            return key.rest.push(state.0);
        }
        key.rest.push(u32::MAX);
        let members = &self.sets[state];
        key.size += members.len();
        for &member in members {
            key.signature |= self.runs.signature(member);
        }
    }

    fn subsumes(&self, state: State, other: State) -> bool {
        state == other || self.runs.are_covered(&self.sets[state], &self.sets[other])
    }
}
