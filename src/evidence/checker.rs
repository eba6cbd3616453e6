//! What the checkers have in common.

use super::{Witness, paths};
use crate::{
    base::{
        budget::{Budget, Exhausted},
        old::Interner,
    },
    logic::{Monitor, Quantifier, Question, Trace},
    model::kripke::StateId,
};
use rustc_hash::FxHashSet;

/// Why a witness was not accepted.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// It does not prove its verdict, for this reason.
    Flawed(&'static str),
    Exhausted(Exhausted),
}

impl From<Exhausted> for Refusal {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

/// Checks that the witness proves that the formula holds, or that it does not.
///
/// What it shares with `confirmed`, an earlier witness of that verdict, is not checked again.
/// Lassos that leave a quantifier open are only checked to be traces. The caller decides the rest.
pub fn confirm(
    question: &Question,
    holds: bool,
    witness: &Witness,
    confirmed: Option<&Witness>,
    budget: &Budget,
) -> Result<(), Refusal> {
    use Quantifier::{Exists, Forall};
    if Some(witness) == confirmed {
        return Ok(());
    }
    let check = |outer, proves, check: &dyn Fn(&mut Checker) -> _| {
        require(holds == proves, "it proves the opposite verdict")?;
        Checker::new(question, outer, budget)?.run(check)
    };
    match witness {
        Witness::Simulation(simulation) => check(Forall, true, &|it| it.simulation(simulation)),
        Witness::Counterexample(paths) => check(Forall, false, &|it| it.counterexample(paths)),
        Witness::Plan(plan) => check(Exists, true, &|it| it.plan(plan)),
        Witness::Refutation(refutation) => check(Exists, false, &|it| {
            it.best_attempt_lasts(refutation)?;
            match confirmed {
                Some(Witness::Refutation(earlier)) if earlier.depth == refutation.depth => Ok(()),
                _ => it.no_attempt_gets_past(refutation.depth),
            }
        }),
        Witness::Lassos(lassos) => paths::confirm_lassos(question, holds, lassos, budget),
    }
}

pub fn require(condition: bool, flaw: &'static str) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(Refusal::Flawed(flaw)) }
}

/// One state for each trace of a block.
pub type Tuple = Vec<StateId>;

/// About what a tuple costs to keep in a table.
const TUPLE_BYTES: usize = 80;

/// The traces of one block of quantifiers. In its methods, `None` is the moment before the first.
#[derive(Clone, Copy)]
pub struct Block<'a>(pub &'a [Trace]);

impl<'a> Block<'a> {
    pub fn is_tuple(self, tuple: &[StateId]) -> bool {
        let is_state = |(trace, &state): (&Trace, _)| (state as usize) < trace.model.state_count();
        tuple.len() == self.0.len() && self.0.iter().zip(tuple).all(is_state)
    }

    pub fn is_move(self, from: Option<&[StateId]>, to: &[StateId]) -> bool {
        to.len() == self.0.len()
            && to.iter().enumerate().all(|(trace, state)| self.choices(from, trace).contains(state))
    }

    /// Calls `visit` with each tuple that the block can move to.
    pub fn for_each_move(
        self,
        from: Option<&[StateId]>,
        mut visit: impl FnMut(&[StateId]) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        if self.0.len() == 1 {
            return self.choices(from, 0).chunks(1).try_for_each(visit);
        }
        let choices: Vec<_> = (0..self.0.len()).map(|trace| self.choices(from, trace)).collect();
        let mut picks = vec![0; choices.len()];
        let mut tuple: Tuple = choices.iter().map(|choice| choice[0]).collect();
        loop {
            visit(&tuple)?;
            let can_advance = |&trace: &usize| picks[trace] + 1 < choices[trace].len();
            let Some(advancing) = (0..picks.len()).find(can_advance) else { return Ok(()) };
            picks[..advancing].fill(0);
            picks[advancing] += 1;
            (0..=advancing).for_each(|trace| tuple[trace] = choices[trace][picks[trace]]);
        }
    }

    pub fn has_fairness(self) -> bool {
        self.0.iter().any(|trace| !trace.model.fairness.is_empty())
    }

