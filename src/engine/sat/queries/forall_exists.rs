//! The SAT queries for `∀*∃*`: a simulation if the formula holds, and an unrolling if it does not.

use super::ask::{ask, bisect, fits, lacks_sat_witness};
use super::{lookahead::Lookahead, simulations::Simulations};
use crate::base::{Budget, Exhausted, Resource, Work};
use crate::engine::safety::{ProblemHandover, SafetyProblem};
use crate::engine::sat::encoding::{Layers, Unrolling};
use crate::engine::technique::{Technique, standard_turn};
use crate::engine::{Answer, Decider, Method, QueryGoal, Verdict, run::Run, stop::Stop};
use crate::{evidence::Evidence, logic::Quantifier, model::kripke::Path};

/// The length of the first unrolling.
const SHALLOW: usize = 4;

/// In round 0, [`SimulationFirst`] may take this much memory, and this many first turns of work.
const SMALL_GAME_BYTES: usize = 1 << 20;
const SMALL_GAME_BYTES_PER_ITEM: usize = 512;
const SMALL_GAME_TURNS: Work = 16;
/// Its later turns are this many standard ones, since it starts again each time.
const LARGE_GAME_TURNS: Work = 8;

/// For the verdict it tries SIM_AE alone, with the user's prophecy or with none, and leaves the other
/// queries until the verdict is known. SIM_AE takes polynomial time, so it has a long turn in round
/// 0, but only with the memory for a game about as large as the models.
pub struct SimulationFirst<'a> {
    rest: ForallExistsQueries<'a>,
    has_had_a_turn: bool,
}

impl<'a> SimulationFirst<'a> {
    pub fn new(handover: ProblemHandover<'a>) -> Self {
        Self { rest: ForallExistsQueries(handover), has_had_a_turn: false }
    }
}

impl<'a> Technique<'a> for SimulationFirst<'a> {
    fn takes(&self, run: &Run<'a>) -> Result<(), Stop> {
        fits(run, Quantifier::Forall)
    }

    fn turn(&self, run: &Run<'a>, round: u32) -> Result<Work, Stop> {
        let turns = if round == 0 { SMALL_GAME_TURNS } else { LARGE_GAME_TURNS };
        Ok(standard_turn(run.question()?, round.max(1)).saturating_mul(turns))
    }

    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        let (question, is_first) =
            (run.question()?, !std::mem::replace(&mut self.has_had_a_turn, true));
        let small = question
            .size()
            .saturating_mul(SMALL_GAME_BYTES_PER_ITEM)
            .saturating_add(SMALL_GAME_BYTES);
        let budget = &budget.with_memory(if is_first { small } else { usize::MAX });
        let problem = &mut SafetyProblem::new(question, budget)?;
        if problem.exists_has_fairness() || question.blocks().count() == 1 {
            return Ok(());
        }
        match Simulations::as_given(run, problem, budget)
            .and_then(|mut it| it.report(run, problem, budget))
        {
            // It was only this turn's share of the memory, so it asks for another turn.
            Err(Stop::Exhausted(Exhausted { resource: Resource::Memory, progress }))
                if is_first =>
            {
                Err(Exhausted { resource: Resource::Work, progress }.into())
            }
            outcome => outcome.map(drop),
        }
    }

    fn improve(&mut self, run: &mut Run<'a>) -> Result<(), Stop> {
        if lacks_sat_witness(run) { self.rest.decide(run, &run.witness_budget()?) } else { Ok(()) }
    }
}

/// SIM_AE, then longer counterexamples and deeper lookaheads in turn.
pub struct ForallExistsQueries<'a>(pub ProblemHandover<'a>);

impl<'a> Technique<'a> for ForallExistsQueries<'a> {
    fn takes(&self, run: &Run<'a>) -> Result<(), Stop> {
        fits(run, Quantifier::Forall)
    }

    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop> {
        try_encodings(run, &mut self.0.take(run)?, budget)
    }
}

/// Tries all the encodings that could give a verdict which is still possible.
fn try_encodings(run: &mut Run, problem: &mut SafetyProblem, budget: &Budget) -> Result<(), Stop> {
    if let Some(Answer { evidence: Evidence::Counterexample(known), minimal, .. }) = run.best() {
        let (length, minimal) = (known[0].states.len(), *minimal);
        let mut layers = Layers::guided_by(known.clone(), budget);
        let found = counterexample(run, problem, &mut layers, length, budget)?;
        return run.report(Answer { minimal, ..found.ok_or_else(Stop::disagreement)? });
    }
    let (mut layers, mut ruled_out) = (Layers::new(budget), 0);
    let mut deepest = problem.longest_unrolling();
    let may_hold = run.may_be(Verdict::Holds) && !problem.exists_has_fairness();
    let may_fail = run.may_be(Verdict::Violated);
    if may_hold {
        let mut simulations = Simulations::as_given(run, problem, budget)?;
        if simulations.report(run, problem, budget)? {
            return Ok(());
        }
        deepest = deepest.max(2 * simulations.game.all_pairs().len() + 2);
    }
    // Either search can grow exponentially, so each goes one round deeper in turn.
    let mut lookahead = if may_hold { Lookahead::new(run, budget)? } else { None };
    let mut unrolls = may_fail;
    while unrolls || lookahead.is_some() {
        if unrolls {
            let length = (2 * ruled_out).clamp(SHALLOW, deepest);
            if unroll(run, problem, &mut layers, ruled_out, length, budget)? {
                return Ok(());
            }
            (ruled_out, unrolls) = (length, length < deepest);
        }
        if let Some(search) = lookahead {
            lookahead = search.deepen(run, problem)?;
            if run.best().is_some_and(|best| best.prophecy.is_some()) {
                return Ok(());
            }
        }
    }
    let simulation = if problem.exists_has_fairness() {
        "a simulation cannot keep the ∃ traces fair"
    } else {
        "no simulation was found"
    };
    Err(Stop::NeedsAnotherEngine(format!(
        "{simulation}, and no counterexample has {deepest} states or fewer"
    )))
}

/// Reports a counterexample of this length, if there is one, and then ever shorter ones.
fn unroll(
    run: &mut Run,
    problem: &mut SafetyProblem,
    layers: &mut Layers,
    ruled_out: usize,
    length: usize,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut report_one_of = |run: &mut Run, length, budget: &Budget| {
        let found = counterexample(run, problem, layers, length, budget)?;
        found.map_or(Ok(false), |answer| run.report(answer).map(|()| true))
    };
    if !report_one_of(run, length, budget)? {
        return Ok(false);
    }
    if let Some(budget) = run.shrinking_budget()? {
        bisect(ruled_out, length, |length| report_one_of(run, length, &budget))?;
        if problem.is_monitor_prompt(run.budget) {
            run.report_minimal();
        }
    }
    Ok(true)
}

fn counterexample(
    run: &mut Run,
    problem: &mut SafetyProblem,
    layers: &mut Layers,
    length: usize,
    budget: &Budget,
) -> Result<Option<Answer>, Stop> {
    let query = Unrolling::new(problem, layers, length, run.task.settings.keep_clauses, budget)?;
    Ok(ask(run, &query.cnf, QueryGoal::counterexample(length), budget)?.map(|assignment| {
        let paths = problem.outer.product.project(&Path::finite(query.decode(&assignment)));
        Answer::settled(
            Decider::PrunedEncoding,
            Verdict::Violated,
            Method::Unrolling,
            Evidence::Counterexample(paths),
        )
    }))
}
