//! Marks a submission to an exercise. Only what the exercise lets a student change is taken from the
//! submission: some models, the formula, or the predictions. All else is the exercise's own.

#[cfg(test)]
mod tests;

use crate::base::{Budget, Diagnostic, Span};
use crate::engine::{Answer, Failure, Task, Verdict};
use crate::model::Model;
use crate::text::document::{
    Check, Document, Editable, Exercise, ModelBuilder, Name, Parse, Parsed, WrittenModel,
    bind_check, ensure_bound,
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// How a submission fares on one check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CheckMark {
    /// Its place among the exercise's checks.
    pub check: usize,
    /// What the exercise expects, or what the student predicts. `None` if a prediction is missing.
    pub wanted: Option<Verdict>,
    /// Or why there is no verdict.
    pub found: Result<Verdict, String>,
}

impl CheckMark {
    pub fn is_met(&self) -> bool {
        self.wanted.is_some_and(|wanted| self.found == Ok(wanted))
    }

    /// Without a capital or a full stop.
    pub fn describe(&self, exercise: &Document) -> String {
        let subject = match &exercise.checks[self.check].tried_on {
            Some(model) => format!("on `{}` the formula", model.text),
            None => format!("check {}", self.check + 1),
        };
        let is_prediction =
            exercise.exercise.as_ref().is_some_and(|it| it.editable == Editable::Nothing);
        let found = |verdict| if verdict == Verdict::Holds { "holds" } else { "is violated" };
        match (&self.found, self.wanted) {
            (_, None) => format!("{subject} has no prediction"),
            (Err(why), _) => format!("{subject} has no verdict: {why}"),
            (&Ok(verdict), _) if self.is_met() && is_prediction => {
                format!("{subject} {}, as predicted", found(verdict))
            }
            (&Ok(verdict), _) if self.is_met() => {
                format!("{subject} {}, as it should", found(verdict))
            }
            (&Ok(verdict), _) if is_prediction => {
                format!("{subject} {}, against the prediction", found(verdict))
            }
            (Ok(Verdict::Holds), _) => format!("{subject} holds, but should not"),
            _ => format!("{subject} is violated, but should hold"),
        }
    }
}

pub struct Marker<'a> {
    document: &'a Document,
    exercise: &'a Exercise,
    /// `None` for those that each submission brings.
    models: Vec<Option<Arc<Model>>>,
    /// For predictions: each check's verdict, once it has been found.
    truths: Vec<Option<Verdict>>,
    build_model: ModelBuilder,
    check: &'a dyn Fn(&Task, &Budget) -> Result<Answer, Failure>,
}

impl<'a> Marker<'a> {
    /// An error is a fault of the exercise, and lies in its text.
    pub fn new(
        document: &'a Document,
        build_model: ModelBuilder,
        check: &'a dyn Fn(&Task, &Budget) -> Result<Answer, Failure>,
        budget: &Budget,
    ) -> Parse<Self> {
        let Some(exercise) = &document.exercise else {
            return Err(Diagnostic::error(Span::default(), "this document is no exercise")
                .with_help("add a line such as `exercise \"Mend the leak.\"`, and below it `edit model NAME`"));
        };
        if !document.checks.iter().any(|check| exercise.counts(check)) {
            return Err(Diagnostic::error(exercise.span, "this exercise has nothing to mark")
                .with_help("put `expect holds` or `expect violated` below a check"));
        }
        let mut models = Vec::new();
        for model in &document.models {
            let is_fixed = !exercise.lets_edit(&model.name.text);
            models.push(is_fixed.then(|| build_model(model, budget, &mut Vec::new())).transpose()?);
        }
        // Otherwise a slip in the exercise would be held against every student.
        for check in document.checks.iter().filter(|check| exercise.counts(check)) {
            match exercise.editable {
                Editable::Nothing => {
                    let models = Vec::from_iter(models.iter().flatten().cloned());
                    bind_check(document, check, &models, budget, &mut Vec::new())?;
                }
                Editable::Models(_) => ensure_bound(document, check)?,
                // The formula is the student's.
                Editable::Formula => {
                    ensure_bound(document, &Check { formula: None, ..check.clone() })?
                }
            }
        }
        let truths = vec![None; document.checks.len()];
        Ok(Self { document, exercise, models, truths, build_model, check })
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn checks_that_count(&self) -> usize {
        self.document.checks.iter().filter(|check| self.exercise.counts(check)).count()
    }

    /// One mark for each check that counts. An error lies in the submission's text.
    pub fn mark(&mut self, submission: &Parsed, budget: &Budget) -> Parse<Vec<CheckMark>> {
        let mut models = Vec::new();
        for (written, fixed) in self.document.models.iter().zip(&self.models) {
            models.push(fixed.clone().map_or_else(
                || {
                    (self.build_model)(
                        their_model(submission, &written.name)?,
                        budget,
                        &mut Vec::new(),
                    )
                },
                Ok,
            )?);
        }
        let mut marks = Vec::new();
        for (index, own) in self.document.checks.iter().enumerate() {
            let (wanted, found) = match (&self.exercise.editable, &own.expect) {
                (Editable::Nothing, _) => {
                    let theirs = submission.document.checks.get(index);
                    let wanted = theirs.and_then(|check| Some(check.prediction.as_ref()?.value));
                    let found = match (wanted, self.truths[index]) {
                        // The page must not learn a verdict that it hides.
                        (None, _) => Err(String::new()),
                        (_, Some(truth)) => Ok(truth),
                        _ => self.verdict(own, &models, budget),
                    };
                    self.truths[index] = self.truths[index].or(found.clone().ok());
                    (wanted, found)
                }
                (_, None) => continue,
                (Editable::Models(_), Some(expect)) => {
                    (Some(expect.value), self.verdict(own, &models, budget))
                }
                (Editable::Formula, Some(expect)) => {
                    let theirs =
                        submission.document.checks.first().and_then(|it| it.formula.clone());
                    let formula = Some(theirs.ok_or_else(|| lacking(submission, "formula"))?);
                    (
                        Some(expect.value),
                        self.verdict(&Check { formula, ..own.clone() }, &models, budget),
                    )
                }
            };
            marks.push(CheckMark { check: index, wanted, found });
        }
        Ok(marks)
    }

    fn verdict(
        &self,
        written: &Check,
        models: &[Arc<Model>],
        budget: &Budget,
    ) -> Result<Verdict, String> {
        let bound = bind_check(self.document, written, models, budget, &mut Vec::new());
        let mut task = bound.map_err(|error| error.message)?;
        (task.settings.minimize, task.settings.prove) = (false, false);
        let answer = (self.check)(&task, budget).map_err(Failure::into_message)?;
        match answer.verdict {
            Verdict::Unknown => Err(answer.reason.unwrap_or_default()),
            verdict => Ok(verdict),
        }
    }
}

fn their_model<'a>(submission: &'a Parsed, name: &Name) -> Parse<&'a WrittenModel> {
    let index = submission.document.model_index(&name.text);
    let index =
        index.ok_or_else(|| lacking(submission, &format!("model named `{}`", name.text)))?;
    Ok(&submission.document.models[index])
}

/// What has a syntax error is not read, so that is the likelier cause.
fn lacking(submission: &Parsed, what: &str) -> Diagnostic {
    let missing = || Diagnostic::error(Span::default(), format!("the submission has no {what}"));
    submission.errors.first().cloned().unwrap_or_else(missing)
}
