//! Keeps the verdict in step with the document: an old one never stands beside a new model.

use super::{App, Msg};
use crate::{
    base::{budget::Progress, diagnostic::Diagnostic},
    engine::check::{Query, Verdict},
    page::{
        editor::{Edit, Essence},
        playback::Story,
        service::{Clauses, Job, ModelSummary, Reply, Request},
        ui::client::{Client, Signal},
    },
};
use gloo_timers::callback::Timeout;
use std::rc::Rc;
use yew::html::Scope;

const SECONDS: u32 = 60;
const MORE_SECONDS: u32 = 3600;
const BEGINNING_MILLISECONDS: u32 = 40;

#[derive(Clone)]
pub enum CheckMsg {
    Worker(Signal),
    BeginningOver,
    Stop,
    /// With a far longer time budget.
    Again,
    ToggleQuery(usize),
    /// Turns this NuSMV model into a drawn one.
    Draw(usize),
}

#[derive(Clone, Default, PartialEq)]
pub enum Outcome {
    #[default]
    Pending,
    Answer(Verdict, Rc<Story>),
    Rejected(Diagnostic),
    Failed(String),
    Stopped,
}

pub struct Checking {
    pub outcome: Outcome,
    /// Still true while an early witness is being made smaller.
    pub is_running: bool,
    pub progress: Option<Progress>,
    pub queries: Vec<Query>,
    /// The query whose clauses are on show, and those clauses once they have come.
    pub opened_query: Option<(usize, Option<Rc<Clauses>>)>,
    pub models: Vec<ModelSummary>,
    warnings: Vec<Diagnostic>,
    /// Of the text that was sent. The spans of the worker's diagnostics refer to that text.
    essence: Option<Rc<Essence>>,
    beginning: Option<Timeout>,
    /// The last change of the document was typed into its text.
    pub follows_typing: bool,
    client: Client,
}

impl Checking {
    pub fn new(link: &Scope<App>) -> Self {
        Self {
            outcome: Outcome::Pending,
            is_running: false,
            progress: None,
            queries: Vec::new(),
            opened_query: None,
            models: Vec::new(),
            warnings: Vec::new(),
            essence: None,
            beginning: None,
            follows_typing: false,
            client: Client::new(link.callback(|signal| Msg::Check(CheckMsg::Worker(signal)))),
        }
    }

    pub fn forget(&mut self) {
        (self.essence, self.beginning) = (None, None);
        self.models.clear();
    }

    /// The drawings and the text's colours, too, wait for a quick answer, to be painted with it.
    pub fn holds_typing(&self) -> bool {
        self.is_just_begun() && self.follows_typing
    }

    pub fn is_just_begun(&self) -> bool {
        self.beginning.is_some()
    }

    pub fn story(&self) -> Option<&Rc<Story>> {
        if let Outcome::Answer(_, story) = &self.outcome { Some(story) } else { None }
    }

    fn end(&mut self, outcome: Outcome) {
        (self.outcome, self.is_running, self.beginning, self.progress) =
            (outcome, false, None, None);
    }
}

impl App {
    pub(super) fn check_if_changed(&mut self) {
        let workspace = self.workspace();
        if workspace.is_stale() || self.checking.essence.as_ref() != Some(workspace.essence()) {
            self.check(SECONDS);
        }
    }

    fn check(&mut self, seconds: u32) {
        let workspace = &self.documents.current.workspace;
        let over = self.sends(CheckMsg::BeginningOver);
        let checking = &mut self.checking;
        // Further edits do not prolong it, and a new document never has one.
        let had_witness = checking.essence.is_some() && checking.story().is_some();
        let fresh = || Timeout::new(BEGINNING_MILLISECONDS, move || over.emit(()));
        let beginning = checking.beginning.take().or_else(|| had_witness.then(fresh));
        checking.client.cancel();
        checking.end(Outcome::Pending);
        checking.queries.clear();
        checking.warnings.clear();
        checking.opened_query = None;
        checking.essence = (!workspace.is_stale()).then(|| workspace.essence().clone());
        checking.is_running = workspace.blocking_error().is_none() && workspace.check().is_some();
        checking.beginning = beginning.filter(|_| checking.is_running);
        self.watching.rewind();
        if self.checking.essence.is_some() {
            self.submit(Job::Check, seconds);
        }
    }

