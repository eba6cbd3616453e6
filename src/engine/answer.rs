//! What a check finds.

use crate::evidence::{Absence, Evidence};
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

#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub verdict: Verdict,
    /// `None` only if the verdict is unknown.
    pub method: Option<Method>,
    /// Why the verdict is unknown.
    pub reason: Option<String>,
    /// It has passed [`crate::evidence::confirm`].
    pub evidence: Evidence,
    /// It was proved that the method has no smaller witness.
    pub minimal: bool,
    /// The prophecy used, as a `prophecy` line would take it.
    pub prophecy: Option<String>,
}

impl Answer {
    pub(super) fn settled(verdict: Verdict, method: Method, evidence: Evidence) -> Self {
        let method = Some(method);
        Self { verdict, method, reason: None, evidence, minimal: false, prophecy: None }
    }

    pub fn unknown(reason: String) -> Self {
        let (verdict, evidence) = (Verdict::Unknown, Evidence::None(Absence::NoVerdict));
        Self {
            verdict,
            method: None,
            reason: Some(reason),
            evidence,
            minimal: false,
            prophecy: None,
        }
    }
}
