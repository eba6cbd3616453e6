//! A run in terms of state numbers, and what is needed to tell it.

use super::replay::{InnerReplay, InnerTuples};
use crate::base::{Budget, Work};
use crate::{evidence::Tuple, logic::Question, page::playback::story::Foretold};

pub const MOST_FRAMES: usize = 400;

/// One step of a run.
#[derive(Clone, Debug, Default)]
pub struct OutlineStep {
    /// The states of the first few traces.
    pub fixed: Tuple,
    /// All that the traces after the outer block could be doing. If `fixed` covers those too, it
    /// only says whether the body is broken.
    pub reached: Option<InnerTuples>,
    pub caption: String,
    pub foretold: Option<Foretold>,
}

#[derive(Clone, Debug, Default)]
pub struct RunOutline {
    pub label: String,
    pub entries: Vec<OutlineStep>,
    pub loop_start: Option<usize>,
    pub is_cut_short: bool,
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

impl<'a> StoryContext<'a> {
    /// `None` unless the body is a safety formula.
    pub fn replay(&self) -> Option<InnerReplay<'a>> {
        InnerReplay::new(self.question, Budget::unlimited().with_work(self.effort as Work))
    }
}

impl OutlineStep {
    /// At most `most` of the ways that all the traces, or else the fixed ones, could be standing.
    pub fn joint_states(&self, question: &Question, most: usize) -> Vec<Tuple> {
        match &self.reached {
            Some(reached) if self.fixed.len() < question.traces.len() => {
                reached.tuples().take(most).map(|inner| [&self.fixed[..], inner].concat()).collect()
            }
            _ => vec![self.fixed.clone()],
        }
    }
}
