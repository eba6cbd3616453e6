//! `lockstep check`.

use super::{
    Run, Status,
    arguments::Inputs,
    input::Input,
    terminal::{Meter, print, refuse},
};
use crate::{
    api::{
        Options, json,
        outcome::{Outcome, explain},
        readable,
    },
    base::{budget::Budget, diagnostic::Diagnostic},
    engine::{Event, Failure, Verdict},
    text::document::{self, Task},
};
use std::mem::ManuallyDrop;

/// Builds a document's models and runs its checks, with progress and errors on the terminal.
pub struct Checker<'a> {
    input: &'a Input,
    options: &'a Options,
    meter: Meter,
    /// Building the models counts against the first check's time.
    budget: Budget,
}

impl<'a> Checker<'a> {
    pub fn new(input: &'a Input, options: &'a Options) -> Self {
        let meter = Meter::default();
        Self { input, options, budget: meter.budget(options), meter }
    }

    /// Runs a step that builds models, and prints its warnings.
    pub fn build<T>(
        &self,
        step: impl FnOnce(&Budget, &mut Vec<Diagnostic>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let mut warnings = Vec::new();
        let built = step(&self.budget, &mut warnings);
        self.meter.clear();
        warnings.into_iter().for_each(|warning| self.input.report(warning));
        built
    }

    pub fn tasks(&self) -> Result<Vec<Task>, Diagnostic> {
        let mut tasks =
            self.build(|budget, warnings| document::tasks(&self.input.document, budget, warnings))?;
        tasks.iter_mut().for_each(|task| self.options.overrule(task));
        Ok(tasks)
    }

    /// Runs the task of the document's check number `index`.
    pub fn run(
        &mut self,
        index: usize,
        task: Task,
        observe: &mut dyn FnMut(Event),
    ) -> Run<Outcome> {
        let outcome = Outcome::of(task, &self.budget, observe);
        self.meter.clear();
        self.budget = self.meter.budget(self.options);
        outcome.map_err(|failure| {
            let is_internal = matches!(failure, Failure::Internal(_));
            let status = self.input.fail(explain(failure, &self.input.document.checks[index]));
            if is_internal { Status::InternalError } else { status }
        })
    }
}

pub fn check(inputs: &Inputs, options: &Options, as_json: bool) -> Run<Status> {
    // The process ends next, and freeing a large document piece by piece would only delay that.
    let input = ManuallyDrop::new(Input::read(inputs)?);
    let mut checker = Checker::new(&input, options);
    let mut outcomes = Vec::new();
    let mut add = |outcome| {
        let gap = if outcomes.is_empty() { "" } else { "\n" };
        let printed =
            if as_json { Ok(()) } else { print(&(gap.to_owned() + &readable::outcome(&outcome))) };
        outcomes.push(outcome);
        printed
    };
    match checker.tasks() {
        Ok(tasks) => {
            for (index, task) in tasks.into_iter().enumerate() {
                add(checker.run(index, task, &mut |_| {})?)?;
            }
        }
        Err(error) => {
            let unknown = Outcome::unbuilt(error, &input.document);
            unknown.map_err(|error| input.fail(error))?.into_iter().try_for_each(add)?;
        }
    }
    if outcomes.is_empty() {
        return Err(refuse(
            "there is nothing to check: add a `check` line, or give `--formula FILE`",
        ));
    }
    if as_json {
        print(&(json::report(&outcomes) + "\n"))?;
    }
    let has = |verdict| outcomes.iter().any(|outcome| outcome.answer.verdict == verdict);
    Ok(if has(Verdict::Violated) {
        Status::Violated
    } else if has(Verdict::Unknown) {
        Status::Unknown
    } else {
        Status::Success
    })
}
