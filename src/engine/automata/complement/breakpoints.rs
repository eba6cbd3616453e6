//! Miyano and Hayashi's breakpoint construction, which complements co-Büchi automata.
//!
//! Such an automaton accepts if a run at last stops putting off promises. Beside the set of all
//! runs, a state keeps the *watched* ones, which have put off nothing since the last breakpoint.
//! When none is left, that is a breakpoint, and all runs are watched again. The word is rejected
//! just if there are infinitely many breakpoints.

use super::runs::{Gathering, Letter, Runs};
use crate::{
    base::budget::Exhausted,
    engine::automata::{
        automaton::{ANYTHING, Automaton, Edge, START, State},
        context::Context,
        promises::Pending,
        tables::{Lists, Pairs, map_bytes},
    },
};
use rustc_hash::FxHashMap;

const EMPTY: u32 = 0;

pub struct Breakpoints {
    runs: Runs,
    sets: Lists,
    /// The set of all runs, and the set of the watched ones.
    states: Pairs,
    /// For a set and a letter: where all edges lead, and where those with no promise do.
    images: FxHashMap<(u32, Letter), (u32, u32)>,
    no_breakpoint: Pending,
    reached: [Gathering; 2],
}

impl Breakpoints {
    pub fn new(context: &mut Context, runs: Runs) -> Self {
        let mut sets = Lists::default();
        let start = sets.number(&[START]);
        Self {
            runs,
            sets,
            states: Pairs::starting_with((EMPTY, EMPTY), (start, EMPTY)),
            images: FxHashMap::default(),
            no_breakpoint: context.promises.fresh_set(),
            reached: Default::default(),
        }
    }

    fn images(
        &mut self,
        context: &mut Context,
        set: u32,
        letter: Letter,
    ) -> Result<(u32, u32), Exhausted> {
        if let Some(&known) = self.images.get(&(set, letter)) {
            return Ok(known);
        }
        for &member in self.sets.get(set) {
            for edge in self.runs.edges(context, member, letter)? {
                self.reached[0].insert(edge.target);
                if edge.pending == Pending::NONE {
                    self.reached[1].insert(edge.target);
                }
            }
        }
        let images =
            self.reached.each_mut().map(|reached| self.sets.number(&reached.take(&self.runs)));
        self.images.insert((set, letter), images.into());
        Ok(images.into())
    }
}

impl Automaton for Breakpoints {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Exhausted> {
        let letter = self.runs.letter(context, state);
        let (all, watched) = self.states.get(state);
        let (all, mut still_watched) = self.images(context, all, letter)?;
        if self.sets.get(all).first() != Some(&ANYTHING) {
            if watched != EMPTY {
                still_watched = self.images(context, watched, letter)?.1;
            }
            let pending = if still_watched == EMPTY { Pending::NONE } else { self.no_breakpoint };
            edges.push(Edge { target: self.states.number((all, still_watched)), pending });
        }
        let bytes = self.sets.bytes() + self.states.bytes() + map_bytes(&self.images);
        self.runs.record(context, self.states.count(), bytes);
        Ok(())
    }
}
