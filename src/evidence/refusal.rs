//! How a checker says no.

use crate::base::Exhausted;

/// Why evidence was not accepted.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// It does not prove its verdict, for this reason.
    Flawed(String),
    Exhausted(Exhausted),
}

impl From<Exhausted> for Refusal {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

impl Refusal {
    /// `place` says where the flaw shows, in the models' names.
    #[cold]
    pub fn at(flaw: &str, place: String) -> Self {
        Self::Flawed(format!("{flaw}: {place}"))
    }
}

pub fn require(condition: bool, flaw: &str) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(Refusal::Flawed(flaw.into())) }
}
