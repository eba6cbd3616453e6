//! The synchronous product of some structures, built only as far as it is walked.

use super::{Kripke, Path, StateId};
use crate::base::{Budget, Budgeted, Idx, SliceInterner, indices, list_bytes};

indices! {
    /// A state of a product: a tuple of the factors' states.
    pub struct TupleId;
}

const STEP: &str = "building the product of the models";
/// Up to this many possible tuples get a table with a place for each, which is quicker than hashing.
const MOST_TABULATED: usize = if cfg!(test) { 12 } else { 1 << 22 };

/// With no factors it has one state.
pub struct Product<'a> {
    factors: Vec<&'a Kripke>,
    table: TupleTable,
}

enum TupleTable {
    /// A lone factor's states keep their numbers, and so the locality that the model has.
    Own(Vec<StateId>),
    /// The tuples end to end, and at the place of each possible one its number plus 1, or else 0.
    Tabulated {
        tuples: Vec<StateId>,
        numbers: Vec<u32>,
    },
    Hashed(SliceInterner<TupleId, StateId>),
}

impl<'a> Product<'a> {
    /// Not a state, but the moment before the first: its successors are the initial states.
    pub const START: TupleId = TupleId(u32::MAX);

    pub fn new(factors: Vec<&'a Kripke>) -> Self {
        let possible = factors.iter().map(|each| each.state_count()).fold(1, usize::saturating_mul);
        let table = match factors[..] {
            [model] => TupleTable::Own(model.graph.states().collect()),
            [_, _, ..] if possible <= MOST_TABULATED => {
                TupleTable::Tabulated { tuples: Vec::new(), numbers: vec![0; possible] }
            }
            _ => TupleTable::Hashed(SliceInterner::default()),
        };
        Self { factors, table }
    }

    /// How many states have a number. They are numbered from 0, and all are reachable.
    pub fn state_count(&self) -> usize {
        match &self.table {
            TupleTable::Own(states) => states.len(),
            TupleTable::Tabulated { tuples, .. } => tuples.len() / self.factors.len(),
            TupleTable::Hashed(tuples) => tuples.count(),
        }
    }

    /// What grows as the product is walked.
    pub fn bytes(&self) -> usize {
        match &self.table {
            TupleTable::Own(_) => 0,
            TupleTable::Tabulated { tuples, .. } => list_bytes(tuples),
            TupleTable::Hashed(tuples) => tuples.bytes(),
        }
    }

    #[inline]
    pub fn tuple(&self, state: TupleId) -> &[StateId] {
        match &self.table {
            TupleTable::Own(tuples) | TupleTable::Tabulated { tuples, .. } => {
                &tuples[state.index() * self.factors.len()..][..self.factors.len()]
            }
            TupleTable::Hashed(tuples) => &tuples[state],
        }
    }

    pub fn successors(&mut self, state: TupleId, budget: &Budget) -> Budgeted<Vec<TupleId>> {
        let choices_of = |index: usize| match state {
            Self::START => &self.factors[index].initial[..],
            _ => self.factors[index].successors(self.tuple(state)[index]),
        };
        if let TupleTable::Own(_) = self.table {
            return Ok(choices_of(0).iter().copied().map(TupleId).collect());
        }
        let choices: Vec<&[StateId]> = (0..self.factors.len()).map(choices_of).collect();
        let count = choices.iter().map(|each| each.len()).fold(1, usize::saturating_mul);
        // What the product held before is in the account of its owner.
        let (known, known_bytes) = (self.state_count(), self.bytes());
        budget.tick(STEP, known, count.saturating_mul(size_of::<StateId>()))?;
        let mut successors = Vec::with_capacity(count);
        let Some((last, others)) = choices.split_last() else { return Ok(vec![self.number(&[])]) };
        let mut tuple = vec![0; choices.len()];
        for mut digits in 0..count / last.len() {
            budget.charge(last.len());
            budget.tick(STEP, known + successors.len(), self.bytes() - known_bytes + count * 4)?;
            for (component, choice) in tuple.iter_mut().zip(others).rev() {
                *component = choice[digits % choice.len()];
                digits /= choice.len();
            }
            for &state in *last {
                tuple[others.len()] = state;
                successors.push(self.number(&tuple));
            }
        }
        Ok(successors)
    }

    #[inline]
    fn number(&mut self, tuple: &[StateId]) -> TupleId {
        match &mut self.table {
            TupleTable::Own(_) => TupleId(tuple[0]),
            TupleTable::Tabulated { tuples, numbers } => {
                let digits = self.factors.iter().zip(tuple);
                let place = digits.fold(0, |place, (factor, &state)| {
                    place * factor.state_count() + state as usize
                });
                if numbers[place] == 0 {
                    tuples.extend(tuple);
                    numbers[place] = (tuples.len() / tuple.len()) as u32;
                }
                TupleId(numbers[place] - 1)
            }
            TupleTable::Hashed(tuples) => tuples.intern(tuple),
        }
    }

    /// The path that each factor takes along `path`.
    pub fn project(&self, path: &Path<TupleId>) -> Vec<Path> {
        let of_factor = |factor| Path {
            states: path.states.iter().map(|&state| self.tuple(state)[factor]).collect(),
            loop_start: path.loop_start,
        };
        (0..self.factors.len()).map(of_factor).collect()
    }

    /// Whether each factor's path stands on its part of `state` at this step.
    pub fn is_on(&self, paths: &[Path], step: usize, state: TupleId) -> bool {
        paths.iter().map(|path| path.state_at(step)).eq(self.tuple(state).iter().copied())
    }

    /// The factors' fairness sets, each as a test on the product's states.
    pub fn fairness(&self) -> impl Iterator<Item = impl Fn(TupleId) -> bool> {
        self.factors.iter().enumerate().flat_map(move |(index, factor)| {
            let sets = factor.fairness.iter();
            sets.map(move |set| move |state| set[self.tuple(state)[index] as usize])
        })
    }

    pub fn is_fair(&self, lasso: &Path<TupleId>) -> bool {
        self.fairness().all(|contains| lasso.split().1.iter().any(|&state| contains(state)))
    }

    /// A state for people to read: `s1`, or `⟨s1,q2⟩` with several factors.
    pub fn state_name(&self, state: TupleId) -> String {
        let components = self.factors.iter().zip(self.tuple(state));
        let names: Vec<_> = components.map(|(factor, &state)| factor.state_name(state)).collect();
        match &names[..] {
            [name] => name.to_string(),
            _ => format!("⟨{}⟩", names.join(",")),
        }
    }
}
