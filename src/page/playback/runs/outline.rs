//! A run in terms of state numbers, and what is needed to tell it.

use crate::base::{Budget, Work, combinations};
use crate::logic::{Expr, Question};
use crate::model::kripke::StateId;
use crate::reason::{Blame, InnerReplay, InnerTuples};
use crate::{evidence::Tuple, page::playback::story::Foretold};

pub const MOST_FRAMES: usize = 400;

/// One step of a run.
#[derive(Clone, Debug, Default)]
pub struct OutlineStep {
    /// The states of the first few traces.
    pub fixed: Tuple,
    /// All that the traces after the outer block could be doing. If `fixed` covers those too, it
    /// only says whether the body is broken.
    pub reached: Option<InnerTuples>,
    /// Without `reached`: for each trace after the fixed ones, the states that it could be in.
    pub possible: Vec<Vec<StateId>>,
    pub caption: String,
    pub foretold: Option<Foretold>,
}

#[derive(Clone, Debug, Default)]
pub struct RunOutline {
    pub label: String,
    pub entries: Vec<OutlineStep>,
    pub loop_start: Option<usize>,
    pub is_cut_short: bool,
    pub key: Option<KeyMoment>,
}

/// The step of a run that matters most.
#[derive(Clone, Debug)]
pub struct KeyMoment {
    pub step: usize,
    /// The subformula that decides there.
    pub part: Option<Expr>,
    /// That is a predicate, and fails.
    pub is_collision: bool,
    /// It decides by keeping its truth from that step on.
    pub lasts: bool,
}

impl KeyMoment {
    pub fn at(step: usize) -> Self {
        Self::collision(step, None)
    }

    /// `part` is the predicate that fails, if one alone does.
    pub fn collision(step: usize, part: Option<&Expr>) -> Self {
        Self { step, part: part.cloned(), is_collision: part.is_some(), lasts: false }
    }
}

impl From<&Blame> for KeyMoment {
    fn from(blame: &Blame) -> Self {
        let is_collision = blame.is_momentary && !blame.truth;
        Self {
            step: blame.step,
            part: Some(blame.part.clone()),
            is_collision,
            lasts: !blame.is_momentary,
        }
    }
}

/// A question, and what the page has of its models.
#[derive(Clone, Copy)]
pub struct StoryContext<'a> {
    pub question: &'a Question,
    /// For each trace, whether the page draws its whole model.
    pub is_drawn: &'a [bool],
    pub effort: Effort,
}

/// The work that may go into following the inner block. Explaining an answer must not take much
/// longer than finding it, so past this a run goes on without the inner block.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// For an answer that a better one may replace at once.
    Sketch = 15_000,
    Story = 300_000,
    Game = 4_500_000,
}

impl Effort {
    pub fn work(self) -> Work {
        self as Work
    }
}

impl<'a> StoryContext<'a> {
    /// `None` unless the body is a safety formula.
    pub fn replay(&self) -> Option<InnerReplay<'a>> {
        InnerReplay::new(self.question, Budget::unlimited().with_work(self.effort.work()))
    }
}

impl OutlineStep {
    /// At most `most` of the ways that all the traces, or else the fixed ones, could be standing.
    pub fn joint_states(&self, question: &Question, most: usize) -> Vec<Tuple> {
        match &self.reached {
            Some(reached) if self.fixed.len() < question.traces.len() => {
                reached.tuples().take(most).map(|inner| [&self.fixed[..], inner].concat()).collect()
            }
            _ => combinations(&self.possible, most)
                .into_iter()
                .map(|it| [&self.fixed[..], &it].concat())
                .collect(),
        }
    }
}
