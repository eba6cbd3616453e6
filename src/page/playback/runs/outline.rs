//! A run in terms of state numbers, and what is needed to tell it.

use crate::base::{Budget, Work, combinations};
use crate::logic::{Expr, Question};
use crate::model::kripke::{Path, StateId};
use crate::reason::{Blame, InnerReplay, InnerTuples, Valuations};
use crate::{evidence::Tuple, page::playback::run::Foretold};
use std::ops::Range;

/// The page is sent at most this many steps of a run at once, and fewer if they have many values.
const STRETCH_STEPS: Range<usize> = 400..12_000;
const MOST_VALUES_IN_A_STRETCH: usize = 3_000_000;
/// Following the inner block may take this much more work for each step of a long witness.
const WORK_A_STEP: Work = 12;
const MOST_STEPS_PAID_FOR: usize = 200_000;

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
    /// All the way, for the traces that are fixed at every step.
    pub paths: Vec<Path>,
    pub length: usize,
    /// The step of the first entry.
    pub first_step: usize,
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
    /// The step that the user wants to see. Otherwise a long run is shown around its key step.
    pub step: Option<usize>,
    pub valuations: &'a Valuations<'a>,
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
        self.replay_of(0)
    }

    pub fn replay_of(&self, steps: usize) -> Option<InnerReplay<'a>> {
        let work = self.effort.work() + WORK_A_STEP * steps.min(MOST_STEPS_PAID_FOR) as Work;
        InnerReplay::new(self.question, Budget::unlimited().with_work(work))
    }

    pub fn longest_stretch(&self) -> usize {
        let variables = self.question.traces.iter().map(|trace| trace.model.variables.len());
        let steps = MOST_VALUES_IN_A_STRETCH / variables.sum::<usize>().max(1);
        steps.clamp(STRETCH_STEPS.start, STRETCH_STEPS.end)
    }

    /// Gives the outline the entries of the stretch that is to be shown.
    pub fn fill(&self, outline: RunOutline, entry: impl Fn(usize) -> OutlineStep) -> RunOutline {
        let size = self.longest_stretch().min(outline.length);
        let middle = self.step.or(outline.key.as_ref().map(|key| key.step)).unwrap_or(0);
        let first_step = middle.saturating_sub(size / 2).min(outline.length - size);
        RunOutline {
            first_step,
            entries: (first_step..first_step + size).map(entry).collect(),
            ..outline
        }
    }

    /// The outline of a run of which every step is at hand.
    pub fn outline(
        &self,
        steps: &[OutlineStep],
        loop_start: Option<usize>,
        key: Option<KeyMoment>,
    ) -> RunOutline {
        let always_fixed = steps.iter().map(|step| step.fixed.len()).min().unwrap_or(0);
        let path =
            |trace| Path { states: steps.iter().map(|it| it.fixed[trace]).collect(), loop_start };
        let (paths, length) = ((0..always_fixed).map(path).collect(), steps.len());
        let outline = RunOutline { paths, length, loop_start, key, ..RunOutline::default() };
        self.fill(outline, |step| steps[step].clone())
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
