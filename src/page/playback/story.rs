//! A witness as the page shows it. States go by name, and all of it is bounded in size.

use crate::{base::Order, engine::Decider, figure::Figure};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Story {
    /// A few words that stand beside the verdict.
    pub headline: String,
    pub explanation: Explanation,
    /// The same in the paper's terms.
    pub technique: String,
    /// `None` if there is no verdict.
    pub decider: Option<Decider>,
    /// A checker has confirmed the whole verdict.
    pub is_checked: bool,
    /// There is none only because of the engine that was chosen.
    pub needs_another_engine: bool,
    pub relation: Option<Relation>,
    /// The states that the witness does without, each with the trace whose model has it.
    pub unused: Vec<(usize, String)>,
    /// The states and edges that the reason rests on: a trace, where it comes from if that matters, and a state.
    pub landmarks: Vec<(usize, Option<String>, String)>,
    pub prophecy: Option<ShownProphecy>,
    /// The traces that the user could play, if there is a game: "A", "A and B".
    pub losing_side: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Explanation {
    pub paragraphs: Vec<String>,
    /// Alternatives to watch. Empty if no path can show the answer.
    pub runs: Vec<ShownRun>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShownProphecy {
    /// Such as "○○a".
    pub name: String,
    /// `None` if too large to draw.
    pub product: Option<Figure>,
    pub automaton: Option<Figure>,
    /// What happens with the prophecy switched off. `None` if that is too large to work out.
    pub without: Option<Explanation>,
}

pub const MOST_RELATION_LINES: usize = 300;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Relation {
    pub rows: Vec<Heading>,
    pub columns: Vec<Heading>,
    pub cells: Vec<(usize, usize)>,
}

/// A tuple of the outer block for a row, and of the inner block for a column.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heading {
    pub states: Vec<String>,
    pub remark: Option<String>,
    /// The slot of a SAT query that holds these states.
    pub slot: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ShownRun {
    pub label: String,
    pub frames: Vec<Frame>,
    /// The frame that follows the last one.
    pub loop_start: Option<usize>,
    /// For each trace, the frames of its own first lap, which may be shorter than the run's.
    pub laps: Vec<Option<(usize, usize)>>,
    pub parts: Vec<Part>,
    /// The run goes on past its frames.
    pub is_cut_short: bool,
    pub excerpts: Vec<RunExcerpt>,
    /// The frame that matters most.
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
    pub values: Vec<Reading>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub variable: String,
    pub value: String,
    pub changed: bool,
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

/// A game after the user's moves so far.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round {
    pub run: ShownRun,
    pub prompt: String,
    /// The first of the traces that the user moves.
    pub first_trace: usize,
    /// None once the game is over.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// One for each trace that the user moves. Empty for a move that closes a loop.
    pub states: Vec<String>,
    pub label: String,
    pub foretold: Option<Foretold>,
    /// Where the other traces would answer.
    pub reply: Vec<(usize, String)>,
}

impl Heading {
    pub fn name(&self) -> String {
        if self.states.is_empty() {
            "no trace".into()
        } else {
            crate::reason::words::bracketed(&self.states)
        }
    }
}

impl ShownRun {
    /// Where playback opens, paused. If all steps matter alike, it just plays.
    pub fn opening_step(&self) -> Option<usize> {
        self.key_step.filter(|&step| step > 0 || !self.key_lasts)
    }

    /// The frame that is shown after `step` steps.
    pub fn position(&self, step: usize) -> usize {
        let length = self.frames.len();
        match self.loop_start {
            Some(start) if step >= length => start + (step - start) % (length - start),
            _ => step.min(length.saturating_sub(1)),
        }
    }

    pub fn frame(&self, step: usize) -> Option<&Frame> {
        self.frames.get(self.position(step))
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
        parts.sort_unstable();
        parts
    }

    pub fn excerpt(&self, model: &str, step: usize) -> Option<&Figure> {
        let excerpt = self.excerpts.iter().find(|excerpt| excerpt.model == model)?;
        excerpt.figures.get(self.position(step) / excerpt.frames_each)
    }
}
