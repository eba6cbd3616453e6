//! What the page has to say about the document: its faults, and its verdict.

use super::{checking::CheckOutcome, page::PageState};
use crate::{base::Diagnostic, engine::Verdict};

/// Most pressing first.
pub enum PageStatus<'a> {
    Broken(Diagnostic),
    Failed(&'a str),
    NoFormula,
    /// Until the student has predicted the verdict.
    Concealed,
    Checking,
    Stopped,
    Answered(Verdict, &'a str),
}

impl PageState {
    /// Syntax errors, then what the worker found, with spans in the text as it is now.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let (workspace, checking) = (self.workspace(), &self.checking);
        let mut all = workspace.parsed().errors.clone();
        let Some(sent) = &checking.fingerprint else { return all };
        let rejection =
            if let CheckOutcome::Rejected(error) = &checking.outcome { Some(error) } else { None };
        let carry = |span| sent.carry(span, workspace.fingerprint());
        all.extend(
            rejection.into_iter().chain(&checking.warnings).map(|it| it.clone().moved(carry)),
        );
        all
    }

    pub fn status(&self) -> PageStatus<'_> {
        let workspace = self.workspace();
        if self.documents.pending_imports > 0 {
            return PageStatus::Checking;
        }
        if let Some(why) = &self.documents.link_error {
            return PageStatus::Failed(why);
        }
        if let Some(error) = workspace.blocking_error() {
            return PageStatus::Broken(error.clone());
        }
        // The faults of a drawing that is still being made are marked on the drawing.
        let is_drawing =
            workspace.check().is_none() && workspace.models().iter().all(|s| s.drawing.is_some());
        match &self.checking.outcome {
            CheckOutcome::Rejected(_) if !is_drawing => {
                let mut found =
                    self.diagnostics().into_iter().skip(workspace.parsed().errors.len());
                found.next().map_or(PageStatus::Checking, PageStatus::Broken)
            }
            CheckOutcome::Failed(why) => PageStatus::Failed(why),
            _ if workspace.check().is_none() => PageStatus::NoFormula,
            _ if workspace.conceals_verdict() => PageStatus::Concealed,
            CheckOutcome::Answer(verdict, story) => PageStatus::Answered(*verdict, &story.headline),
            CheckOutcome::Stopped => PageStatus::Stopped,
            CheckOutcome::Pending | CheckOutcome::Rejected(_) => PageStatus::Checking,
        }
    }
}
