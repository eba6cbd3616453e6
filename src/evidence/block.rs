//! The moves of a block of traces, read straight from its models.

use crate::{base::joined, logic::Trace, model::kripke::StateId};

/// One state for each trace of a block.
pub type Tuple = Vec<StateId>;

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
    pub fn for_each_move<E>(
        self,
        from: Option<&[StateId]>,
        mut visit: impl FnMut(&[StateId]) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.0.len() == 1 {
            return self.choices(from, 0).chunks(1).try_for_each(visit);
        }
        let choices: Vec<_> = (0..self.0.len()).map(|trace| self.choices(from, trace)).collect();
        let mut picks = vec![0; choices.len()];
        let mut tuple: Tuple = choices.iter().map(|choice| choice[0]).collect();
        loop {
            visit(&tuple)?;
            let can_advance = |&trace: &usize| picks[trace] + 1 < choices[trace].len();
            let Some(advancing) = (0..picks.len()).rfind(can_advance) else { return Ok(()) };
            picks[advancing + 1..].fill(0);
            picks[advancing] += 1;
            (advancing..picks.len()).for_each(|trace| tuple[trace] = choices[trace][picks[trace]]);
        }
    }

    /// "A at s1 and B at s2".
    pub fn places(self, tuple: &[StateId]) -> String {
        if !self.is_tuple(tuple) {
            return "no state of the models".into();
        }
        let place = |(trace, &state): (&Trace, _)| {
            format!("{} at {}", trace.name, trace.model.state_name(state))
        };
        joined(self.0.iter().zip(tuple).map(place), " and ")
    }

    /// "from A at s1 to A at s2", or "a start with A at s1".
    pub fn describe_move(self, from: Option<&[StateId]>, to: &[StateId]) -> String {
        match from {
            Some(from) => format!("from {} to {}", self.places(from), self.places(to)),
            None => format!("a start with {}", self.places(to)),
        }
    }

    pub fn has_fairness(self) -> bool {
        self.0.iter().any(|trace| !trace.model.fairness.is_empty())
    }

    #[inline]
    fn choices(self, from: Option<&[StateId]>, trace: usize) -> &'a [StateId] {
        self.0[trace].model.moves_from(from.map(|from| from[trace]))
    }
}
