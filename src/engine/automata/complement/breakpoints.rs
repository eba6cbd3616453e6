//! Miyano and Hayashi's breakpoint construction, which complements co-Büchi automata.
//!
//! Such an automaton accepts if a run at last stops putting off promises. Beside the set of all
//! runs, a state keeps the *watched* ones, which have put off nothing since the last breakpoint.
//! When none is left, that is a breakpoint, and all runs are watched again. The word is rejected
//! just if there are infinitely many breakpoints.

use super::operand::{LetterId, OperandSteps, StateSetBuilder};
use crate::base::{Budgeted, Interner, SliceInterner, indices, map_bytes};
use crate::engine::automata::automaton::{ANYTHING, Automaton, START, State, Transition};
use crate::engine::automata::{context::Context, promises::Pending};
use rustc_hash::FxHashMap;

indices! { struct RunSetId; }
const EMPTY: RunSetId = RunSetId(0);

pub struct BreakpointComplement {
    runs: OperandSteps,
    sets: SliceInterner<RunSetId, State>,
    /// The set of all runs, and the set of the watched ones.
    states: Interner<State, (RunSetId, RunSetId)>,
    /// For a set and a letter: where all edges lead, and where those with no promise do.
    images: FxHashMap<(RunSetId, LetterId), (RunSetId, RunSetId)>,
    no_breakpoint: Pending,
    reached: [StateSetBuilder; 2],
}

impl BreakpointComplement {
    pub fn new(context: &mut Context, runs: OperandSteps) -> Self {
        let mut sets = SliceInterner::starting_with(&[&[]]);
        let start = sets.intern(&[START]);
        Self {
            runs,
            sets,
            states: Interner::starting_with([(EMPTY, EMPTY), (start, EMPTY)]),
            images: FxHashMap::default(),
            no_breakpoint: context.promises.fresh_set(),
            reached: Default::default(),
        }
    }

    fn images(
        &mut self,
        context: &mut Context,
        set: RunSetId,
        letter: LetterId,
    ) -> Budgeted<(RunSetId, RunSetId)> {
        if let Some(&known) = self.images.get(&(set, letter)) {
            return Ok(known);
        }
        for &member in &self.sets[set] {
            for edge in self.runs.edges(context, member, letter)? {
                self.reached[0].insert(edge.target);
                if edge.pending == Pending::NONE {
                    self.reached[1].insert(edge.target);
                }
            }
        }
        let images =
            self.reached.each_mut().map(|reached| self.sets.intern(&reached.take(&self.runs)));
        self.images.insert((set, letter), images.into());
        Ok(images.into())
    }
}

impl Automaton for BreakpointComplement {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        let letter = self.runs.letter(context, state);
        let (all, watched) = self.states[state];
        let (all, mut still_watched) = self.images(context, all, letter)?;
        if self.sets[all].first() != Some(&ANYTHING) {
            if watched != EMPTY {
                still_watched = self.images(context, watched, letter)?.1;
            }
            let pending = if still_watched == EMPTY { Pending::NONE } else { self.no_breakpoint };
            edges.push(Transition { target: self.states.intern((all, still_watched)), pending });
        }
        let bytes = self.sets.bytes() + self.states.bytes() + map_bytes(&self.images);
        self.runs.record(self.states.count(), bytes);
        Ok(())
    }
}
