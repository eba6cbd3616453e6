//! The SAT queries for `∀*∃*`: a simulation if the formula holds, and an unrolling if it does not.

use super::{
    Answer, Method, Verdict,
    bounds::{bisect, states},
    prophecies::{self, Lookahead},
    run::{Run, Stop},
};
use crate::{
    base::budget::Budget,
    engine::{
        encoding::{Layers, Unrolling},
        safety::Sides,
    },
    evidence::Witness,
    model::kripke::Path,
};

/// Unrolling goes at least this deep before it gives up.
const LEAST_DEPTH_BOUND: usize = 64;
/// The length of the first unrolling.
const SHALLOW: usize = 4;

/// Tries all the encodings that could give a verdict which is still possible.
pub fn by_sat(run: &mut Run, sides: &mut Sides, budget: &Budget) -> Result<(), Stop> {
    if let Some(Answer { witness: Some(Witness::Counterexample(known)), minimal, .. }) = run.best()
    {
        let (length, minimal) = (known[0].states.len(), *minimal);
        let mut layers = Layers::guided_by(known.clone());
        let found = counterexample(run, sides, &mut layers, length, budget)?;
        return run.report(Answer { minimal, ..found.ok_or_else(Stop::disagreement)? });
    }
    let (mut layers, mut ruled_out) = (Layers::default(), 0);
    let mut deepest = LEAST_DEPTH_BOUND.max(2 * run.state_count());
    let may_hold = run.may_be(Verdict::Holds) && !sides.exists_has_fairness();
    let may_fail = run.may_be(Verdict::Violated);
    if may_hold {
        let mut simulations = prophecies::as_given(run, sides, budget)?;
        if simulations.report(run, sides, budget)? {
            return Ok(());
        }
        deepest = deepest.max(2 * simulations.game.pair_count() + 2);
    }
    // Either search can grow exponentially, so each goes one round deeper in turn.
    let mut lookahead = may_hold.then(|| Lookahead::new(run, budget)).flatten();
    let mut unrolls = may_fail;
    while unrolls || lookahead.is_some() {
        if unrolls {
            let length = (2 * ruled_out).clamp(SHALLOW, deepest);
            if unroll(run, sides, &mut layers, ruled_out, length, budget)? {
                return Ok(());
            }
            (ruled_out, unrolls) = (length, length < deepest);
        }
        if let Some(search) = lookahead {
            lookahead = search.deepen(run, sides)?;
            if run.best().is_some_and(|best| best.prophecy.is_some()) {
                return Ok(());
            }
        }
    }
    let simulation = if sides.exists_has_fairness() {
        "a simulation cannot keep the ∃ traces fair"
    } else {
        "no simulation was found"
    };
    Err(Stop::OutOfReach(format!(
        "{simulation}, and no counterexample has {deepest} states or fewer; \
         engine auto decides every formula"
    )))
}

/// Tries SIM_AE alone, with no search for a prophecy.
pub fn by_simulation(run: &mut Run, sides: &mut Sides, budget: &Budget) -> Result<(), Stop> {
    if !sides.exists_has_fairness() {
        prophecies::as_given(run, sides, budget)?.report(run, sides, budget)?;
    }
    Ok(())
}

/// Reports a counterexample of this length, if there is one, and then ever shorter ones.
fn unroll(
    run: &mut Run,
    sides: &mut Sides,
    layers: &mut Layers,
    ruled_out: usize,
    length: usize,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut report_one_of = |run: &mut Run, length, budget: &Budget| {
        let found = counterexample(run, sides, layers, length, budget)?;
        found.map_or(Ok(false), |answer| run.report(answer).map(|()| true))
    };
    if !report_one_of(run, length, budget)? {
        return Ok(false);
    }
    if let Some(budget) = run.shrinking_budget() {
        bisect(ruled_out, length, |length| report_one_of(run, length, &budget))?;
        if sides.is_prompt() {
            run.report_minimal();
        }
    }
    Ok(true)
}

fn counterexample(
    run: &mut Run,
    sides: &mut Sides,
    layers: &mut Layers,
    length: usize,
    budget: &Budget,
) -> Result<Option<Answer>, Stop> {
    let query = Unrolling::new(sides, layers, length, run.settings.keep_clauses, budget)?;
    let bound = format!("a counterexample of {}", states(length));
    Ok(run.solve(&query.cnf, Method::Unrolling, bound, budget)?.map(|assignment| {
        let paths = sides.outer.product.project(&Path::finite(query.decode(&assignment)));
        Answer::settled(Verdict::Violated, Method::Unrolling, Some(Witness::Counterexample(paths)))
    }))
}