    #[inline]
    fn choices(self, from: Option<&[StateId]>, trace: usize) -> &'a [StateId] {
        let model = &self.0[trace].model;
        from.map_or(&model.initial, |from| model.successors(from[trace]))
    }
}

pub const STEP: &str = "checking the witness";

/// For a question with a safety body and at most one alternation.
pub struct Checker<'a> {
    pub question: &'a Question,
    pub outer: Block<'a>,
    pub inner: Block<'a>,
    pub monitor: Monitor,
    pub budget: &'a Budget,
    states: Vec<StateId>,
}

impl<'a> Checker<'a> {
    pub fn new(
        question: &'a Question,
        outer: Quantifier,
        budget: &'a Budget,
    ) -> Result<Self, Refusal> {
        let fits = question.traces[0].quantifier == outer && question.blocks().count() <= 2;
        require(fits, "it is for another prefix")?;
        let monitor = Monitor::new(question).ok_or(Refusal::Flawed("it needs a safety body"))?;
        let (outer, inner) = question.traces.split_at(question.outer_block().len());
        let states = vec![0; question.traces.len()];
        Ok(Self { question, outer: Block(outer), inner: Block(inner), monitor, budget, states })
    }

    pub fn run(mut self, check: impl Fn(&mut Self) -> Result<(), Refusal>) -> Result<(), Refusal> {
        let outcome = check(&mut self);
        self.monitor.ensure_within(self.budget)?;
        outcome
    }

    /// The monitor's next state. `None` if the body is violated.
    #[inline]
    pub fn step(&mut self, monitor: u32, outer: &[StateId], inner: &[StateId]) -> Option<u32> {
        for (place, &state) in self.states.iter_mut().zip(outer.iter().chain(inner)) {
            *place = state;
        }
        self.budget.spend(1);
        self.monitor.step(self.question, monitor, &self.states)
    }

    /// `tuples` is how many the checker holds.
    pub fn tick(&self, tuples: usize) -> Result<(), Exhausted> {
        self.budget.tick(STEP, tuples, tuples.saturating_mul(TUPLE_BYTES).max(self.monitor.bytes()))
    }

    /// Every move of the inner block from one of `from`, with the monitor's state as it was.
    pub fn spread<'t>(
        &self,
        from: impl IntoIterator<Item = (Option<&'t [StateId]>, u32)>,
    ) -> Result<Cloud, Refusal> {
        let (mut members, mut member) = (Interner::default(), Vec::new());
        for (tuple, monitor) in from {
            self.inner.for_each_move(tuple, |next| {
                member.clear();
                member.push(monitor);
                member.extend_from_slice(next);
                members.intern(&member);
                Ok(self.tick(members.count())?)
            })?;
        }
        let mut members: Vec<_> =
            (0..members.count()).map(|index| members.get(index as u32)).collect();
        members.sort();
        Ok(Cloud { width: 1 + self.inner.0.len(), members: members.concat() })
    }
}

/// A set of tuples of the inner block, each with the monitor's state before it reads the tuple.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Cloud {
    width: usize,
    /// Sorted, and end to end: the monitor's state, then the tuple.
    members: Vec<u32>,
}

impl Cloud {
    pub fn members(&self) -> impl ExactSizeIterator<Item = (&[StateId], u32)> {
        self.members.chunks_exact(self.width).map(|member| (&member[1..], member[0]))
    }
}

/// A set of indices, each with a state of the monitor. Most indices only ever come with one.
pub struct Visited {
    first: Vec<Option<u32>>,
    others: FxHashSet<(usize, u32)>,
}

impl Visited {
    pub fn new(indices: usize) -> Self {
        Self { first: vec![None; indices], others: FxHashSet::default() }
    }

    /// Says whether it is new.
    pub fn insert(&mut self, index: usize, monitor: u32) -> bool {
        match self.first[index] {
            None => self.first[index].replace(monitor).is_none(),
            Some(first) => first != monitor && self.others.insert((index, monitor)),
        }
    }

    pub fn has_every_index(&self) -> bool {
        self.first.iter().all(Option::is_some)
    }

    /// How many it holds beyond one for each index.
    pub fn surplus(&self) -> usize {
        self.others.len()
    }
}
