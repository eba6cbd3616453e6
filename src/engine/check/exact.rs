//! The techniques that always reach a verdict, given the time, and use no SAT solver.

use super::{
    Answer, Method, Verdict,
    run::{Run, Stop},
};
use crate::{
    base::budget::Budget,
    engine::{
        automata,
        encoding::plan_along,
        safety::Sides,
        subsets::{AntichainSearch, Attempt, CloudSearch, Matching},
    },
    evidence::{Refutation, Witness, confirm_invariant},
    logic::Quantifier,
};

/// The checker of an antichain knows no joins, so it may take this many times as long as the search
/// was allowed. Past that, another technique has a turn.
const CHECKING_FACTOR: u32 = 3;

pub fn by_automata(run: &mut Run, budget: &Budget) -> Result<(), Stop> {
    let decision = automata::decide(run.question, budget)?;
    let verdict = if decision.holds { Verdict::Holds } else { Verdict::Violated };
    run.report(Answer::settled(verdict, Method::Automata, decision.lassos.map(Witness::Lassos)))
}

/// The subset construction that fits the prefix, as far as it has come on one [`Sides`].
#[derive(Default)]
pub struct Subsets {
    antichains: AntichainSearch,
    clouds: CloudSearch,
}

impl Subsets {
    pub fn resume(
        &mut self,
        run: &mut Run,
        sides: &mut Sides,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let allowed = budget.remaining();
        let unfair = || Stop::OutOfReach("the subset constructions do not track fairness".into());
        let holds = |witness| Answer::settled(Verdict::Holds, Method::Automata, witness);
        let violation = match sides.outer_quantifier() {
            Quantifier::Forall => match self.antichains.resume(sides, budget)? {
                Matching::RunsOut(paths) => Witness::Counterexample(paths),
                Matching::Lasts(_) if sides.exists_has_fairness() => return Err(unfair()),
                Matching::Lasts(invariant) => {
                    let budget = run.budget.share(allowed.saturating_mul(CHECKING_FACTOR));
                    confirm_invariant(run.question, &invariant, &sides.monitor, &budget)?;
                    return run.report(holds(None));
                }
            },
            Quantifier::Exists => match self.clouds.resume(sides, budget)? {
                Attempt::Longest(path) => Witness::Refutation(Refutation {
                    depth: path.states.len() - 1,
                    best_attempt: sides.outer.product.project(&path),
                }),
                Attempt::Endless(lasso) if !sides.outer.product.is_fair(&lasso) => {
                    return Err(unfair());
                }
                Attempt::Endless(lasso) => {
                    let plan = plan_along(sides, &lasso, run.budget)?;
                    return run.report(holds(Some(Witness::Plan(plan))));
                }
            },
        };
        let answer = Answer::settled(Verdict::Violated, Method::Automata, Some(violation));
        run.report(Answer { minimal: sides.is_prompt(), ..answer })
    }

    pub fn bytes(&self) -> usize {
        self.antichains.bytes() + self.clouds.bytes()
    }
}
