//! One run as the page shows it. Of a very long run the page has one stretch at a time.

use super::values::RunValues;
use crate::{
    base::{Order, with_commas},
    figure::Figure,
};
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ShownRun {
    pub label: String,
    /// The number of its steps, up to where it ends or repeats.
    pub length: usize,
    /// The step of the first frame.
    pub first_step: usize,
    pub frames: Vec<Frame>,
    pub values: RunValues,
    /// The step that follows the last one.
    pub loop_start: Option<usize>,
    /// For each trace, the steps of its own first lap, which may be shorter than the run's.
    pub laps: Vec<Option<(usize, usize)>>,
    pub parts: Vec<Part>,
    /// The run goes on past its last step.
    pub is_cut_short: bool,
    pub excerpts: Vec<RunExcerpt>,
    /// The step that matters most.
    pub key_step: Option<usize>,
    /// It does so as the first of all those from there on.
    pub key_lasts: bool,
}

/// A subformula with a row on the timeline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    /// Its place in the body, counting parents before children.
    pub node: usize,
    /// How many parts it lies within.
    pub depth: usize,
    /// The body asks for it at every step, so where it is false something is wrong.
    pub is_always_due: bool,
    /// It decides the run, at its key step.
    pub is_key: bool,
}

/// The neighbourhood of a run in a model that is too large to draw, a stretch at a time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunExcerpt {
    pub model: String,
    pub frames_each: usize,
    pub figures: Vec<Figure>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    /// One for each trace.
    pub traces: Vec<TraceStates>,
    /// One for each of the run's parts.
    pub truths: Vec<Truth>,
    pub caption: String,
    pub details: Vec<String>,
    pub foretold: Option<Foretold>,
}

/// Where a trace is: on one state, or on any of a set of them. Empty if the witness leaves it open.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TraceStates {
    pub states: Vec<String>,
    /// States at which the body breaks at this step.
    pub failed: Vec<String>,
    /// How many states there are, listed or not.
    pub count: usize,
    pub is_set: bool,
    /// It stays where it was, while the other traces catch up.
    pub waits: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Foretold {
    /// `None` where the prophecy says nothing that the state itself does not.
    pub text: Option<String>,
    pub product_state: String,
    pub automaton_state: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Truth {
    True,
    False,
    /// True for some states of a set, and false for others.
    Mixed,
    /// It hangs on what this run does not show.
    Open,
}

impl TraceStates {
    /// The state, a few states, or how many there are.
    pub fn text(&self) -> String {
        const MOST_NAMED: usize = 3;
        const MOST_LETTERS: usize = 14;
        let names = self.states[..self.states.len().min(MOST_NAMED)].join(",\u{2009}");
        match self.count {
            0 => "none".into(),
            count if count == 1 || count <= MOST_NAMED && names.chars().count() <= MOST_LETTERS => {
                names
            }
            count => format!("{} states", with_commas(count)),
        }
    }
}

impl Truth {
    pub fn sign(self) -> &'static str {
        match self {
            Self::True => "✓",
            Self::False => "✕",
            Self::Mixed => "◐",
            Self::Open => "·",
        }
    }
}

impl ShownRun {
    /// Whether it says nothing of this trace.
    pub fn leaves_open(&self, trace: usize) -> bool {
        !self.frames.is_empty()
            && self.frames.iter().all(|it| it.traces[trace] == TraceStates::default())
    }

    /// "steps 2–5 repeat for ever".
    pub fn repetition(&self) -> Option<String> {
        Some(match (self.loop_start?, self.length - 1) {
            (first, last) if first == last => format!("step {first} repeats for ever"),
            (first, last) => format!("steps {first}–{last} repeat for ever"),
        })
    }

    /// Where playback opens, paused. If all steps matter alike, it just plays.
    pub fn opening_step(&self) -> Option<usize> {
        self.key_step.filter(|&step| step > 0 || !self.key_lasts)
    }

    /// The step that is shown after `step` steps.
    pub fn position(&self, step: usize) -> usize {
        match self.loop_start {
            Some(start) if step >= self.length => start + (step - start) % (self.length - start),
            _ => step.min(self.length.saturating_sub(1)),
        }
    }

    /// The steps that have frames.
    pub fn stretch(&self) -> Range<usize> {
        self.first_step..self.first_step + self.frames.len()
    }

    /// The index of the frame for this step, if it lies in the stretch.
    pub fn column(&self, step: usize) -> Option<usize> {
        self.position(step).checked_sub(self.first_step).filter(|&at| at < self.frames.len())
    }

    pub fn frame(&self, step: usize) -> Option<&Frame> {
        self.column(step).map(|column| &self.frames[column])
    }

    /// The indices of `most` parts, in order: the key part, the outermost, and of those the ones that fail somewhere.
    pub fn main_parts(&self, most: usize) -> Vec<usize> {
        let never_fails =
            |part: usize| self.frames.iter().all(|frame| frame.truths[part] == Truth::True);

        let mut parts: Vec<usize> = (0..self.parts.len()).collect();
        parts.order_by_key(|&part| {
            (!self.parts[part].is_key, self.parts[part].depth, never_fails(part))
        });
        parts.truncate(most);
        parts.order_by(Ord::cmp);
        parts
    }

    pub fn excerpt(&self, model: &str, step: usize) -> Option<&Figure> {
        let excerpt = self.excerpts.iter().find(|excerpt| excerpt.model == model)?;
        excerpt.figures.get(self.column(step)? / excerpt.frames_each)
    }
}
