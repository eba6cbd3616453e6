//! Which rung to ask next. A simulation can only prove a formula and an unrolling only refute it,
//! so a ladder of each kind is climbed.

use super::encoding::Encoding;
use super::{ladder::Ladder, listing::list_if_small};
use crate::base::{Budget, Work, counted, joined};
use crate::engine::safety::{GrowingLookahead, ProphecyProduct, SafetyProblem, prophecy_text};
use crate::engine::{Answer, Decider, Method, Prophecy, Verdict};
use crate::engine::{run::Run, stop::Stop, technique::Technique};
use crate::{evidence::Evidence, logic::Quantifier};

/// The first ladder of SIM_AE may take this much before any unrolling: a second or two. So a small
/// question gets its ladders one after the other, as in the paper.
const HEAD_START: Work = 60_000_000;
/// After that, it gets this many times the work of unrolling.
const FIRST_LADDER_SHARES: Work = 3;

pub struct PrintedEncodings;

impl<'a> Technique<'a> for PrintedEncodings {
    fn takes(&self, run: &Run<'a>) -> Result<(), Stop> {
        SafetyProblem::monitor_for(run.formula()).map(drop)
    }

    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        let problem = &mut SafetyProblem::new(run.question()?, budget)?;
        let (verdict, method, evidence, prophecy) = match problem.question.outer_quantifier() {
            Quantifier::Forall => forall_exists(run, problem, budget)?,
            Quantifier::Exists => exists_forall(run, problem, budget)?,
        };
        // Every lower rung gave the other answer.
        let minimal = method != Method::Unrolling || problem.is_monitor_prompt(budget);
        let answer = Answer::settled(Decider::PrintedEncoding, verdict, method, evidence);
        run.report(Answer { minimal, prophecy, ..answer })
    }
}

type Decision = (Verdict, Method, Evidence, Option<String>);

/// Each length is asked of both ladders. One of them ends, unless P has fairness.
fn exists_forall(
    run: &Run,
    problem: &mut SafetyProblem,
    budget: &Budget,
) -> Result<Decision, Stop> {
    let mut lassos = Ladder::plain(Encoding::SimEa, problem, budget)?;
    let mut attempts = Ladder::plain(Encoding::Attempt, problem, budget)?;
    let longest =
        if problem.exists_has_fairness() { problem.longest_unrolling() } else { usize::MAX };
    let mut refutation = Evidence::Refutation(problem.refutation(Vec::new()));
    while lassos.height < longest {
        if let Some(plan) = lassos.climb(run, budget)? {
            return Ok((Verdict::Holds, Method::SimEa, plan, None));
        }
        match attempts.climb(run, budget)? {
            Some(deeper) => refutation = deeper,
            None => return Ok((Verdict::Violated, Method::Unrolling, refutation, None)),
        }
    }
    Err(Stop::no_fair_lasso(longest))
}

/// The side that has had less than its share of the work goes next, until both have ended.
fn forall_exists(
    run: &Run,
    problem: &mut SafetyProblem,
    budget: &Budget,
) -> Result<Decision, Stop> {
    let mut unrolling = Some(Ladder::plain(Encoding::Counterexample, problem, budget)?);
    let mut endings = [None, None];
    let mut simulations =
        unless_ended(SimulationLadders::new(run, problem, budget), &mut endings[0])?;
    let (mut proving_work, mut refuting_work) = (0, 0);
    loop {
        let start = budget.work();
        let is_due = |it: &&mut SimulationLadders| {
            unrolling.is_none() || proving_work <= it.share(refuting_work)
        };
        if let Some(ladders) = simulations.as_mut().filter(is_due) {
            if let Some(found) =
                unless_ended(ladders.climb(run, problem, budget), &mut endings[0])?.flatten()
            {
                let goal = ladders.ladder.goal(ladders.ladder.height);
                return Ok((Verdict::Holds, goal.method, found, goal.prophecy));
            }
            simulations.take_if(|_| endings[0].is_some());
            proving_work += budget.work() - start;
        } else if let Some(ladder) = &mut unrolling {
            if let Some(found) =
                unless_ended(unroll(ladder, run, problem, budget), &mut endings[1])?.flatten()
            {
                return Ok((Verdict::Violated, Method::Unrolling, found, None));
            }
            unrolling.take_if(|_| endings[1].is_some());
            refuting_work += budget.work() - start;
        } else {
            return Err(Stop::NeedsAnotherEngine(joined(endings.iter().flatten(), ", and ")));
        }
    }
}