    /// Runs after the check, and is dropped if the document changes first.
    pub(super) fn ask_worker(&mut self, job: Job) {
        self.submit(job, SECONDS);
    }

    fn submit(&mut self, job: Job, seconds: u32) {
        let workspace = self.workspace();
        let request = Request {
            text: workspace.text().clone(),
            check: workspace.check_index(),
            seconds,
            job,
        };
        self.checking.client.submit(request);
    }

    /// Syntax errors, then what the worker found, with spans in the text as it is now.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let (workspace, checking) = (self.workspace(), &self.checking);
        let mut all = workspace.parsed().errors.clone();
        let Some(sent) = &checking.essence else { return all };
        let rejection =
            if let Outcome::Rejected(error) = &checking.outcome { Some(error) } else { None };
        all.extend(rejection.into_iter().chain(&checking.warnings).map(|found| Diagnostic {
            span: sent.carry(found.span, workspace.essence()),
            ..found.clone()
        }));
        all
    }

    /// Whether the page must be redrawn.
    pub(super) fn on_check(&mut self, message: CheckMsg) -> bool {
        let checking = &mut self.checking;
        match message {
            CheckMsg::Worker(signal) => {
                return checking
                    .client
                    .receive(signal)
                    .is_some_and(|(job, reply)| self.on_reply(job, reply));
            }
            CheckMsg::BeginningOver => checking.beginning = None,
            CheckMsg::Stop => {
                checking.client.cancel();
                let best = checking.outcome.clone();
                checking.end(if best == Outcome::Pending { Outcome::Stopped } else { best });
            }
            CheckMsg::Again => self.check(MORE_SECONDS),
            CheckMsg::ToggleQuery(index) => {
                let was_open = checking.opened_query.take().is_some_and(|(open, _)| open == index);
                if let Some(query) = checking.queries.get(index).filter(|_| !was_open).cloned() {
                    checking.opened_query = Some((index, None));
                    self.ask_worker(Job::List(query));
                }
            }
            CheckMsg::Draw(model) => self.ask_worker(Job::Draw(model)),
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
                checking.queries.push(query);
                return checking.progress.is_some();
            }
            (_, Reply::Answer { verdict, story, is_final: false }) => {
                (checking.outcome, checking.beginning) =
                    (Outcome::Answer(verdict, story.into()), None);
                self.on_new_story();
            }
            (_, Reply::Answer { verdict, story, is_final: true }) => {
                checking.end(Outcome::Answer(verdict, story.into()));
                self.on_new_story();
            }
            (Job::Check, Reply::Rejected(error)) => checking.end(Outcome::Rejected(error)),
            (Job::Check, Reply::Failed(why)) => checking.end(Outcome::Failed(why)),
            (Job::Check, Reply::Crashed(why)) => checking.end(Outcome::Failed(crash_report(&why))),
            (Job::Play(moves), Reply::Round(round)) => self.on_round(&moves, *round),
            (Job::List(query), Reply::Clauses(clauses)) => {
                let opened =
                    checking.opened_query.as_mut().filter(|(at, _)| checking.queries[*at] == query);
                opened.into_iter().for_each(|(_, shown)| *shown = Some(Rc::new(clauses.clone())));
            }
            (_, Reply::Files(files)) => {
                files.iter().for_each(|(name, text)| self.download(name, text))
            }
            (_, Reply::Drawn { model, text }) => {
                self.on_document(super::DocumentMsg::Edit(Edit::ReplaceModel(model, text)))
            }
            (job, Reply::Failed(why) | Reply::Rejected(Diagnostic { message: why, .. })) => {
                self.give_up(&job, why)
            }
            (job, Reply::Crashed(why)) => self.give_up(&job, crash_report(&why)),
            _ => return false,
        }
        true
    }

    fn give_up(&mut self, job: &Job, why: String) {
        match job {
            Job::Play(_) => self.watching.game = None,
            Job::List(_) => self.checking.opened_query = None,
            _ => {}
        }
        self.notify(why);
    }
}

fn crash_report(why: &str) -> String {
    format!("The checker crashed, and a new one takes its place ({why}).")
}
