//! The automaton under a complement, and a memory of its steps.
//!
//! A state lies in many sets, and a set meets many letters that look the same to the formula, so
//! both kinds of step are remembered by the letter's labels.

use super::Operand;
use crate::{
    base::budget::Exhausted,
    engine::automata::{
        automaton::{Automaton, Edge, START, State},
        context::Context,
        formula::Formula,
        labels::Labels,
        meter::Account,
        tables::{Lists, is_subset, list_bytes, make_set, map_bytes},
    },
};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// Past this many edges or steps, the memory starts afresh.
const REMEMBERED: usize = if cfg!(test) { 64 } else { 1 << 21 };

/// Few in tests, or the signatures of small automata would settle every comparison.
const SIGNATURE_BITS: u32 = if cfg!(test) { 2 } else { u64::BITS };

/// A letter, as far as the formula can tell.
pub type Letter = u32;

pub struct Runs {
    automaton: Box<dyn Automaton>,
    betters: Vec<FixedBitSet>,
    signatures: Vec<u64>,
    labels: Vec<(usize, Labels)>,
    letters: Lists,
    steps: FxHashMap<(State, Letter), (u32, u32)>,
    edges: Vec<Edge>,
    scratch_labels: Vec<u32>,
    scratch_edges: Vec<Edge>,
    fixed_bytes: usize,
    account: Account,
}

impl Runs {
    pub fn new(
        context: &mut Context,
        formula: Formula,
        Operand { automaton, betters, .. }: Operand,
        step: String,
    ) -> Result<Self, Exhausted> {
        let traces = context.formulas[formula].traces.clone();
        let labels = traces.iter().map(|&trace| Ok((trace, context.labels(formula, trace)?)));
        let labels: Vec<_> = labels.collect::<Result<_, _>>()?;
        let mut signatures = Vec::from_iter((0..betters.len() as State).map(bit_of));
        for (state, betters) in (0..).zip(&betters) {
            betters.ones().for_each(|better| signatures[better] |= bit_of(state));
        }
        Ok(Self {
            automaton,
            signatures,
            fixed_bytes: betters.len() * betters.len() / 8
                + labels.iter().map(|(_, labels)| 2 * list_bytes(&labels.later)).sum::<usize>(),
            betters,
            labels,
            letters: Lists::default(),
            steps: FxHashMap::default(),
            edges: Vec::new(),
            scratch_labels: Vec::new(),
            scratch_edges: Vec::new(),
            account: context.meter.open(step),
        })
    }

    /// The context's letter, as the complement sees it in `state`.
    pub fn letter(&mut self, context: &Context, state: State) -> Letter {
        self.scratch_labels.clear();
        self.scratch_labels.extend(self.labels.iter().map(|(trace, labels)| {
            let labels = if state == START { &labels.at_start } else { &labels.later };
            labels[context.letter[*trace] as usize]
        }));
        self.letters.number(&self.scratch_labels)
    }

    /// The edges of a state of the automaton on the context's letter, which is `letter`.
    #[inline]
    pub fn edges(
        &mut self,
        context: &mut Context,
        state: State,
        letter: Letter,
    ) -> Result<&[Edge], Exhausted> {
        let (start, end) = match self.steps.get(&(state, letter)) {
            Some(&known) => known,
            None => self.learn(context, state, letter)?,
        };
        context.meter.spend(1 + (end - start) as usize)?;
        Ok(&self.edges[start as usize..end as usize])
    }

    fn learn(
        &mut self,
        context: &mut Context,
        state: State,
        letter: Letter,
    ) -> Result<(u32, u32), Exhausted> {
        if self.steps.len().max(self.edges.len()) > REMEMBERED {
            self.steps.clear();
            self.edges.clear();
        }
        self.scratch_edges.clear();
        self.automaton.step(context, state, &mut self.scratch_edges)?;
        make_set(&mut self.scratch_edges);
        let start = self.edges.len() as u32;
        self.edges.extend_from_slice(&self.scratch_edges);
        let range = (start, self.edges.len() as u32);
        self.steps.insert((state, letter), range);
        Ok(range)
    }

    /// Drops the runs that another can simulate, if that one's rank is no higher. They are sorted by
    /// rank, and `describe` gives a run's rank and state.
    pub fn drop_simulated<Run>(
        &self,
        runs: &mut Vec<Run>,
        describe: impl Fn(&Run) -> (u32, State),
    ) {
        if self.betters.is_empty() {
            return;
        }
        let mut present = FixedBitSet::with_capacity(self.betters.len());
        let mut is_kept = Vec::new();
        for of_rank in runs.chunk_by(|a, b| describe(a).0 == describe(b).0) {
            let states = || of_rank.iter().map(|run| describe(run).1 as usize);
            present.extend(states());
            is_kept.extend(states().map(|state| self.betters[state].is_disjoint(&present)));
        }
        let mut is_kept = is_kept.into_iter();
        runs.retain(|_| is_kept.next() == Some(true));
    }

    /// Whether each of `states` is one of `others`, or is simulated by one. Both are sorted.
    pub fn are_covered(&self, states: &[State], others: &[State]) -> bool {
        if !self.is_reduced() {
            return is_subset(states, others);
        }
        states.iter().all(|state| {
            let betters = &self.betters[*state as usize];
            others.iter().any(|other| other == state || betters.contains(*other as usize))
        })
    }

    /// Has the bits of every state that this one covers.
    pub fn signature(&self, state: State) -> u64 {
        self.signatures.get(state as usize).copied().unwrap_or_else(|| bit_of(state))
    }

    /// Whether it is a table. That has one promise, so its runs need no counter.
    pub fn is_reduced(&self) -> bool {
        !self.betters.is_empty()
    }

    /// Reports the size of the complement, whose own tables hold `bytes`.
    pub fn record(&self, context: &mut Context, states: usize, bytes: usize) {
        let memory = map_bytes(&self.steps) + list_bytes(&self.edges) + self.letters.bytes();
        context.meter.record(&self.account, states, bytes + memory + self.fixed_bytes);
    }
}

fn bit_of(state: State) -> u64 {
    1 << (state.wrapping_mul(0x9e37_79b9) >> (32 - SIGNATURE_BITS.ilog2()))
}

/// Collects states, each once.
#[derive(Default)]
pub struct Gathering {
    is_member: Vec<bool>,
    members: Vec<State>,
}

impl Gathering {
    #[inline]
    pub fn insert(&mut self, state: State) {
        if self.is_member.len() <= state as usize {
            self.is_member.resize(state as usize + 1, false);
        }
        if !std::mem::replace(&mut self.is_member[state as usize], true) {
            self.members.push(state);
        }
    }

    /// The members that no other simulates, in order. Then starts afresh.
    pub fn take(&mut self, runs: &Runs) -> Vec<State> {
        self.members.iter().for_each(|&state| self.is_member[state as usize] = false);
        self.members.sort_unstable();
        let mut set = self.members.split_off(0);
        runs.drop_simulated(&mut set, |&state| (0, state));
        set
    }
}