/// Puts the reason why one side has ended in `ending`, since the other may still decide.
fn unless_ended<T>(
    outcome: Result<T, Stop>,
    ending: &mut Option<String>,
) -> Result<Option<T>, Stop> {
    let Err(Stop::NeedsAnotherEngine(why)) = outcome else { return outcome.map(Some) };
    *ending = Some(why);
    Ok(None)
}

fn unroll(
    ladder: &mut Ladder,
    run: &Run,
    problem: &SafetyProblem,
    budget: &Budget,
) -> Result<Option<Evidence>, Stop> {
    if ladder.height >= problem.longest_unrolling() {
        let why = format!("no counterexample has {} states or fewer", ladder.height);
        return Err(Stop::NeedsAnotherEngine(why));
    }
    ladder.climb(run, budget)
}

/// SIM_AE with the user's prophecy or with none, and then under `prophecy auto` with each lookahead.
struct SimulationLadders<'q> {
    ladder: Ladder<'q>,
    lookahead: Option<GrowingLookahead>,
}

impl<'q> SimulationLadders<'q> {
    fn new(run: &Run, problem: &mut SafetyProblem<'q>, budget: &Budget) -> Result<Self, Stop> {
        if problem.exists_has_fairness() {
            return Err(Stop::unfair_simulation());
        }
        let prophecy = &run.listed()?.prophecy;
        let (outer, text) =
            list_if_small(budget, |it| ProphecyProduct::as_given(prophecy, problem, it))?;
        // With no ∃ trace, there is nobody to tell the future to.
        let looks_ahead = *prophecy == Prophecy::Auto && problem.question.blocks().count() == 2;
        Ok(Self {
            ladder: Ladder::new(Encoding::SimAe, problem, outer, text, budget)?,
            lookahead: looks_ahead.then(|| GrowingLookahead::of_use(problem.question)),
        })
    }

    /// The work that they may have had in all, beside so much unrolling.
    fn share(&self, refuting_work: Work) -> Work {
        let is_first = self.depth() == 0 && !self.is_at_top();
        if is_first { HEAD_START + FIRST_LADDER_SHARES * refuting_work } else { refuting_work }
    }

    fn depth(&self) -> usize {
        self.lookahead.as_ref().map_or(0, |lookahead| lookahead.depth)
    }

    fn is_at_top(&self) -> bool {
        self.ladder.height == self.ladder.instance.chosen.listed_states()
    }

    fn climb(
        &mut self,
        run: &Run,
        problem: &mut SafetyProblem<'q>,
        budget: &Budget,
    ) -> Result<Option<Evidence>, Stop> {
        if self.is_at_top() {
            let depth = self.depth();
            let none = || {
                Stop::NeedsAnotherEngine(match depth {
                    0 => "there is no simulation".into(),
                    _ => format!(
                        "there is no simulation, even with a lookahead of {}",
                        counted(depth, "step")
                    ),
                })
            };
            let lookahead = self.lookahead.as_mut().ok_or_else(none)?;
            let last = std::mem::take(&mut self.ladder.outer);
            let deeper = list_if_small(budget, |it| lookahead.deepen(last, problem.question, it))?
                .ok_or_else(none)?;
            let prophecy = Some(prophecy_text(problem.question, &lookahead.formulas));
            self.ladder = Ladder::new(Encoding::SimAe, problem, deeper, prophecy, budget)?;
        }
        self.ladder.climb(run, budget)
    }
}
