//! Picks the techniques for a question, and has every witness checked before it is reported.

mod answer;
mod bounds;
mod exact;
mod exists_forall;
mod forall_exists;
mod prophecies;
mod race;
mod run;
mod settings;
mod simulations;
#[cfg(test)]
pub mod tests;

pub use super::sat::{ClauseGroup, Listing};
pub use answer::{Answer, Event, Failure, Method, Query, Verdict};
pub use settings::{Engine, Prophecy, Settings};

use super::safety::Sides;
use crate::{
    base::budget::Budget,
    evidence::Witness,
    logic::{MOST_TEMPORAL_PARTS, Quantifier, Question, SafetyFormula},
};
use run::{Run, Stop};

/// Answers a question. `observe` hears of the verdict as soon as it is settled, and of each better
/// witness after that.
pub fn check(
    question: &Question,
    settings: &Settings,
    budget: &Budget,
    observe: &mut dyn FnMut(Event),
) -> Result<Answer, Failure> {
    let mut run = Run::new(question, settings, budget, observe);
    let outcome = match (Sides::new(question), settings.engine) {
        (None, Engine::Sat) => Err(Stop::OutOfReach(outside_the_encodings(question))),
        (None, _) => exact::by_automata(&mut run, budget),
        (Some(mut sides), _) => {
            let outcome = check_safety(&mut run, &mut sides);
            // What a search made of an overgrown monitor is no fault of its own.
            sides.monitor.ensure_within(budget).map_err(Stop::from).and(outcome)
        }
    };
    run.conclude(outcome)
}

fn check_safety(run: &mut Run, sides: &mut Sides) -> Result<(), Stop> {
    let engine = run.settings.engine;
    if engine != Engine::Exact {
        prophecies::refuse_if_lossy(run, sides)?;
    }
    let by_sat = match sides.outer_quantifier() {
        Quantifier::Forall => forall_exists::by_sat,
        Quantifier::Exists => exists_forall::by_sat,
    };
    if engine == Engine::Sat {
        return by_sat(run, sides, run.budget);
    }
    let mut subsets = exact::Subsets::default();
    race::settle_verdict(run, sides, &mut subsets)?;
    let budget = run.witness_budget();
    // A violation that the complete procedure found first has a finite witness, unless by fairness.
    if run.may_be(Verdict::Violated)
        && matches!(run.witness(), None | Some(Witness::Lassos(_)))
        && let Err(failure @ Stop::Failed(_)) =
            subsets.resume(run, sides, &budget.share(budget.remaining() / 2))
    {
        return Err(failure);
    }
    drop(subsets);
    if engine == Engine::Auto && run.lacks_sat_witness() {
        by_sat(run, sides, &budget)
    } else {
        Ok(())
    }
}

fn outside_the_encodings(question: &Question) -> String {
    let needs = if question.blocks().count() > 2 {
        "a prefix with at most one alternation".to_owned()
    } else if SafetyFormula::new(&question.body).is_none() {
        "a safety body, with no F or U once negations are pushed inward".to_owned()
    } else {
        format!("a body with at most {MOST_TEMPORAL_PARTS} distinct temporal subformulas")
    };
    format!("the SAT encodings need {needs}; engine auto decides every formula")
}
