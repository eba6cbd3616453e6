//! The SAT queries for `∃*∀*`: a lasso if the formula holds, and an unrolling if it does not.

use super::ask::{ask, bisect, fits, lacks_sat_witness};
use crate::base::Budget;
use crate::engine::safety::{ProblemHandover, SafetyProblem};
use crate::engine::sat::encoding::{Layers, SimEa, Unrolling};
use crate::engine::{
    Answer, Decider, Method, QueryGoal, Verdict, run::Run, stop::Stop, technique::Technique,
};
use crate::evidence::{Evidence, Plan, Refutation};
use crate::logic::{JointLasso, Quantifier};
use crate::model::kripke::{Path, TupleId};

pub struct ExistsForallQueries<'a>(pub ProblemHandover<'a>);

impl<'a> Technique<'a> for ExistsForallQueries<'a> {
    fn takes(&self, run: &Run<'a>) -> Result<(), Stop> {
        fits(run, Quantifier::Exists)
    }

    /// Looks for a witness of each verdict that is still possible.
    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        let (problem, layers) = (&mut self.0.take(run)?, Layers::new(budget));
        let known = run.evidence().and_then(KnownLassos::of);
        let mut search = LengthSearch { run, problem, layers, longest_attempt: Vec::new(), known };
        if let Some(&Evidence::Refutation(Refutation { depth, .. })) = search.run.evidence() {
            if (depth > 0 && search.all_fail(depth, budget)?)
                || !search.all_fail(depth + 1, budget)?
            {
                return Err(Stop::disagreement());
            }
            return search.refute(depth + 1, budget);
        }
        match search.try_lengths(budget) {
            Err(Stop::Exhausted(_)) if lacks_sat_witness(search.run) => search.settle_for_known(),
            outcome => outcome,
        }
    }

    fn improve(&mut self, run: &mut Run<'a>) -> Result<(), Stop> {
        if lacks_sat_witness(run) { self.decide(run, &run.witness_budget()?) } else { Ok(()) }
    }
}

struct LengthSearch<'s, 'a, 'q> {
    run: &'s mut Run<'a>,
    problem: &'s mut SafetyProblem<'q>,
    layers: Layers,
    /// The longest path of P that the solver found and Q cannot defeat.
    longest_attempt: Vec<TupleId>,
    known: Option<KnownLassos>,
}

/// Lassos that another technique found, with the shape of their joint lasso.
struct KnownLassos {
    paths: Vec<Path>,
    length: usize,
    loop_start: usize,
}

impl KnownLassos {
    fn of(witness: &Evidence) -> Option<Self> {
        let (Evidence::Plan(Plan { lassos, .. }) | Evidence::Lassos(lassos)) = witness else {
            return None;
        };
        let JointLasso { length, loop_start, .. } = JointLasso::new(lassos, usize::MAX)?;
        Some(Self { paths: lassos.clone(), length, loop_start })
    }
}

impl LengthSearch<'_, '_, '_> {
    /// Tries ever greater lengths, until there is a lasso or every attempt fails.
    fn try_lengths(&mut self, budget: &Budget) -> Result<(), Stop> {
        let longest = match &self.known {
            Some(known) => known.length,
            // Endless attempts may all be unfair, and then neither kind of query ever succeeds.
            None if self.problem.exists_has_fairness() => self.problem.longest_unrolling(),
            None => usize::MAX,
        };
        let mut too_short = self.layers.first_decisive_length(self.problem, budget)? - 1;
        let mut stride = 1;
        while too_short < longest {
            let length = longest.min(too_short + stride);
            if self.run.may_be(Verdict::Holds) && self.report_lasso(length, budget)? {
                return self.shorten_lasso(too_short, length);
            }
            if self.run.may_be(Verdict::Violated) && self.all_fail(length, budget)? {
                return self.refute(length, budget);
            }
            (too_short, stride) = (length, 2 * stride);
        }
        if self.known.is_some() {
            return Err(Stop::disagreement());
        }
        Err(Stop::no_fair_lasso(too_short))
    }

    /// When the free queries are too large, one that keeps to the known lassos may still be small.
    fn settle_for_known(&mut self) -> Result<(), Stop> {
        let Some(KnownLassos { paths, length, loop_start }) = self.known.take() else {
            return Ok(());
        };
        self.layers = Layers::confined_to(paths, loop_start, self.run.budget);
        let is_found = self.report_lasso(length, &self.run.witness_budget()?)?;
        if is_found { Ok(()) } else { Err(Stop::disagreement()) }
    }

    /// One SIM_EA query. Says whether there is a lasso of this length.
    fn report_lasso(&mut self, length: usize, budget: &Budget) -> Result<bool, Stop> {
        let most_kept = self.run.task.settings.keep_clauses;
        let Some(mut query) =
            SimEa::new(self.problem, &mut self.layers, length, most_kept, budget)?
        else {
            return Ok(false);
        };
        if let Some(known) = self.known.as_ref().filter(|known| known.length == length) {
            query.suggest(self.problem, &known.paths);
        }

        let Some(assignment) = ask(self.run, &query.cnf, QueryGoal::lasso(length), budget)? else {
            return Ok(false);
        };
        let lasso = query.decode(&assignment).tightened();
        let plan = match self.run.evidence() {
            Some(Evidence::Plan(plan))
                if plan.lassos == self.problem.outer.product.project(&lasso) =>
            {
                plan.clone()
            }
            _ => self.problem.plan_along(&lasso, self.run.budget)?,
        };
        self.run.report(Answer::settled(
            Decider::PrunedEncoding,
            Verdict::Holds,
            Method::SimEa,
            Evidence::Plan(plan),
        ))?;
        Ok(true)
    }

    fn shorten_lasso(&mut self, too_short: usize, length: usize) -> Result<(), Stop> {
        if let Some(budget) = self.run.shrinking_budget()? {
            bisect(too_short, length, |length| match self.run.evidence() {
                Some(Evidence::Plan(plan)) if plan.related.len() <= length => Ok(true),
                _ => self.report_lasso(length, &budget),
            })?;
            self.run.report_minimal();
        }
        Ok(())
    }

    /// One unrolling. Says whether Q defeats every path of this length.
    fn all_fail(&mut self, length: usize, budget: &Budget) -> Result<bool, Stop> {
        let most_kept = self.run.task.settings.keep_clauses;
        let query = Unrolling::new(self.problem, &mut self.layers, length, most_kept, budget)?;

        let Some(assignment) = ask(self.run, &query.cnf, QueryGoal::attempt(length), budget)?
        else {
            return Ok(true);
        };
        self.longest_attempt = query.decode(&assignment);
        Ok(false)
    }

    /// Finds the exact depth, given a length at which all paths fail.
    fn refute(&mut self, length: usize, budget: &Budget) -> Result<(), Stop> {
        let mut failing = length;
        // The layers often show the exact length, so the one just below it is worth a try.
        if failing - self.longest_attempt.len() > 1 && self.all_fail(failing - 1, budget)? {
            failing -= 1;
        }
        bisect(self.longest_attempt.len(), failing, |length| self.all_fail(length, budget))?;
        let lasting = std::mem::take(&mut self.longest_attempt);
        let witness = Evidence::Refutation(self.problem.refutation(lasting));
        let answer =
            Answer::settled(Decider::PrunedEncoding, Verdict::Violated, Method::Unrolling, witness);
        // An earlier refutation has the same depth, and its search may have met more labels.
        let was_minimal = self.run.best().is_some_and(|best| best.minimal);
        let minimal = was_minimal || self.problem.is_monitor_prompt(self.run.budget);
        self.run.report(Answer { minimal, ..answer })
    }
}
