//! How a checker says no.

use crate::base::Exhausted;

/// Why evidence was not accepted.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// It does not prove its verdict, for this reason.
    Flawed(&'static str),
    Exhausted(Exhausted),
}

impl From<Exhausted> for Refusal {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

pub fn require(condition: bool, flaw: &'static str) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(Refusal::Flawed(flaw)) }
}
