//! `lockstep check`.

use super::status::{Exit, Status};
use super::terminal::{ProgressMeter, print, refuse};
use super::{arguments::Inputs, input::Input};
use crate::api::outcome::{Outcome, explain};
use crate::api::{Options, json, readable};
use crate::base::{Budget, Diagnostic};
use crate::engine::{Event, Failure, Task, Verdict};
use crate::{model::Model, text::document};
use std::{mem::ManuallyDrop, sync::Arc};

/// Builds a document's models and runs its checks, with progress and errors on the terminal.
pub struct TerminalRunner<'a> {
    input: &'a Input,
    options: &'a Options,
    meter: ProgressMeter,
    /// Compiling the models counts against the first check's time.
    budget: Budget,
    /// The models whose listing has given no warning so far.
    yet_to_warn: Vec<Arc<Model>>,
}

impl<'a> TerminalRunner<'a> {
    pub fn new(input: &'a Input, options: &'a Options) -> Self {
        let meter = ProgressMeter::default();
        Self { input, options, budget: meter.budget(options), meter, yet_to_warn: Vec::new() }
    }

    /// Runs a step that builds models, and prints its warnings.
    pub fn build<T>(
        &mut self,
        step: impl FnOnce(&Budget, &mut Vec<Diagnostic>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let mut warnings = Vec::new();
        let built = step(&self.budget, &mut warnings);
        self.meter.clear();
        warnings.into_iter().for_each(|warning| self.input.report(warning));
        self.print_listing_warnings();
        built
    }

    pub fn tasks(&mut self) -> Result<Vec<Task>, Diagnostic> {
        let document = &self.input.document;
        let (models, mut tasks) =
            self.build(|budget, warnings| document::compile(document, budget, warnings))?;
        tasks.iter_mut().for_each(|task| self.options.overrule(task));
        self.yet_to_warn = models;
        Ok(tasks)
    }

    /// Runs the task of the document's check number `index`.
    pub fn run(
        &mut self,
        index: usize,
        task: &Task,
        observe: &mut dyn FnMut(Event),
    ) -> Exit<Outcome> {
        let budget = self.budget.clone();
        let outcome = Outcome::of(
            task,
            &self.input.document.checks[index],
            &budget,
            &mut |event| match event {
                Event::Listed => self.print_listing_warnings(),
                // A bar would overwrite the verdict, whose line is not finished yet.
                Event::Answer(_) => {
                    self.meter.finish();
                    observe(event)
                }
                _ => observe(event),
            },
        );
        self.print_listing_warnings();
        self.budget = self.meter.budget(self.options);
        outcome.map_err(|failure| {
            let is_internal = matches!(failure, Failure::Internal(_));
            let status = self.input.fail(explain(failure, &self.input.document.checks[index]));
            if is_internal { Status::InternalError } else { status }
        })
    }

    fn print_listing_warnings(&mut self) {
        self.meter.clear();
        for model in self.yet_to_warn.extract_if(.., |model| !model.listing_warnings().is_empty()) {
            model.listing_warnings().iter().for_each(|warning| self.input.report(warning.clone()));
        }
    }
}

pub fn check(
    inputs: &Inputs,
    options: &Options,
    as_json: bool,
    with_evidence: bool,
) -> Exit<Status> {
    // The process ends next, and freeing a large document piece by piece would only delay that.
    let input = ManuallyDrop::new(Input::read(inputs)?);
    let mut runner = TerminalRunner::new(&input, options);
    let mut outcomes = Vec::new();
    let gap = |index| if index == 0 { "" } else { "\n" };
    match runner.tasks() {
        Ok(tasks) => {
            for (index, task) in tasks.iter().enumerate() {
                // The verdict is printed as soon as it is known, since its proof may take longer.
                let mut opening = None;
                let outcome = runner.run(index, task, &mut |event| {
                    if let (Event::Answer(answer), Some(listed), false) =
                        (event, task.listed(), as_json)
                    {
                        opening.get_or_insert_with(|| {
                            print(&format!(
                                "{}{}",
                                gap(index),
                                readable::opening_of(&listed.question, answer.verdict)
                            ))
                        });
                    }
                })?;
                if !as_json {
                    opening.unwrap_or_else(|| print(gap(index)))?;
                    print(&readable::rest_of(&outcome))?;
                }
                outcomes.push(outcome);
            }
        }
        Err(error) => {
            outcomes =
                Outcome::unbuilt(error, &input.document).map_err(|error| input.fail(error))?;
            for (index, outcome) in outcomes.iter().enumerate().filter(|_| !as_json) {
                print(&format!("{}{}", gap(index), readable::outcome(outcome)))?;
            }
        }
    }
    if outcomes.is_empty() {
        return Err(refuse(
            "there is nothing to check: add a `check` line, or give `--formula FILE`",
        ));
    }
    if as_json {
        for (outcome, check) in outcomes.iter().zip(&input.document.checks) {
            let warning = readable::surprise(outcome).zip(check.expect.as_ref());
            warning
                .into_iter()
                .for_each(|(it, line)| input.report(Diagnostic::warning(line.span, it)));
        }
        print(&(json::report(&outcomes, with_evidence) + "\n"))?;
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
