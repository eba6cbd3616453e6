//! The messages between page and worker.

use crate::base::{Diagnostic, Progress};
use crate::engine::{Query, Verdict};
use crate::figure::Figure;
use crate::page::editor::Vocabulary;
use crate::page::playback::{Round, Story};
use crate::text::formats::export::{ExportFormat, ExportedFile};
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
    /// The game after these moves.
    Play(Vec<usize>),
    /// The clauses of this query of the check.
    List(Query),
    Export(ExportFormat),
    /// The text of a drawn model that equals this NuSMV one.
    Draw(usize),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    /// The worker has started, or has finished a request.
    Idle,
    Progress(Progress),
    Models(Vec<ModelSummary>),
    Warnings(Vec<Diagnostic>),
    /// The document has this error, so nothing was checked.
    Rejected(Diagnostic),
    Query(Query),
    /// Unless `is_final`, a smaller witness may follow.
    Answer {
        verdict: Verdict,
        story: Box<Story>,
        is_final: bool,
    },
    Round(Box<Round>),
    Clauses(Clauses),
    Files(Vec<ExportedFile>),
    Drawn {
        model: usize,
        text: String,
    },
    /// The job could not be done, for this reason.
    Failed(String),
    /// The worker is dead.
    Crashed(String),
}

/// What the page needs of a model that it does not draw from the text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelSummary {
    pub name: String,
    pub states: usize,
    pub edges: usize,
    /// The whole model if `is_whole`, and else its beginning.
    pub figure: Figure,
    pub is_whole: bool,
    pub vocabulary: Vocabulary,
}

/// A SAT query for reading, and for downloading.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Clauses {
    pub groups: Vec<ClauseSample>,
    pub dimacs: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClauseSample {
    pub number: String,
    pub meaning: String,
    pub count: usize,
    /// The first few, in readable form.
    pub clauses: Vec<String>,
}
