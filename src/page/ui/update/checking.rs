//! Keeps the verdict in step with the document: an old one never stands beside a new model. It
//! takes the worker's replies, and the buttons that stop, repeat or inspect a check.

use crate::base::Idx;
use crate::page::editor::{Edit, ModelIndex};
use crate::page::service::{Job, Reply, Request};
use crate::page::{
    playback::{Play, RunCsv, TraceInfo},
    ui::{state::*, worker::client::Client},
};

const SECONDS: u32 = 60;
const SECONDS_ON_RETRY: u32 = 3600;
const FREEZE_MILLISECONDS: u32 = 40;

impl PageState {
    pub fn check_if_changed(&mut self) {
        let workspace = &self.documents.current.workspace;
        let traces = TraceInfo::of_check(workspace.document(), workspace.check());
        let is_changed = workspace.is_stale()
            || self.checking.fingerprint.as_ref() != Some(workspace.fingerprint());
        if let Some(run) =
            self.run().filter(|run| is_changed && run.length > 0 && self.shows_values())
        {
            let (traces, step) = (self.run_traces().to_vec(), self.playback.player.step);
            self.playback.outdated = Some(OutdatedRun { run: run.clone(), traces, step });
        }
        self.traces = traces;
        if is_changed {
            self.check(SECONDS);
        }
    }

    fn check(&mut self, seconds: u32) {
        // Further edits do not prolong the freeze, and a new document never has one.
        let had_witness = self.checking.fingerprint.is_some() && self.checking.story().is_some();
        let freeze = self.checking.freeze.take().or_else(|| {
            had_witness.then(|| self.send_after(FREEZE_MILLISECONDS, CheckMsg::Unfreeze))
        });
        let workspace = &self.documents.current.workspace;
        let is_running = workspace.blocking_error().is_none()
            && workspace.check().is_some()
            && !workspace.conceals_verdict();
        self.checking = CheckState {
            is_running,
            models: std::mem::take(&mut self.checking.models),
            fingerprint: (!workspace.is_stale()).then(|| workspace.fingerprint().clone()),
            freeze: freeze.filter(|_| is_running),
            ..CheckState::default()
        };
        self.client.cancel();
        self.walker.iter_mut().for_each(Client::cancel);
        // A walk outlives an edit, as far as its moves can still be made.
        let walk = self.playback.game.as_ref().filter(|_| self.playback.is_walking());
        let walk = walk.map(|PlayInProgress { play, uncut, .. }| {
            Play::new(play.activity.clone(), uncut.as_ref().unwrap_or(&play.moves).clone())
        });
        self.playback.rewind();
        if self.checking.fingerprint.is_some() {
            let mut request = Request { seconds, ..self.request(Job::Check) };
            if self.workspace().conceals_verdict() {
                // With no such check, the worker only reads the models.
                request.check = self.workspace().document().checks.len();
            }
            self.client.submit(request);
            self.ask_for_marks();
        }
        walk.into_iter().for_each(|play| self.start(play));
    }

    /// Runs after the check, and is dropped if the document changes first.
    pub fn ask_worker(&mut self, job: Job) {
        self.submit(job, SECONDS);
    }

    pub fn submit(&mut self, job: Job, seconds: u32) {
        self.client.submit(Request { seconds, ..self.request(job) });
    }

    pub fn request(&self, job: Job) -> Request {
        let (text, check) = (self.workspace().text().clone(), self.workspace().check_index());
        Request { text, check, seconds: SECONDS, job }
    }

    /// Whether the page must be redrawn.
    pub fn on_check(&mut self, message: CheckMsg) -> bool {
        let checking = &mut self.checking;
        match message {
            CheckMsg::Worker(signal) => {
                let wanted = self.client.receive(signal);
                return wanted.is_some_and(|(job, reply)| self.on_reply(job, reply));
            }
            CheckMsg::Walker(signal) => {
                let wanted = self.walker.as_mut().and_then(|walker| walker.receive(signal));
                return wanted.is_some_and(|(job, reply)| self.on_reply(job, reply));
            }
            CheckMsg::Unfreeze => checking.freeze = None,
            CheckMsg::Stop => {
                self.client.cancel();
                let best = Some(checking.outcome.clone()).filter(|it| *it != CheckOutcome::Pending);
                checking.end(best.unwrap_or(CheckOutcome::Stopped));
                // Stop has also dropped whatever waited for the check.
                self.playback
                    .game
                    .take_if(|game| !game.is_current && !game.play.activity.is_walk());
                self.playback.csv = None;
                self.open_last_rung();
            }
            CheckMsg::Again => self.check(SECONDS_ON_RETRY),
            CheckMsg::Draw(model) => self.ask_worker(Job::Draw(model.index())),
        }
        true
    }

    fn on_reply(&mut self, job: Job, reply: Reply) -> bool {
        let checking = &mut self.checking;
        match (job, reply) {
            (Job::Check, Reply::Progress(progress)) => checking.progress = Some(progress),
            (_, Reply::Models(models)) => {
                return std::mem::replace(&mut checking.models, models) != checking.models;
            }
            (_, Reply::Warnings(warnings)) => {
                checking.warnings = warnings;
                return !checking.warnings.is_empty();
            }
            (_, Reply::Query(query)) => {
                checking.queries.push(*query);
                return checking.progress.is_some() && self.ui.tab == Tab::Encoding;
            }
            (job, Reply::Answer { verdict, story, is_final }) => {
                // A better witness must not be joined to the start of an earlier one.
                if job == Job::Check && self.playback.csv.is_some() && self.playback.game.is_none()
                {
                    self.playback.csv = Some(RunCsv::default());
                }
                let answer = CheckOutcome::Answer(verdict, story.into());
                match is_final {
                    true => checking.end(answer),
                    false => (checking.outcome, checking.freeze) = (answer, None),
                }
                self.on_new_story();
                self.open_last_rung();
            }
            (Job::Check, Reply::Rejected(error)) => checking.end(CheckOutcome::Rejected(error)),
            (Job::Check | Job::Stretch(_), Reply::Failed(why)) => {
                checking.end(CheckOutcome::Failed(why))
            }
            (Job::Play(play, _), Reply::Round(round)) => self.on_round(&play, *round),
            (Job::Play(play, _), Reply::Failed(why)) => self.on_no_round(&play, why),
            (_, Reply::Marks(marks)) => self.on_marks(marks),
            (Job::Mark, Reply::Failed(why)) => self.on_marks(Err(why)),
            (_, Reply::Drawn { model, text }) => {
                self.edit(&Edit::ReplaceModel(ModelIndex::new(model), text))
            }
            (job, Reply::Crashed(why)) => {
                let report = format!("The checker crashed, and a new one takes its place ({why}).");
                return self.on_reply(job, Reply::Failed(report));
            }
            (job, Reply::Rejected(error)) => {
                return self.on_reply(job, Reply::Failed(error.message));
            }
            (Job::Inspect(query, wanted), reply) => self.on_inspection(&query, wanted, reply),
            (_, Reply::Failed(why)) => self.notify(why),
            _ => return false,
        }
        true
    }
}
