//! The ways in which a technique, or a whole check, ends with no answer.

use crate::base::{Diagnostic, Exhausted};
use crate::evidence::Refusal;

/// Why a check gave no answer at all.
#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// An error that only the states of a model show, such as a value out of its range.
    BadInput(Diagnostic),
    /// The user's prophecy cannot be used. The message says why, such as the trace that it loses.
    BadProphecy(String),
    /// Evidence failed its checker, or two techniques disagreed.
    Internal(String),
}

impl Failure {
    pub fn into_message(self) -> String {
        match self {
            Self::BadInput(error) => error.message,
            Self::BadProphecy(why) | Self::Internal(why) => why,
        }
    }
}

/// Why a technique ended before it had done all it set out to.
#[derive(Debug)]
pub enum Stop {
    Exhausted(Exhausted),
    /// It cannot answer this question, for this reason.
    OutOfReach(String),
    /// The same, where `engine auto` has a technique that can.
    NeedsAnotherEngine(String),
    Failed(Failure),
}

impl From<Exhausted> for Stop {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Self {
        match error.is_exhaustion {
            true => Self::OutOfReach(error.message),
            false => Self::Failed(Failure::BadInput(error)),
        }
    }
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Flawed(flaw) => Self::internal(format!("a witness was refused: {flaw}")),
            Refusal::Exhausted(exhausted) => Self::Exhausted(exhausted),
        }
    }
}

impl Stop {
    pub fn internal(message: impl Into<String>) -> Self {
        Self::Failed(Failure::Internal(message.into()))
    }

    pub fn no_fair_lasso(longest: usize) -> Self {
        Self::NeedsAnotherEngine(format!(
            "no fair lasso has {longest} states or fewer, and unrolling cannot rule out unfair ones"
        ))
    }

    pub fn unfair_simulation() -> Self {
        Self::NeedsAnotherEngine("a simulation cannot keep the ∃ traces fair".into())
    }

    pub fn into_message(self) -> String {
        match self {
            Self::Exhausted(exhausted) => exhausted.to_string(),
            Self::OutOfReach(why) | Self::NeedsAnotherEngine(why) => why,
            Self::Failed(failure) => failure.into_message(),
        }
    }

    pub fn disagreement() -> Self {
        Self::internal("two techniques disagree")
    }
}
