//! The SIM_AE queries for one game: any simulation first, and then ever smaller ones.

use super::ask::ask;
use crate::base::{Budget, counted};
use crate::engine::safety::{
    ProphecyProduct, SafetyProblem, SimulationGame, StateLowerBound, prune,
};
use crate::engine::{
    Answer, Decider, QueryGoal, Verdict, run::Run, sat::encoding::SimAe, stop::Stop,
};
use crate::evidence::Evidence;
use rustc_hash::FxHashSet;

/// A game with no simulation is put to the solver only up to this size, for people to read.
const MOST_PAIRS_REFUTED: usize = 500;
/// With no limit on the states, any part of the greatest simulation that is closed will do. In a game
/// larger than this, the solver is offered one such part.
const MOST_PAIRS_OFFERED: usize = if cfg!(test) { 12 } else { 2000 };

pub struct Simulations {
    pub game: SimulationGame,
    /// The game's prophecy, as a `prophecy` line would take it.
    pub prophecy: Option<String>,
}

impl Simulations {
    /// With the user's prophecy, or with none.
    pub fn as_given(run: &Run, problem: &mut SafetyProblem, budget: &Budget) -> Result<Self, Stop> {
        let (outer, prophecy) =
            ProphecyProduct::as_given(&run.listed()?.prophecy, problem, budget)?;
        Ok(Self { game: SimulationGame::new(problem, outer, budget)?, prophecy })
    }

    /// Reports a simulation if the game has one, and then ever smaller ones.
    pub fn report(
        &mut self,
        run: &mut Run,
        problem: &mut SafetyProblem,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let game = &mut self.game;
        let pairs = if game.has_simulation() {
            let (chosen, _) = game.strategy(|_| true);
            let is_small = game.try_all_replies(problem, MOST_PAIRS_OFFERED, budget)?;
            if is_small { game.winning_pairs() } else { chosen }
        } else if game.try_all_replies(problem, MOST_PAIRS_REFUTED, budget)? {
            // The winning pairs alone would leave nothing to see in the query.
            game.all_pairs().collect()
        } else {
            return Ok(false);
        };
        let query =
            SimAe::new(problem, &self.game, &pairs, run.task.settings.keep_clauses, budget)?;
        let bound = (problem.inner.product.state_count(), "any number of states of Q".into());
        let used = self.report_query(run, problem, query, bound, budget)?;
        if used.is_some() != self.game.has_simulation() {
            return Err(Stop::disagreement());
        }
        if let (Some(used), Some(budget)) = (used, run.shrinking_budget()?) {
            self.shrink(run, problem, used, &budget)?;
        }
        Ok(used.is_some())
    }

    fn shrink(
        &mut self,
        run: &mut Run,
        problem: &mut SafetyProblem,
        mut used: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        // The queries need at least as much memory as the game, so half is left for them.
        let for_game = budget.with_memory(budget.memory_left() / 2);
        self.game.try_all_replies(problem, usize::MAX, &for_game)?;
        let (game, most_kept) = (&self.game, run.task.settings.keep_clauses);
        let pairs = game.winning_pairs();
        let lower_bound = StateLowerBound::new(problem, game, &pairs, budget);
        if used > lower_bound.states() && pairs.len() > MOST_PAIRS_OFFERED {
            let pruned = prune(problem, game, &lower_bound, &budget.halved());
            let kept = FxHashSet::from_iter(pruned.iter().map(|&pair| game.inner_state(pair)));
            if kept.len() < used {
                let query = SimAe::new(problem, game, &pruned, most_kept, budget)?;
                let text = format!("the {} of Q that pruning keeps", counted(kept.len(), "state"));
                let bound = (kept.len(), text);
                used = self
                    .report_query(run, problem, query, bound, budget)?
                    .ok_or_else(Stop::disagreement)?;
            }
        }
        // Queries just below the least size are the hardest, so the search comes from above.
        let (mut fewest_possible, mut stride) = (lower_bound.states(), 1);
        while used > fewest_possible {
            let most = used.saturating_sub(stride).max(fewest_possible);
            let mut query = SimAe::new(problem, game, &pairs, most_kept, budget)?;
            query.use_at_most(problem, most, &lower_bound, budget)?;
            let bound = (most, format!("at most {} of Q", counted(most, "state")));
            match self.report_query(run, problem, query, bound, budget)? {
                Some(fewer) if fewer <= most => (used, stride) = (fewer, 2 * stride),
                Some(_) => return Err(Stop::internal("a simulation passed its bound")),
                None => (fewest_possible, stride) = (most + 1, 1),
            }
        }
        run.report_minimal();
        Ok(())
    }

    /// Reports the query's simulation if it has one, and returns how many states that uses.
    fn report_query(
        &self,
        run: &mut Run,
        problem: &SafetyProblem,
        query: SimAe,
        (most, text): (usize, String),
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let goal = QueryGoal::simulation(most, text, self.prophecy.clone());
        let method = goal.method;
        let Some(assignment) = ask(run, &query.cnf, goal, budget)? else {
            return Ok(None);
        };
        let simulation = query.decode(problem, &assignment);
        let used = simulation.states_used();
        let answer = Answer::settled(
            Decider::SimulationGame,
            Verdict::Holds,
            method,
            Evidence::Simulation(simulation),
        );
        run.report(Answer { prophecy: self.prophecy.clone(), ..answer })?;
        Ok(Some(used))
    }
}
