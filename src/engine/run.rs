//! One check in progress: the best answer so far, and the gate that every answer passes.

use super::{Answer, Engine, Failure, ListedTask, Query, Task, Verdict, stop::Stop};
use crate::base::{Budget, Work};
use crate::evidence::{self, Evidence};
use crate::{logic::Question, model::Model};
use std::cell::{Cell, RefCell};

/// Once the verdict is known, the search for a better witness gets this much, and some more for
/// each state and edge of the models.
const WITNESS_WORK: Work = 60_000_000;
const WITNESS_WORK_PER_ITEM: Work = 300;
const WITNESS_BYTES: usize = 32 << 20;
const WITNESS_BYTES_PER_ITEM: usize = 2048;
/// `--no-minimize` divides the fixed parts of those budgets by this.
const UNMINIMIZED_DIVISOR: usize = 4;
/// Making a witness smaller needs every reply of a game, and a query over them all.
const SHRINKING_BYTES: usize = 64 << 20;

const PAST_THE_LIMIT: &str = "a larger model is checked as a circuit, but only in lockstep, with at most \
    one alternation, and with no drawn prophecy";

/// Progress is reported through the [`Budget`]; everything else comes as an event.
#[derive(Clone, Debug)]
pub enum Event<'a> {
    /// A technique has asked for the states of the models, and they have been listed.
    Listed,
    /// The verdict is settled, and this is the best witness so far. A better one may follow.
    Answer(&'a Answer),
    /// A SAT query was solved.
    Query(&'a Query),
    /// The check ends, since this program lacks that engine.
    NeedsSymbolicEngine,
}

pub struct Run<'a> {
    pub task: &'a Task,
    /// That of the whole check.
    pub budget: &'a Budget,
    /// One of its techniques can do without a listing.
    pub has_symbolic_engine: bool,
    observe: RefCell<&'a mut dyn FnMut(Event)>,
    has_listed: Cell<bool>,
    best: Option<Answer>,
}

impl<'a> Run<'a> {
    pub fn new(task: &'a Task, budget: &'a Budget, observe: &'a mut dyn FnMut(Event)) -> Self {
        let (has_symbolic_engine, has_listed, best) = Default::default();
        Self { task, budget, has_symbolic_engine, observe: observe.into(), has_listed, best }
    }

    /// The question, for its prefix and its body. This lists no model.
    pub fn formula(&self) -> &'a Question<Model> {
        &self.task.question
    }

    /// Lists the states of the models, if no technique has asked for them before.
    pub fn listed(&self) -> Result<&'a ListedTask, Stop> {
        let listed = self.task.listed().map_or_else(|| self.task.list(self.budget), Ok);
        let listed = listed.map_err(|error| match error.is_past_limit {
            true if self.has_symbolic_engine => Stop::OutOfReach(error.message),
            true => error.with_help(PAST_THE_LIMIT).into(),
            false => Stop::from(error),
        })?;
        if !self.has_listed.replace(true) {
            self.announce(Event::Listed);
        }
        Ok(listed)
    }

    pub fn question(&self) -> Result<&'a Question, Stop> {
        Ok(&self.listed()?.question)
    }

    pub fn announce(&self, event: Event) {
        self.observe.borrow_mut()(event);
    }

    pub fn best(&self) -> Option<&Answer> {
        self.best.as_ref()
    }

    pub fn evidence(&self) -> Option<&Evidence> {
        self.best.as_ref().map(|best| &best.evidence)
    }

    /// Whether this verdict is still possible.
    pub fn may_be(&self, verdict: Verdict) -> bool {
        self.best.as_ref().is_none_or(|best| best.verdict == verdict)
    }

    /// Has the answer's evidence checked, and makes it the best so far.
    pub fn report(&mut self, answer: Answer) -> Result<(), Stop> {
        self.report_within(answer, self.budget)
    }

    /// Like [`Self::report`], with a smaller budget for the checker.
    pub fn report_within(&mut self, answer: Answer, budget: &Budget) -> Result<(), Stop> {
        if !self.may_be(answer.verdict) {
            return Err(Stop::disagreement());
        }
        let holds = answer.verdict == Verdict::Holds;
        evidence::confirm(self.question()?, holds, &answer.evidence, self.evidence(), budget)?;
        let decider = self.best.as_ref().unwrap_or(&answer).decider;
        let is_checked = answer.evidence.is_whole(self.formula().traces.len());
        self.observe.get_mut()(Event::Answer(self.best.insert(Answer {
            decider,
            is_checked,
            ..answer
        })));
        Ok(())
    }

    /// Records that the best answer's method has no smaller witness.
    pub fn report_minimal(&mut self) {
        if let Some(best) = self.best.as_mut().filter(|best| !best.minimal) {
            best.minimal = true;
            self.observe.get_mut()(Event::Answer(best));
        }
    }

    pub fn witness_budget(&self) -> Result<Budget, Stop> {
        let divisor = if self.task.settings.minimize { 1 } else { UNMINIMIZED_DIVISOR };
        let work = WITNESS_WORK_PER_ITEM * self.question()?.size() as Work;
        Ok(self.room(WITNESS_BYTES / divisor)?.with_work(work + WITNESS_WORK / divisor as Work))
    }

    /// `None` if witnesses are to stay as they are found.
    pub fn shrinking_budget(&self) -> Result<Option<Budget>, Stop> {
        let budget = self.room(SHRINKING_BYTES)?.with_work(WITNESS_WORK);
        Ok(self.task.settings.minimize.then_some(budget))
    }

    fn room(&self, bytes: usize) -> Result<Budget, Stop> {
        let for_items = self.question()?.size().saturating_mul(WITNESS_BYTES_PER_ITEM);
        Ok(self.budget.with_memory(for_items.saturating_add(bytes)))
    }

    /// Where the printed encodings run out, more time seldom helps.
    fn needs_another_engine(&self, stop: &Stop) -> bool {
        let is_printed = self.task.settings.engine == Engine::Paper;
        matches!(stop, Stop::NeedsAnotherEngine(_))
            || is_printed && matches!(stop, Stop::Exhausted(_))
    }

    /// An answer that was reported stands, unless something failed.
    pub fn conclude(mut self, outcome: Result<(), Stop>) -> Result<Answer, Failure> {
        let reason = match (outcome, self.best.take()) {
            (Err(Stop::Failed(failure)), _) => return Err(failure),
            (_, Some(best)) => return Ok(best),
            (Err(stop), None) if self.needs_another_engine(&stop) => {
                let advice = if self.formula().stutters() {
                    "; try engine auto"
                } else {
                    "; engine auto decides every formula"
                };
                let unknown = Answer::unknown(stop.into_message() + advice);
                return Ok(Answer { needs_another_engine: true, ..unknown });
            }
            (Err(stop), None) => stop.into_message(),
            (Ok(()), None) => return Err(Failure::Internal("a search gave no answer".into())),
        };
        Ok(Answer::unknown(reason))
    }
}
