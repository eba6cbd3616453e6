//! The messages between page and worker.

use super::packed;
use crate::base::{Diagnostic, Progress};
use crate::engine::{Query, Verdict};
use crate::figure::Figure;
use crate::marking::CheckMark;
use crate::page::editor::Vocabulary;
use crate::page::lesson::{ClauseSample, ShownSolution};
use crate::page::playback::{Play, Round, Story};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Each request stands alone, so a worker can be replaced at any moment.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub text: Rc<str>,
    pub check: usize,
    pub seconds: u32,
    pub job: Job,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    Check,
    /// The check's answer again, with its long runs shown around this step.
    Stretch(usize),
    /// A game or a walk, and the step to show if its run is long.
    Play(#[serde(with = "packed")] Play, Option<usize>),
    /// About this query of the check.
    Inspect(Query, Inspection),
    /// The document as a submission to itself.
    Mark,
    /// The text of a drawn model that equals this NuSMV one.
    Draw(usize),
}

impl Job {
    /// Whether only a click starts it.
    pub fn is_interactive(&self) -> bool {
        matches!(self, Self::Play(..) | Self::Inspect(..) | Self::Draw(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Inspection {
    Listing,
    Dimacs,
    /// Its ladder again, without the constraint at this place in its listing.
    Without(usize),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    /// The worker has started, or has finished a request.
    Idle,
    Progress(Progress),
    Models(#[serde(with = "packed")] Vec<ModelSummary>),
    Warnings(#[serde(with = "packed")] Vec<Diagnostic>),
    /// The document has this error, so nothing was checked.
    Rejected(#[serde(with = "packed")] Diagnostic),
    Query(Box<Query>),
    /// Unless `is_final`, a smaller witness may follow.
    Answer {
        verdict: Verdict,
        #[serde(with = "packed")]
        story: Box<Story>,
        is_final: bool,
    },
    Round(#[serde(with = "packed")] Box<Round>),
    Listing(#[serde(with = "packed")] Box<Listing>),
    Dimacs(String),
    /// Or why the exercise cannot be marked.
    Marks(#[serde(with = "packed")] Result<Vec<CheckMark>, String>),
    /// `None` if no rung is satisfiable, even without the constraint.
    Trial(#[serde(with = "packed")] Option<Box<ShownSolution>>),
    Drawn {
        model: usize,
        text: String,
    },
    /// The job could not be done, for this reason.
    Failed(String),
    /// The request must go to a worker that has the symbolic engine.
    NeedsSymbolicEngine,
    /// The worker is dead.
    Crashed(String),
}

/// What the page needs of a model that it does not draw from the text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelSummary {
    pub name: String,
    /// In words: "12 states".
    pub states: String,
    /// The same, unless it is too large to list.
    pub edges: Option<String>,
    /// The whole model if `is_whole`, and else its beginning.
    pub figure: Figure,
    pub is_whole: bool,
    pub vocabulary: Vocabulary,
}

/// A SAT query for reading.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub constraints: Vec<ClauseSample>,
    /// Of a satisfiable query of `engine paper`.
    pub solution: Option<ShownSolution>,
}
