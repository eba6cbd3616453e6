//! Keeps the verdict in step with the document: an old one never stands beside a new model.

use crate::page::service::{Job, Request};
use crate::page::{playback::TraceInfo, ui::state::*};

const SECONDS: u32 = 60;
const FREEZE_MILLISECONDS: u32 = 40;

impl PageState {
    pub fn check_if_changed(&mut self) {
        let workspace = &self.documents.current.workspace;
        self.traces = TraceInfo::of_check(workspace.document(), workspace.check());
        if workspace.is_stale()
            || self.checking.fingerprint.as_ref() != Some(workspace.fingerprint())
        {
            self.check(SECONDS);
        }
    }

    pub fn check(&mut self, seconds: u32) {
        // Further edits do not prolong the freeze, and a new document never has one.
        let had_witness = self.checking.fingerprint.is_some() && self.checking.story().is_some();
        let freeze = self.checking.freeze.take().or_else(|| {
            had_witness.then(|| self.send_after(FREEZE_MILLISECONDS, CheckMsg::Unfreeze))
        });
        let workspace = &self.documents.current.workspace;
        let is_running = workspace.blocking_error().is_none() && workspace.check().is_some();
        self.checking = CheckState {
            is_running,
            models: std::mem::take(&mut self.checking.models),
            fingerprint: (!workspace.is_stale()).then(|| workspace.fingerprint().clone()),
            freeze: freeze.filter(|_| is_running),
            ..CheckState::default()
        };
        self.client.cancel();
        self.playback.rewind();
        if self.checking.fingerprint.is_some() {
            self.submit(Job::Check, seconds);
        }
    }

    /// Runs after the check, and is dropped if the document changes first.
    pub fn ask_worker(&mut self, job: Job) {
        self.submit(job, SECONDS);
    }

    fn submit(&mut self, job: Job, seconds: u32) {
        let (text, check) = (self.workspace().text().clone(), self.workspace().check_index());
        self.client.submit(Request { text, check, seconds, job });
    }
}
