//! What a check finds, and what it reports on the way.

use crate::{engine::sat::Listing, evidence::Witness};
use serde::{Deserialize, Serialize};

/// Whether the models satisfy the formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// They do.
    Holds,
    /// They do not.
    Violated,
    /// A budget ran out, or the chosen engine does not reach this question.
    Unknown,
}

/// The technique that a witness came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    SimAe,
    SimAeProphecy,
    SimEa,
    Unrolling,
    Automata,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub verdict: Verdict,
    /// `None` only if the verdict is unknown.
    pub method: Option<Method>,
    /// Why the verdict is unknown.
    pub reason: Option<String>,
    /// It has passed its checker. `None` where the answer has no finite witness to show.
    pub witness: Option<Witness>,
    /// It was proved that the method has no smaller witness.
    pub minimal: bool,
    /// The prophecy used, as a `prophecy` line would take it.
    pub prophecy: Option<String>,
}

impl Answer {
    pub(super) fn settled(verdict: Verdict, method: Method, witness: Option<Witness>) -> Self {
        Self {
            verdict,
            method: Some(method),
            reason: None,
            witness,
            minimal: false,
            prophecy: None,
        }
    }

    pub fn unknown(reason: String) -> Self {
        let (verdict, reason) = (Verdict::Unknown, Some(reason));
        Self { verdict, method: None, reason, witness: None, minimal: false, prophecy: None }
    }
}

/// Why a check gave no answer at all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Failure {
    /// The user's prophecy cannot be used. The message says why, such as the trace that it loses.
    BadProphecy(String),
    /// A witness failed its checker, or two techniques disagreed.
    Internal(String),
}

/// Progress is reported through the [`crate::base::budget::Budget`]; everything else comes as an event.
#[derive(Clone, Debug)]
pub enum Event<'a> {
    /// The verdict is settled, and this is the best witness so far. A better one may follow.
    Answer(&'a Answer),
    /// A SAT query was solved.
    Query(&'a Query),
}

/// One call of the SAT solver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Query {
    pub method: Method,
    /// What was asked, such as "at most 8 states of Q".
    pub bound: String,
    pub variables: usize,
    pub clauses: usize,
    /// `None` if the solver was stopped.
    pub satisfiable: Option<bool>,
    pub milliseconds: f64,
    /// Present if [`super::Settings::keep_clauses`] allows a query of this size.
    pub listing: Option<Listing>,
}
