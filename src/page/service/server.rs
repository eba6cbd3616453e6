//! Carries out requests. It remembers the last answer and the NuSMV models, only to save time.

use super::models::{BuiltDocument, ModelCache};
use super::{Interaction, Job, LargeModels, Reply, Request};
use crate::base::limits::PAGE_MEMORY_BYTES;
use crate::base::{Budget, Diagnostic, Severity, Span};
use crate::engine::{
    Answer, Engine, Event, Failure, ListedTask, MOST_STATES_LISTED, SymbolicEngine, Task, Verdict,
    check_with,
};
use crate::logic::Question;
use crate::marking::Marker;
use crate::model::Model;
use crate::page::playback::{Effort, StoryContext, tell, tell_unknown};
use crate::reason::{REASON_WORK, Valuations, vacuity};
use crate::text::document::{ModelBuilder, bind_check, parse};
use std::{rc::Rc, time::Duration};

pub struct Server {
    send: Rc<dyn Fn(Reply)>,
    build_model: ModelBuilder,
    /// Without it, the server asks for another worker where it meets a large model.
    pub(super) large: Option<LargeModels>,
    /// The page sends no such job to a server without it.
    interact: Option<Interaction>,
    models: ModelCache,
    answered: Option<Answered>,
}

type TaskJob<'a> = &'a dyn Fn(&mut Server, &BuiltDocument, Task) -> Result<Reply, Failure>;

struct Answered {
    /// The document, and the number of its check.
    asked: (Rc<str>, usize),
    listed: ListedTask,
    engine: Engine,
    answer: Answer,
}

impl Server {
    pub fn new(
        build_model: ModelBuilder,
        interact: Option<Interaction>,
        large: Option<LargeModels>,
        send: impl Fn(Reply) + 'static,
    ) -> Self {
        Self {
            build_model,
            large,
            interact,
            send: Rc::new(send),
            models: Vec::new(),
            answered: None,
        }
    }

    pub fn serve(&mut self, request: &Request) {
        let (send, time) = (self.send.clone(), Duration::from_secs(request.seconds.into()));
        let budget =
            Budget::new(time, PAGE_MEMORY_BYTES, move |progress| send(Reply::Progress(progress)));
        if request.job == Job::Mark {
            let parsed = parse(&request.text);
            let check = |task: &Task, budget: &Budget| self.check(task, budget, &mut |_| {});
            let marks = Marker::new(&parsed.document, self.build_model, &check, &budget)
                .and_then(|mut it| it.mark(&parsed, &budget));
            (self.send)(Reply::Marks(marks.map_err(|error| error.message)));
            return (self.send)(Reply::Idle);
        }
        match BuiltDocument::new(&request.text, self.build_model, &mut self.models, &budget) {
            Ok(mut built) => {
                if !matches!(request.job, Job::Draw(_)) {
                    built.view_as_check(request.check);
                }
                let is_check = request.job == Job::Check;
                if is_check && built.is_listed() {
                    (self.send)(built.summaries(None, false, &budget));
                }
                let reply = self.reply(request, &mut built, &budget).unwrap_or_else(Some);
                let is_rejected = matches!(reply, Some(Reply::Rejected(_) | Reply::Failed(_)));
                reply.into_iter().for_each(|reply| self.finish(request, reply));
                if is_check && !built.is_listed() {
                    let time = time.saturating_sub(budget.elapsed());
                    let quiet = Budget::new(time, PAGE_MEMORY_BYTES, |_| {});
                    self.list_for_drawing(&built, is_rejected, &quiet);
                }
            }
            Err(error) => self.finish(request, Reply::Rejected(error)),
        }
        (self.send)(Reply::Idle);
    }

    pub(super) fn symbolic_engine(&self) -> SymbolicEngine {
        self.large.map_or(SymbolicEngine::ABSENT, |large| large.engine)
    }

