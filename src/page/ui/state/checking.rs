//! What is known of the chosen check so far.

use crate::base::{Diagnostic, Progress};
use crate::engine::{Query, Verdict};
use crate::page::playback::{ShownProphecy, Story};
use crate::page::service::{Listing, ModelSummary};
use crate::page::{editor::CheckFingerprint, lesson::ShownSolution};
use gloo_timers::callback::Timeout;
use std::rc::Rc;

#[derive(Clone, Default, PartialEq)]
pub enum CheckOutcome {
    #[default]
    Pending,
    Answer(Verdict, Rc<Story>),
    Rejected(Diagnostic),
    Failed(String),
    Stopped,
}

#[derive(Default)]
pub struct CheckState {
    pub outcome: CheckOutcome,
    /// Still true while an early witness is being made smaller.
    pub is_running: bool,
    pub progress: Option<Progress>,
    pub queries: Vec<Query>,
    pub open_query: Option<OpenQuery>,
    pub models: Vec<ModelSummary>,
    pub warnings: Vec<Diagnostic>,
    /// Of the text that was sent. The spans of the worker's diagnostics refer to that text.
    pub fingerprint: Option<Rc<CheckFingerprint>>,
    /// Runs for a moment after an edit. Meanwhile the last witness stays on show.
    pub freeze: Option<Timeout>,
    /// The last change of the document was typed into its text.
    pub follows_typing: bool,
}

/// The query that the Encoding tab shows in full.
pub struct OpenQuery {
    pub index: usize,
    /// The last listing that has come, and whether it is that of this query.
    pub listing: Option<Rc<Listing>>,
    pub is_current: bool,
    pub trial: Option<Trial>,
}

/// The ladder of a query, without one constraint.
pub struct Trial {
    pub constraint: usize,
    pub outcome: TrialOutcome,
}

pub enum TrialOutcome {
    Pending,
    Solved(Box<ShownSolution>),
    Unsatisfiable,
    Failed(String),
}

impl CheckState {
    pub fn query_on_show(&self) -> Option<&Query> {
        self.queries.get(self.open_query.as_ref()?.index)
    }

    /// The drawings and the text's colours, too, wait for a quick answer, to be painted with it.
    pub fn freezes_drawings(&self) -> bool {
        self.freezes_witness() && self.follows_typing
    }

    pub fn freezes_witness(&self) -> bool {
        self.freeze.is_some()
    }

    pub fn story(&self) -> Option<&Rc<Story>> {
        if let CheckOutcome::Answer(_, story) = &self.outcome { Some(story) } else { None }
    }

    pub fn prophecy(&self) -> Option<&ShownProphecy> {
        self.story()?.prophecy.as_ref()
    }

    pub fn end(&mut self, outcome: CheckOutcome) {
        (self.outcome, self.is_running) = (outcome, false);
        (self.freeze, self.progress) = (None, None);
    }
}
