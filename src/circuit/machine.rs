//! Circuits with memory, and their runs.
//!
//! At each step the inputs take any values that meet the step's conditions, and each latch then
//! takes the value of its `next`. So inputs label the edges, and only the latches make up a state.
//! A machine may also read the leaves of another that runs beside it.

use super::{Gates, Signal};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Latch {
    pub now: Signal,
    pub next: Signal,
}

/// It *accepts* an infinite run that is fair and reaches `lasting`, and a finite one that ends with `goal`.
#[derive(Clone)]
pub struct Machine {
    pub latches: Vec<Latch>,
    pub inputs: Vec<Signal>,
    /// Conditions on the first state.
    pub start: Vec<Signal>,
    /// Conditions on each state with its inputs.
    pub step: Vec<Signal>,
    /// Each must hold again and again. They may read inputs.
    pub fairness: Vec<Signal>,
    /// A condition on states which, once it holds, holds for ever.
    pub lasting: Signal,
    pub goal: Signal,
}

impl Default for Machine {
    fn default() -> Self {
        let (latches, inputs, start, step, fairness) = Default::default();
        Self { latches, inputs, start, step, fairness, lasting: Signal::TRUE, goal: Signal::FALSE }
    }
}

impl Machine {
    /// Both in step. It has no goal.
    pub fn beside(&self, other: &Self, gates: &mut Gates) -> Self {
        Self {
            latches: [&self.latches[..], &other.latches].concat(),
            inputs: [&self.inputs[..], &other.inputs].concat(),
            start: [&self.start[..], &other.start].concat(),
            step: [&self.step[..], &other.step].concat(),
            fairness: [&self.fairness[..], &other.fairness].concat(),
            lasting: gates.and(self.lasting, other.lasting),
            goal: Signal::FALSE,
        }
    }

    /// Accepts just the finite runs that end with `goal`.
    pub fn reaching(self, goal: Signal) -> Self {
        Self { goal, lasting: Signal::FALSE, fairness: Vec::new(), ..self }
    }

    pub fn state(&self) -> Vec<Signal> {
        self.latches.iter().map(|latch| latch.now).collect()
    }

    pub fn next_state(&self) -> Vec<Signal> {
        self.latches.iter().map(|latch| latch.next).collect()
    }

    pub fn leaves(&self) -> Vec<Signal> {
        [self.state(), self.inputs.clone()].concat()
    }

    /// Its fairness conditions, or else one that always holds.
    pub fn recurring(&self) -> Vec<Signal> {
        if self.fairness.is_empty() { vec![Signal::TRUE] } else { self.fairness.clone() }
    }

    /// Every signal that it computes.
    pub fn roots(&self) -> Vec<Signal> {
        let Self { start, step, fairness, lasting, goal, .. } = self;
        [&self.next_state(), start, step, fairness, &[*lasting, *goal][..]].concat()
    }

    /// With these leaves replaced wherever they are read. It keeps its latches and inputs.
    pub fn reading(&self, leaves: &FxHashMap<Signal, Signal>, gates: &mut Gates) -> Self {
        let (mut machine, images) = (self.clone(), gates.substitute(&self.roots(), leaves));
        let Self { latches, start, step, fairness, lasting, goal, .. } = &mut machine;
        let roots = latches.iter_mut().map(|latch| &mut latch.next).chain(start).chain(step);
        roots
            .chain(fairness)
            .chain([lasting, goal])
            .zip(images)
            .for_each(|(root, image)| *root = image);
        machine
    }

    /// New leaves for its first state, but constants where the start fixes a latch.
    pub fn fresh_start(&self, gates: &mut Gates) -> Vec<Signal> {
        let fixed = Moment::new(gates.conjuncts(&self.start));
        let first = |latch: &Latch| {
            fixed.find(latch.now).map_or_else(|| gates.twin(latch.now), Signal::constant)
        };
        self.latches.iter().map(first).collect()
    }

    /// What its leaves stand for at a step from this state, with new leaves as its inputs.
    pub fn fresh_step(&self, state: &[Signal], gates: &mut Gates) -> FxHashMap<Signal, Signal> {
        let inputs = self.inputs.iter().map(|&input| (input, gates.twin(input)));
        self.state().into_iter().zip(state.iter().copied()).chain(inputs).collect()
    }
}

/// Values for some leaves: each of them, negated if it is false.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Moment(Vec<Signal>);

impl Moment {
    pub fn new(literals: impl IntoIterator<Item = Signal>) -> Self {
        let mut literals = Vec::from_iter(literals);
        literals.sort_unstable();
        Self(literals)
    }

    pub fn literals(&self) -> &[Signal] {
        &self.0
    }

    pub fn find(&self, leaf: Signal) -> Option<bool> {
        let at = self.0.binary_search_by_key(&leaf, |literal| literal.plain()).ok()?;
        Some(!self.0[at].is_negated())
    }

    /// A leaf with no value here counts as false.
    pub fn holds(&self, leaf: Signal) -> bool {
        self.find(leaf) == Some(true)
    }

    /// The number that these leaves spell.
    pub fn code(&self, bits: &[Signal]) -> u64 {
        bits.iter().rev().fold(0, |code, &bit| code << 1 | u64::from(self.holds(bit)))
    }
}

/// The latches and the inputs at each step.
#[derive(Clone, Debug)]
pub struct MachineRun {
    pub moments: Vec<Moment>,
    /// `None` for a finite run.
    pub loop_start: Option<usize>,
}

impl MachineRun {
    /// The index into `moments` after so many steps of a lasso.
    pub fn position(&self, step: usize) -> usize {
        let start = self.loop_start.filter(|&start| start <= step);
        start.map_or(step, |start| start + (step - start) % (self.moments.len() - start))
    }
}