    fn check(
        &self,
        task: &Task,
        budget: &Budget,
        observe: &mut dyn FnMut(Event),
    ) -> Result<Answer, Failure> {
        check_with(self.symbolic_engine(), task, budget, &mut |event| match event {
            Event::NeedsSymbolicEngine => (self.send)(Reply::NeedsSymbolicEngine),
            _ => observe(event),
        })
    }

    pub(super) fn list_unless_large(
        &self,
        model: &Model,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        self.symbolic_engine().list_unless_large(model, MOST_STATES_LISTED, budget)?;
        if model.is_unlisted() && self.large.is_none() {
            (self.send)(Reply::NeedsSymbolicEngine);
        }
        Ok(())
    }

    fn finish(&self, request: &Request, reply: Reply) {
        (self.send)(match reply {
            // A model that outgrows the budget has no fault: more time may do.
            Reply::Rejected(why) if why.is_exhaustion && request.job == Job::Check => {
                let story = tell_unknown(&Answer::unknown(why.message)).into();
                Reply::Answer { verdict: Verdict::Unknown, story, is_final: true }
            }
            _ => reply,
        });
    }

    /// The page draws every model, so those that no technique asked for are listed after the verdict.
    /// Their faults are no fault of the check, so they are only warnings.
    fn list_for_drawing(&self, built: &BuiltDocument, is_rejected: bool, budget: &Budget) {
        let faults = Vec::from_iter(
            built.models.iter().filter_map(|model| self.list_unless_large(model, budget).err()),
        );
        (self.send)(built.summaries(self.large, false, budget));
        if !is_rejected {
            let faults = faults.into_iter().filter(|fault| !fault.is_exhaustion);
            let faults = faults.map(|fault| Diagnostic { severity: Severity::Warning, ..fault });
            (self.send)(Reply::Warnings(built.all_warnings().into_iter().chain(faults).collect()));
        }
        if built.models.iter().any(|model| model.is_unlisted()) {
            (self.send)(built.summaries(self.large, true, budget));
        }
    }

    fn reply(
        &mut self,
        request: &Request,
        built: &mut BuiltDocument,
        budget: &Budget,
    ) -> Result<Option<Reply>, Reply> {
        if let Some(interact) = self.interact.filter(|_| request.job.is_interactive()) {
            return interact(self, request, built, budget);
        }
        self.with_task(request, built, budget, &|server, built, task| {
            let Job::Stretch(step) = request.job else {
                return server.check_and_report(request, built, &task, budget);
            };
            let (question, answer) = server.answer(request, &task, budget)?;
            let tell = |context: &StoryContext| tell(context, answer).into();
            let story = in_context(built, question, Effort::Story, Some(step), tell);
            Ok(Reply::Answer { verdict: answer.verdict, story, is_final: true })
        })
    }

    /// Does a job on the request's check, if there is one.
    pub(super) fn with_task(
        &mut self,
        request: &Request,
        built: &mut BuiltDocument,
        budget: &Budget,
        job: TaskJob,
    ) -> Result<Option<Reply>, Reply> {
        let BuiltDocument { document, models, warnings } = built;
        let Some(written) = document.checks.get(request.check).filter(|it| it.formula.is_some())
        else {
            // With no check, the models are all that there is to find fault with.
            models
                .iter()
                .try_for_each(|model| self.list_unless_large(model, budget))
                .map_err(Reply::Rejected)?;
            (self.send)(built.summaries(self.large, false, budget));
            return Ok(None);
        };
        let prophecy_line = written.prophecy.as_ref().map_or(written.span, |line| line.span);
        let task =
            bind_check(document, written, models, budget, warnings).map_err(Reply::Rejected)?;
        job(self, built, task).map(Some).map_err(|failure| report(failure, prophecy_line))
    }

