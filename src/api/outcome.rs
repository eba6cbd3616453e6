//! An answer together with its question, which gives names to the witness's parts.

use crate::base::{Budget, Diagnostic};
use crate::engine::{Answer, Event, Failure, Query, Task, Verdict, check};
use crate::logic::Question;
use crate::text::document::{Check, Document};

#[derive(Clone, Debug)]
pub struct Outcome {
    /// `None` if a budget ran out before the models were listed.
    pub question: Option<Question>,
    pub answer: Answer,
    /// By the check's `expect` line.
    pub expected: Option<Verdict>,
    /// In the order in which they were asked, and without their clauses.
    pub queries: Vec<Query>,
}

impl Outcome {
    pub fn of(
        task: &Task,
        written: &Check,
        budget: &Budget,
        observe: &mut dyn FnMut(Event),
    ) -> Result<Self, Failure> {
        let mut queries = Vec::new();
        let answer = check(task, budget, &mut |event| {
            if let Event::Query(query) = event {
                queries.push(Query { goal: query.goal.clone(), named_clauses: None, ..*query });
            }
            observe(event);
        })?;
        let question = task.listed().map(|listed| listed.question.clone());
        Ok(Self { question, answer, expected: written.expected(), queries })
    }

    /// If only a budget kept the document from being compiled, every check is unknown.
    pub fn unbuilt(error: Diagnostic, document: &Document) -> Result<Vec<Self>, Diagnostic> {
        if !error.is_exhaustion {
            return Err(error);
        }
        let unknown = |check: &Check| {
            let answer = Answer::unknown(error.message.clone());
            Self { question: None, answer, expected: check.expected(), queries: Vec::new() }
        };
        Ok(document.checks.iter().map(unknown).collect())
    }
}

/// A failure, at the part of the check that it concerns.
pub fn explain(failure: Failure, check: &Check) -> Diagnostic {
    match failure {
        Failure::BadInput(error) => error,
        Failure::BadProphecy(message) => {
            Diagnostic::error(check.prophecy.as_ref().map_or(check.span, |line| line.span), message)
        }
        Failure::Internal(message) => {
            Diagnostic::error(check.formula_span, format!("internal error: {message}"))
                .with_help("this is a fault in Lockstep, not in the input: please report it")
        }
    }
}
