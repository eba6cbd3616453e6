//! The subset construction that fits the prefix, as a technique.

use super::exists_forall::{Attempt, AttemptSearch};
use super::forall_exists::{Matching, MatchingSearch};
use crate::base::{Budget, Exhausted, Resource, Work};
use crate::engine::safety::{ProblemHandover, SafetyProblem};
use crate::engine::technique::{Technique, standard_turn};
use crate::engine::{Answer, Decider, Method, Verdict, run::Run, stop::Stop};
use crate::evidence::{Evidence, Refutation};
use crate::logic::Quantifier;

/// Enough for a small question, and for a shallow counterexample in a large one.
const OPENING_TURN: Work = 40_000;
/// The checker of an invariant knows no joins, so it may take this many times the search's turn,
/// but for the opening one. Past that, another technique has a turn.
const CHECKING_FACTOR: Work = 3;
/// Between its turns, it keeps its tables only while they leave this many times their size free.
const ROOM_FOR_OTHERS: usize = 3;

pub struct SubsetConstruction<'a> {
    paused: Option<(SafetyProblem<'a>, MatchingSearch, AttemptSearch)>,
    /// The memory that was free when the tables were begun.
    room_at_start: usize,
    handover: ProblemHandover<'a>,
}

impl<'a> Technique<'a> for SubsetConstruction<'a> {
    fn takes(&self, run: &Run<'a>) -> Result<(), Stop> {
        SafetyProblem::monitor_for(run.formula()).map(drop)
    }

    fn turn(&self, run: &Run<'a>, round: u32) -> Result<Work, Stop> {
        Ok(standard_turn(run.question()?, round).max(OPENING_TURN))
    }

    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        let outcome = self.resume(run, budget);
        let room = run.budget.memory_left();
        let goes_on =
            matches!(outcome, Err(Stop::Exhausted(Exhausted { resource: Resource::Work, .. })));
        if !(goes_on || outcome.is_ok())
            || self.room_at_start.saturating_sub(room) > room / ROOM_FOR_OTHERS
        {
            self.paused = None;
        }
        outcome
    }

    /// A violation that the complete procedure found first has a finite witness, unless only fairness causes it.
    fn improve(&mut self, run: &mut Run<'a>) -> Result<(), Stop> {
        let lacks_one = matches!(run.evidence(), Some(Evidence::None(_) | Evidence::Lassos(_)));
        let mut outcome = Ok(());
        if lacks_one && run.may_be(Verdict::Violated) {
            outcome = self.resume(run, &run.witness_budget()?.halved());
        }
        self.paused.take().into_iter().for_each(|(problem, ..)| self.handover.leave(problem));
        outcome
    }
}

impl<'a> SubsetConstruction<'a> {
    pub fn new(handover: ProblemHandover<'a>) -> Self {
        Self { paused: None, room_at_start: 0, handover }
    }

    fn resume(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        let (problem, matchings, attempts) = match &mut self.paused {
            Some(paused) => paused,
            None => {
                self.room_at_start = run.budget.memory_left();
                let problem = SafetyProblem::new(run.question()?, budget)?;
                let (matchings, attempts) =
                    (MatchingSearch::new(budget), AttemptSearch::new(budget));
                self.paused.insert((problem, matchings, attempts))
            }
        };
        let turn = budget.work_left();
        let unfair = || Stop::OutOfReach("the subset constructions do not track fairness".into());
        let holds = |evidence| {
            Answer::settled(Decider::SubsetConstruction, Verdict::Holds, Method::Automata, evidence)
        };
        let violation = match problem.question.outer_quantifier() {
            Quantifier::Forall => match matchings.resume(problem, budget)? {
                Matching::RunsOut(paths) => Evidence::Counterexample(paths),
                Matching::Lasts(_) if problem.exists_has_fairness() => return Err(unfair()),
                Matching::Lasts(invariant) => {
                    let longer = run.budget.with_work(turn.saturating_mul(CHECKING_FACTOR));
                    let budget = if turn > OPENING_TURN { &longer } else { budget };
                    return run.report_within(holds(Evidence::Invariant(invariant)), budget);
                }
            },
            Quantifier::Exists => match attempts.resume(problem, budget)? {
                Attempt::Longest(path) => Evidence::Refutation(Refutation {
                    depth: path.states.len() - 1,
                    best_attempt: problem.outer.product.project(&path),
                }),
                Attempt::Endless(lasso) if !problem.outer.product.is_fair(&lasso) => {
                    return Err(unfair());
                }
                Attempt::Endless(lasso) => {
                    return run
                        .report(holds(Evidence::Plan(problem.plan_along(&lasso, run.budget)?)));
                }
            },
        };
        let answer = Answer::settled(
            Decider::SubsetConstruction,
            Verdict::Violated,
            Method::Automata,
            violation,
        );
        run.report(Answer { minimal: problem.is_monitor_prompt(run.budget), ..answer })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        base::Budgeted, engine::tests::random, logic::Question, model::kripke::Path, text::document,
    };
    use fastrand::Rng;

    /// What the search shows, and how often it stopped as its budget grew by `stride`.
    fn search_in_strides(question: &Question, stride: u64) -> (Vec<Path>, u64) {
        let whole = Budget::unlimited();
        let problem = &mut SafetyProblem::new(question, &whole).unwrap();
        let (mut matchings, mut attempts) =
            (MatchingSearch::new(&whole), AttemptSearch::new(&whole));
        let mut resume = |budget: Budget| -> Budgeted<_> {
            if question.outer_quantifier() == Quantifier::Forall {
                let Matching::RunsOut(paths) = matchings.resume(problem, &budget)? else {
                    return Ok(Vec::new());
                };
                return Ok(paths);
            }
            let (Attempt::Endless(path) | Attempt::Longest(path)) =
                attempts.resume(problem, &budget)?;
            Ok(problem.outer.product.project(&path))
        };
        let mut attempt =
            |stops| Some((resume(whole.with_work((stops + 1) * stride)).ok()?, stops));
        (0..).find_map(&mut attempt).unwrap()
    }

    #[test]
    fn a_search_that_is_stopped_and_resumed_finds_the_same() {
        for seed in 0..300 {
            let rng = &mut Rng::with_seed(seed);
            let prefix = rng.choice(["AE", "EA", "AAE", "EAA"]).unwrap();
            let body = format!("G {}", random::safety(rng, prefix.len(), 1));
            let text = random::document(rng, prefix, 5, &body);
            let question = document::question(&text).0;
            let (paths, stops) = search_in_strides(&question, 1);
            assert!(stops > 0);
            assert_eq!((paths, 0), search_in_strides(&question, u64::MAX), "{text}");
        }
    }
}
