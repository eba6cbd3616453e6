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

impl Verdict {
    /// As documents and JSON write it.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Violated => "violated",
            Self::Unknown => "unknown",
        }
    }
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

impl Method {
    /// As the paper has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::SimAe => "SIM_AE",
            Self::SimAeProphecy => "SIM_AE with a prophecy",
            Self::SimEa => "SIM_EA",
            Self::Unrolling => "Unrolling",
            Self::Automata => "Automata",
        }
    }
}

/// What had the verdict first. The witness may have come later, and from elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Decider {
    SubsetConstruction,
    CompleteProcedure,
    SimulationGame,
    /// splr, on a query that graph searches have pruned.
    PrunedEncoding,
    /// splr, on a query as the paper prints it.
    PrintedEncoding,
    /// The other techniques, on models whose silent steps are collapsed.
    Collapsing,
    /// On circuits: SAT, on their steps written out.
    BoundedSearch,
    /// On circuits: SAT, which built an invariant clause by clause.
    Induction,
    DecisionDiagrams,
    /// On circuits: a lasso that SAT guessed, and to which decision diagrams found no reply.
    RefutedGuesses,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub verdict: Verdict,
    /// `None` only if the verdict is unknown.
    pub method: Option<Method>,
    /// The same.
    pub decider: Option<Decider>,
    /// Why the verdict is unknown.
    pub reason: Option<String>,
    /// The verdict is unknown only because of the engine that was chosen.
    pub needs_another_engine: bool,
    /// It has passed [`crate::evidence::confirm`].
    pub evidence: Evidence,
    /// A checker has accepted the evidence as a proof of the whole verdict.
    pub is_checked: bool,
    /// It was proved that the method has no smaller witness.
    pub minimal: bool,
    /// The prophecy used, as a `prophecy` line would take it.
    pub prophecy: Option<String>,
}

impl Answer {
    pub(super) fn settled(
        decider: Decider,
        verdict: Verdict,
        method: Method,
        evidence: Evidence,
    ) -> Self {
        Self {
            verdict,
            method: Some(method),
            decider: Some(decider),
            reason: None,
            evidence,
            ..Self::unknown(String::new())
        }
    }

    pub fn unknown(reason: String) -> Self {
        Self {
            verdict: Verdict::Unknown,
            method: None,
            decider: None,
            reason: Some(reason),
            needs_another_engine: false,
            evidence: Evidence::None(Absence::NoVerdict),
            is_checked: false,
            minimal: false,
            prophecy: None,
        }
    }
}