    /// Checks, and reports the listed models, queries and early answers as they come.
    fn check_and_report(
        &mut self,
        request: &Request,
        built: &BuiltDocument,
        task: &Task,
        budget: &Budget,
    ) -> Result<Reply, Failure> {
        self.answered = None;
        let told = |answer: &Answer, effort| {
            let story = match task.listed() {
                Some(listed) => in_context(built, &listed.question, effort, None, |context| {
                    tell(context, answer)
                }),
                None => tell_unknown(answer),
            };
            let is_final = effort != Effort::Sketch;
            Reply::Answer { verdict: answer.verdict, story: story.into(), is_final }
        };
        let was_listed = built.is_listed();
        let answer = self.check(task, budget, &mut |event| match event {
            Event::Listed => {
                if !was_listed {
                    (self.send)(built.summaries(self.large, false, budget));
                }
                (self.send)(Reply::Warnings(built.all_warnings()));
            }
            Event::Answer(answer) => (self.send)(told(answer, Effort::Sketch)),
            Event::NeedsSymbolicEngine => {}
            Event::Query(query) => (self.send)(Reply::Query(query.clone().into())),
        })?;
        if let Some(listed) = task.listed().filter(|_| answer.verdict == Verdict::Holds) {
            let (mut warnings, empty) =
                (built.all_warnings(), vacuity(&listed.question, REASON_WORK));
            // A proposition that its model lacks has a warning already.
            let is_new = |it: &Diagnostic| warnings.iter().all(|known| known.span != it.span);
            let news = Vec::from_iter(empty.into_iter().filter(is_new));
            if !news.is_empty() {
                warnings.extend(news);
                (self.send)(Reply::Warnings(warnings));
            }
        }
        let reply = told(&answer, Effort::Story);
        self.remember(request, task, answer);
        Ok(reply)
    }

    fn remember(&mut self, request: &Request, task: &Task, answer: Answer) {
        let (asked, engine) = ((request.text.clone(), request.check), task.settings.engine);
        self.answered =
            task.listed().map(|listed| Answered { asked, listed: listed.clone(), engine, answer });
    }

    /// The answer that was given last, or else the same one found again.
    pub(super) fn answer(
        &mut self,
        request: &Request,
        task: &Task,
        budget: &Budget,
    ) -> Result<(&Question, &Answer), Failure> {
        // Models that were listed then are still at hand, and cost nothing to compare.
        let is_listed = task.question.traces.iter().all(|trace| trace.model.listed().is_some());
        let is_same = |known: &Answered| {
            known.asked == (request.text.clone(), request.check)
                || is_listed
                    && known.engine == task.settings.engine
                    && task.list(budget) == Ok(&known.listed)
        };
        if !self.answered.as_ref().is_some_and(is_same) {
            let answer = self.check(task, budget, &mut |_| {})?;
            let why = answer.reason.clone().unwrap_or_default();
            self.remember(request, task, answer);
            self.answered
                .as_ref()
                .ok_or_else(|| Failure::BadInput(Diagnostic::exhausted(Span::default(), why)))?;
        }
        let Answered { listed, answer, .. } =
            self.answered.as_ref().expect("it has just been found");
        Ok((&listed.question, answer))
    }
}

pub(super) fn in_context<T>(
    built: &BuiltDocument,
    question: &Question,
    effort: Effort,
    step: Option<usize>,
    work: impl FnOnce(&StoryContext) -> T,
) -> T {
    let is_drawn =
        question.traces.iter().map(|trace| built.is_drawn_whole(&trace.model_name, &trace.model));
    let (is_drawn, valuations) = (&Vec::from_iter(is_drawn), &Valuations::new(question));
    work(&StoryContext { question, is_drawn, effort, step, valuations })
}

fn report(failure: Failure, prophecy_line: Span) -> Reply {
    match failure {
        Failure::BadInput(error) => Reply::Rejected(error),
        Failure::BadProphecy(why) => Reply::Rejected(Diagnostic::error(prophecy_line, why)),
        Failure::Internal(why) => {
            Reply::Failed(format!("Internal error, so there is no verdict: {why}"))
        }
    }
}
