//! The automaton under a complement, and a memory of its steps.
//!
//! A state lies in many sets, and a set meets many letters that look the same to the formula, so
//! both kinds of step are remembered by the letter's labels.

use crate::base::{
    Account, Budgeted, Idx, IndexVec, SliceInterner, indices, is_subset, list_bytes, make_set,
    map_bytes,
};
use crate::engine::automata::automaton::{Automaton, START, State, Transition};
use crate::engine::automata::formula::{Class, FormulaId};
use crate::engine::automata::{context::Context, labels::Labels};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Past this many edges or steps, the memory starts afresh.
const REMEMBERED: usize = if cfg!(test) { 64 } else { 1 << 21 };

/// Few in tests, or the signatures of small automata would settle every comparison.
const SIGNATURE_BITS: u32 = if cfg!(test) { 2 } else { u64::BITS };

indices! {
    /// A letter, as far as the formula can tell.
    pub struct LetterId;
}

/// An automaton to be complemented.
pub struct Operand {
    pub automaton: Box<dyn Automaton>,
    pub class: Class,
    /// For each state, others that simulate it and that it does not simulate. Empty if not known.
    pub simulators: Rc<Vec<FixedBitSet>>,
}

pub struct OperandSteps {
    automaton: Box<dyn Automaton>,
    simulators: Rc<Vec<FixedBitSet>>,
    signatures: Vec<u64>,
    labels: Vec<(usize, Labels)>,
    letters: SliceInterner<LetterId, u32>,
    steps: FxHashMap<(State, LetterId), (u32, u32)>,
    edges: Vec<Transition>,
    scratch_labels: Vec<u32>,
    scratch_edges: Vec<Transition>,
    fixed_bytes: usize,
    account: Account,
}

impl OperandSteps {
    pub fn new(
        context: &mut Context,
        formula: FormulaId,
        Operand { automaton, simulators, .. }: Operand,
        step: String,
    ) -> Budgeted<Self> {
        let traces = context.formulas[formula].traces.clone();
        let labels = traces.iter().map(|&trace| Ok((trace, context.labels(formula, trace)?)));
        let labels: Vec<_> = labels.collect::<Result<_, _>>()?;
        let mut signatures = Vec::from_iter((0..simulators.len()).map(State::new).map(bit_of));
        for (state, simulators) in (0..).map(State).zip(&*simulators) {
            simulators.ones().for_each(|better| signatures[better] |= bit_of(state));
        }
        Ok(Self {
            automaton,
            signatures,
            fixed_bytes: simulators.len() * simulators.len() / 8
                + labels.iter().map(|(_, labels)| 2 * list_bytes(&labels.later)).sum::<usize>(),
            simulators,
            labels,
            letters: SliceInterner::default(),
            steps: FxHashMap::default(),
            edges: Vec::new(),
            scratch_labels: Vec::new(),
            scratch_edges: Vec::new(),
            account: context.budget.open(step),
        })
    }

    /// The context's letter, as the complement sees it in `state`.
    pub fn letter(&mut self, context: &Context, state: State) -> LetterId {
        self.scratch_labels.clear();
        self.scratch_labels.extend(self.labels.iter().map(|(trace, labels)| {
            let labels = if state == START { &labels.at_start } else { &labels.later };
            labels[context.letter[*trace] as usize]
        }));
        self.letters.intern(&self.scratch_labels)
    }

    /// The edges of a state of the automaton on the context's letter, which is `letter`.
    #[inline]
    pub fn edges(
        &mut self,
        context: &mut Context,
        state: State,
        letter: LetterId,
    ) -> Budgeted<&[Transition]> {
        let (start, end) = match self.steps.get(&(state, letter)) {
            Some(&known) => known,
            None => self.learn(context, state, letter)?,
        };
        context.budget.spend(1 + (end - start) as usize)?;
        Ok(&self.edges[start as usize..end as usize])
    }

    fn learn(
        &mut self,
        context: &mut Context,
        state: State,
        letter: LetterId,
    ) -> Budgeted<(u32, u32)> {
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

    /// Drops the runs that another can simulate, if that one's rank is no higher. `describe` gives
    /// a run's rank and state.
    pub fn drop_simulated<Run>(
        &self,
        runs: &mut Vec<Run>,
        describe: impl Fn(&Run) -> (u32, State),
    ) {
        if self.simulators.is_empty() {
            return;
        }
        let mut order = Vec::from_iter(
            (0..).zip(&*runs).map(|(at, run)| u64::from(describe(run).0) << 32 | at),
        );
        order.sort_unstable();
        let mut present = FixedBitSet::with_capacity(self.simulators.len());
        let mut is_kept = vec![true; runs.len()];
        for of_rank in order.chunk_by(|a, b| a >> 32 == b >> 32) {
            let places = || of_rank.iter().map(|&it| it as u32 as usize);
            let state = |at: usize| describe(&runs[at]).1.index();
            present.extend(places().map(state));
            places().for_each(|at| is_kept[at] = self.simulators[state(at)].is_disjoint(&present));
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
            let simulators = &self.simulators[state.index()];
            others.iter().any(|other| other == state || simulators.contains(other.index()))
        })
    }

    /// Has the bits of every state that this one covers.
    pub fn signature(&self, state: State) -> u64 {
        self.signatures.get(state.index()).copied().unwrap_or_else(|| bit_of(state))
    }

    /// Whether the operand was reduced. It then has one promise, so its runs need no counter.
    pub fn is_reduced(&self) -> bool {
        !self.simulators.is_empty()
    }

    /// Reports the size of the complement, whose own tables hold `bytes`.
    pub fn record(&self, states: usize, bytes: usize) {
        let memory = map_bytes(&self.steps) + list_bytes(&self.edges) + self.letters.bytes();
        self.account.record(states, bytes + memory + self.fixed_bytes);
    }
}

fn bit_of(state: State) -> u64 {
    1 << (state.0.wrapping_mul(0x9e37_79b9) >> (32 - SIGNATURE_BITS.ilog2()))
}

/// Collects states, each once.
#[derive(Default)]
pub struct StateSetBuilder {
    is_member: IndexVec<State, bool>,
    members: Vec<State>,
}

impl StateSetBuilder {
    #[inline]
    pub fn insert(&mut self, state: State) {
        if !std::mem::replace(self.is_member.grow_to(state), true) {
            self.members.push(state);
        }
    }

    /// The members that no other simulates, in order. Then starts afresh.
    pub fn take(&mut self, runs: &OperandSteps) -> Vec<State> {
        self.members.iter().for_each(|&state| self.is_member[state] = false);
        self.members.sort_unstable();
        let mut set = self.members.split_off(0);
        runs.drop_simulated(&mut set, |&state| (0, state));
        set
    }
}
