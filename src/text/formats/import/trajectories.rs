//! HyperQB 2's trajectory quantifiers. One is a clause on stuttering; of several, all but one must be idle.

use crate::base::{Diagnostic, joined};
use crate::logic::{Quantifier, Timing};
use crate::text::document::{Name, Parse, Reference};

/// `E t` or `A t`: a way to stretch the traces.
pub struct Trajectory {
    pub quantifier: Quantifier,
    pub name: Name,
    /// The atoms `x[A][t]` that go by it.
    pub reads: Vec<Reference>,
}

impl Trajectory {
    pub fn timing(&self) -> Timing {
        match self.quantifier {
            Quantifier::Exists => Timing::UpToStuttering,
            Quantifier::Forall => Timing::EveryStuttering,
        }
    }

    fn written(&self) -> String {
        let letter = if self.quantifier == Quantifier::Exists { 'E' } else { 'A' };
        format!("{letter} {} .", self.name.text)
    }
}

/// What several trajectories come to. One that reads only variables that never change cannot matter.
pub fn joint_timing(
    trajectories: &[Trajectory],
    never_changes: impl Fn(&Reference) -> bool,
    warnings: &mut Vec<Diagnostic>,
) -> Parse<Timing> {
    let (idle, live): (Vec<_>, Vec<_>) =
        trajectories.iter().partition(|it| it.reads.iter().all(&never_changes));
    if let [first, .., last] = live[..] {
        let nesting = joined(live.iter().map(|it| it.written()), " ");
        let message = format!("Lockstep cannot decide the nested trajectories `{nesting}`");
        let help = "all but one trajectory may read only variables that never change";
        return Err(Diagnostic::error(first.name.span.to(last.name.span), message).with_help(help));
    }
    for Trajectory { name, .. } in idle {
        let message = format!(
            "the trajectory `{}` is left out, as nothing that it reads ever changes in these models",
            name.text
        );
        warnings.push(Diagnostic::warning(name.span, message));
    }
    Ok(live.first().map_or(Timing::UpToStuttering, |it| it.timing()))
}
