//! Hands each kind of evidence to its checker.

use super::{Absence, Checker, Evidence, Refusal, paths::confirm_lassos, refusal::require};
use crate::base::Budget;
use crate::logic::Quantifier::{Exists, Forall};
use crate::logic::{Question, Trace};

/// Checks that the evidence proves that the formula holds, or that it does not.
///
/// What it shares with `confirmed`, earlier evidence for that verdict, is not checked again.
/// Two cases are not [whole](Evidence::is_whole). Lassos that leave a quantifier open are only checked to be
/// traces, and a lack of evidence only to be where no lassos could show the verdict. Of symbolic evidence, only
/// the paths are checked here: the rest is for [`super::EmptinessProof`].
pub fn confirm(
    question: &Question,
    holds: bool,
    evidence: &Evidence,
    confirmed: Option<&Evidence>,
    budget: &Budget,
) -> Result<(), Refusal> {
    let checker = |outer, proves| {
        require(holds == proves, "it proves the opposite verdict")?;
        require(question.outer_quantifier() == outer, "it is for another prefix")?;
        Checker::new(question, budget.clone())
    };
    let is_for_stuttering = matches!(evidence, Evidence::Stuttering(_));
    require(is_for_stuttering == question.stutters(), "it is for another timing")?;
    let winner = if holds { Exists } else { Forall };
    let is_whole_or_wins = |trace: &Trace| !trace.model.is_submodel || trace.quantifier == winner;
    require(
        matches!(evidence, Evidence::Symbolic(_)) || question.traces.iter().all(is_whole_or_wins),
        "it takes a part of a model for the whole",
    )?;
    match evidence {
        _ if Some(evidence) == confirmed => Ok(()),
        Evidence::Simulation(simulation) => checker(Forall, true)?.simulation(simulation),
        Evidence::Invariant(invariant) => checker(Forall, true)?.invariant(invariant),
        Evidence::Counterexample(paths) => checker(Forall, false)?.counterexample(paths),
        Evidence::Plan(plan) => checker(Exists, true)?.plan(plan),
        Evidence::Refutation(refutation) => {
            let mut checker = checker(Exists, false)?;
            checker.best_attempt_lasts(refutation)?;
            match confirmed {
                Some(Evidence::Refutation(earlier)) if earlier.depth == refutation.depth => Ok(()),
                _ => checker.no_attempt_gets_past(refutation.depth),
            }
        }
        Evidence::Lassos(lassos) => confirm_lassos(question, holds, lassos, budget),
        Evidence::Proof(proof) => proof.check(question, holds, budget),
        Evidence::Stuttering(proof) => proof.check(question, holds, budget),
        Evidence::Symbolic(evidence) if evidence.paths.is_empty() => {
            require(question.outer_quantifier() != winner, "this verdict needs paths")
        }
        Evidence::Symbolic(evidence) => confirm_lassos(question, holds, &evidence.paths, budget),
        Evidence::None(absence) => require(
            *absence == Absence::AllTracesRuledOut
                && holds == (question.outer_quantifier() == Forall),
            "this verdict needs evidence",
        ),
    }
}
