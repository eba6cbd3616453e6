//! A witness as the page shows it. States go by name, and all of it is bounded in size.

use super::run::ShownRun;
use crate::reason::{Valuations, words};
use crate::{base::joined, engine::Decider, figure::Figure, model::kripke::StateId};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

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
    /// It is violated in lockstep, and holds up to stuttering.
    pub fails_only_by_timing: bool,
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
    pub runs: Vec<Rc<ShownRun>>,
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
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Heading {
    pub states: Vec<String>,
    /// Of those states that have only a number.
    pub values: String,
    pub remark: Option<String>,
    /// The slot of a SAT query that holds these states.
    pub slot: Option<String>,
}

impl Heading {
    /// `states` are those of the traces from `first_trace` on.
    pub fn new(valuations: &Valuations, first_trace: usize, states: &[StateId]) -> Self {
        let traces = &valuations.question.traces[first_trace..];
        let numbered = (first_trace..).zip(states).filter(|it| valuations.is_numbered(it.0));
        let values = joined(numbered.map(|(trace, &state)| valuations.few(trace, state)), "; ");
        Self { states: words::state_names(traces, states), values, remark: None, slot: None }
    }

    pub fn name(&self) -> String {
        if self.states.is_empty() { "no trace".into() } else { words::bracketed(&self.states) }
    }
}
