//! The synchronous product of some structures, built only as far as it is walked.

use super::{Kripke, Path, StateId};
use crate::base::{
    budget::{Budget, Exhausted},
    old::Interner,
};

const STEP: &str = "building the product of the models";
/// Up to this many possible tuples get a table with a place for each, which is quicker than hashing.
const MOST_TABULATED: usize = if cfg!(test) { 12 } else { 1 << 22 };

/// Its states are numbers for tuples of the factors' states. With no factors it has one state.
pub struct Product<'a> {
    factors: Vec<&'a Kripke>,
    numbering: Numbering,
}

enum Numbering {
    /// A lone factor's states keep their numbers, and so the locality that the model has.
    Own(Vec<StateId>),
    /// The tuples end to end, and at the place of each possible one its number plus 1, or else 0.
    Tabulated {
        tuples: Vec<StateId>,
        numbers: Vec<u32>,
    },
    Hashed(Interner<StateId>),
}

impl<'a> Product<'a> {
    /// Not a state, but the moment before the first: its successors are the initial states.
    pub const START: StateId = StateId::MAX;

    pub fn new(factors: Vec<&'a Kripke>) -> Self {
        let possible = factors.iter().map(|each| each.state_count()).fold(1, usize::saturating_mul);
        let numbering = match factors[..] {
            [model] => Numbering::Own(model.graph.states().collect()),
            [_, _, ..] if possible <= MOST_TABULATED => {
                Numbering::Tabulated { tuples: Vec::new(), numbers: vec![0; possible] }
            }
            _ => Numbering::Hashed(Interner::default()),
        };
        Self { factors, numbering }
    }

    /// How many states have a number. They are numbered from 0, and all are reachable.
    pub fn state_count(&self) -> usize {
        match &self.numbering {
            Numbering::Own(states) => states.len(),
            Numbering::Tabulated { tuples, .. } => tuples.len() / self.factors.len(),
            Numbering::Hashed(tuples) => tuples.count(),
        }
    }

    /// What grows as the product is walked.
    pub fn bytes(&self) -> usize {
        match &self.numbering {
            Numbering::Own(_) => 0,
            Numbering::Tabulated { tuples, .. } => tuples.capacity() * size_of::<StateId>(),
            Numbering::Hashed(tuples) => tuples.bytes(),
        }
    }

    #[inline]
    pub fn tuple(&self, state: StateId) -> &[StateId] {
        match &self.numbering {
            Numbering::Own(tuples) | Numbering::Tabulated { tuples, .. } => {
                &tuples[state as usize * self.factors.len()..][..self.factors.len()]
            }
            Numbering::Hashed(tuples) => tuples.get(state),
        }
    }

    pub fn successors(
        &mut self,
        state: StateId,
        budget: &Budget,
    ) -> Result<Vec<StateId>, Exhausted> {
        let choices_of = |index: usize| match state {
            Self::START => &self.factors[index].initial[..],
            _ => self.factors[index].successors(self.tuple(state)[index]),
        };
        if let Numbering::Own(_) = self.numbering {
            return Ok(choices_of(0).to_vec());
        }
        let choices: Vec<&[StateId]> = (0..self.factors.len()).map(choices_of).collect();
        let count = choices.iter().map(|each| each.len()).fold(1, usize::saturating_mul);
        let known = self.state_count();
        budget.tick(STEP, known, count.saturating_mul(size_of::<StateId>()))?;
        let mut successors = Vec::with_capacity(count);
        let mut tuple = vec![0; choices.len()];
        for mut digits in 0..count {
            budget.tick(STEP, known + successors.len(), self.bytes() + count * 4)?;
            for (component, choice) in tuple.iter_mut().zip(&choices).rev() {
                *component = choice[digits % choice.len()];
                digits /= choice.len();
            }
            successors.push(self.number(&tuple));
        }
        Ok(successors)
    }

    fn number(&mut self, tuple: &[StateId]) -> StateId {
        match &mut self.numbering {
            Numbering::Own(_) => tuple[0],
            Numbering::Tabulated { tuples, numbers } => {
                let digits = self.factors.iter().zip(tuple);
                let place = digits.fold(0, |place, (factor, &state)| {
                    place * factor.state_count() + state as usize
                });
                if numbers[place] == 0 {
                    tuples.extend(tuple);
                    numbers[place] = (tuples.len() / tuple.len()) as u32;
                }
                numbers[place] - 1
            }
            Numbering::Hashed(tuples) => tuples.intern(tuple),
        }
    }

    /// The path that each factor takes along `path`.
    pub fn project(&self, path: &Path) -> Vec<Path> {
        let of_factor = |factor| Path {
            states: path.states.iter().map(|&state| self.tuple(state)[factor]).collect(),
            loop_start: path.loop_start,
        };
        (0..self.factors.len()).map(of_factor).collect()
    }

    /// Whether each factor's path stands on its part of `state` at this step.
    pub fn is_on(&self, paths: &[Path], step: usize, state: StateId) -> bool {
        paths.iter().map(|path| path.state_at(step)).eq(self.tuple(state).iter().copied())
    }

    /// The factors' fairness sets, each as a test on the product's states.
    pub fn fairness(&self) -> impl Iterator<Item = impl Fn(StateId) -> bool> {
        self.factors.iter().enumerate().flat_map(move |(index, factor)| {
            let sets = factor.fairness.iter();
            sets.map(move |set| move |state| set[self.tuple(state)[index] as usize])
        })
    }

    pub fn is_fair(&self, lasso: &Path) -> bool {
        self.fairness().all(|contains| lasso.split().1.iter().any(|&state| contains(state)))
    }

    /// A state for people to read: `s1`, or `⟨s1,q2⟩` with several factors.
    pub fn state_name(&self, state: StateId) -> String {
        let components = self.factors.iter().zip(self.tuple(state));
        let names: Vec<_> = components.map(|(factor, &state)| factor.state_name(state)).collect();
        match &names[..] {
            [name] => name.to_string(),
            _ => format!("⟨{}⟩", names.join(",")),
        }
    }
}
