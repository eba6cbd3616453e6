//! Verdicts on circuits that no listed structure can bear out.

use crate::model::kripke::Path;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct SymbolicEvidence {
    /// For the outer block, where it decides.
    pub paths: Vec<Path>,
    pub argument: SymbolicArgument,
    /// An [`super::EmptinessProof`] for it has passed its check.
    pub is_confirmed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SymbolicArgument {
    /// With no alternation: no traces give the body the other truth.
    NoRun,
    /// The inner traces win by copying.
    Copying(Vec<CopiedVariables>),
    /// The inner traces win step by step, when told this many of the outer traces' steps ahead.
    Game { lookahead: usize },
    /// The inner traces have no reply to the paths.
    NoReply,
    /// The paths were replayed for one lap. Variables that the formula does not depend on take too
    /// long to come round, and are left out.
    PartialLoop,
    /// No path of the ∃ block with this many states suits all that the ∀ block can do.
    NoAttempt(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct CopiedVariables {
    pub inner_trace: usize,
    pub outer_trace: usize,
    /// As the outer trace has them.
    pub names: Vec<Arc<str>>,
}
