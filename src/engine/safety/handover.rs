//! Lets one technique leave its tables to the next, which would otherwise build the same again.

use super::SafetyProblem;
use crate::engine::{run::Run, stop::Stop};
use std::{cell::Cell, rc::Rc};

#[derive(Clone, Default)]
pub struct ProblemHandover<'a>(Rc<Cell<Option<SafetyProblem<'a>>>>);

impl<'a> ProblemHandover<'a> {
    pub fn leave(&self, problem: SafetyProblem<'a>) {
        self.0.set(Some(problem));
    }

    /// The problem that was left, or else a new one.
    pub fn take(&self, run: &Run<'a>) -> Result<SafetyProblem<'a>, Stop> {
        self.0.take().map_or_else(|| SafetyProblem::new(run.question()?, run.budget), Ok)
    }
}
