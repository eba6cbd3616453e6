//! The SIM_AE queries for one game: any simulation first, and then ever smaller ones.

use super::{
    Answer, Method, Verdict,
    bounds::states,
    run::{Run, Stop},
};
use crate::{
    base::budget::Budget,
    engine::{
        encoding::{Floor, Game, SimAe, prune},
        safety::Sides,
    },
    evidence::Witness,
};
use rustc_hash::FxHashSet;

/// A game with no simulation is put to the solver only up to this size, for people to read.
const MOST_PAIRS_REFUTED: usize = 500;
/// With no limit on the states, any part of the greatest simulation that is closed will do. In a game
/// larger than this, the solver is offered one such part.
const MOST_PAIRS_OFFERED: usize = if cfg!(test) { 12 } else { 2000 };

pub struct Simulations {
    pub game: Game,
    /// The game's prophecy, as a `prophecy` line would take it.
    pub prophecy: Option<String>,
}

impl Simulations {
    /// Reports a simulation if the game has one, and then ever smaller ones.
    pub fn report(
        &mut self,
        run: &mut Run,
        sides: &mut Sides,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let game = &mut self.game;
        let pairs = if game.has_simulation() {
            let strategy = game.strategy(|_| true);
            let is_small = game.try_all_replies(sides, MOST_PAIRS_OFFERED, budget)?;
            if is_small { game.winning_pairs() } else { strategy.pairs }
        } else if game.try_all_replies(sides, MOST_PAIRS_REFUTED, budget)? {
            // The winning pairs alone would leave nothing to see in the query.
            (0..game.pair_count() as u32).collect()
        } else {
            return Ok(false);
        };
        let query = SimAe::new(sides, &self.game, &pairs, run.settings.keep_clauses, budget)?;
        let used = self.ask(run, sides, query, "any number of states of Q".into(), budget)?;
        if used.is_some() != self.game.has_simulation() {
            return Err(Stop::disagreement());
        }
        if let (Some(used), Some(budget)) = (used, run.shrinking_budget()) {
            self.shrink(run, sides, used, &budget)?;
        }
        Ok(used.is_some())
    }

    fn shrink(
        &mut self,
        run: &mut Run,
        sides: &mut Sides,
        mut used: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.game.try_all_replies(sides, usize::MAX, budget)?;
        let (game, most_listed) = (&self.game, run.settings.keep_clauses);
        let pairs = game.winning_pairs();
        let floor = Floor::new(sides, game, &pairs);
        if used > floor.states() && pairs.len() > MOST_PAIRS_OFFERED {
            let pruned = prune(sides, game, &floor, &budget.share(budget.remaining() / 2));
            let kept = FxHashSet::from_iter(pruned.iter().map(|&pair| game.candidate(pair).state));
            if kept.len() < used {
                let query = SimAe::new(sides, game, &pruned, most_listed, budget)?;
                let bound = format!("the {} of Q that pruning keeps", states(kept.len()));
                used =
                    self.ask(run, sides, query, bound, budget)?.ok_or_else(Stop::disagreement)?;
            }
        }
        // Queries just below the least size are the hardest, so the search comes from above.
        let (mut fewest_possible, mut stride) = (floor.states(), 1);
        while used > fewest_possible {
            let most = used.saturating_sub(stride).max(fewest_possible);
            let mut query = SimAe::new(sides, game, &pairs, most_listed, budget)?;
            query.use_at_most(sides, most, &floor, budget)?;
            match self.ask(run, sides, query, format!("at most {} of Q", states(most)), budget)? {
                Some(fewer) if fewer <= most => (used, stride) = (fewer, 2 * stride),
                Some(_) => return Err(Stop::internal("a simulation passed its bound")),
                None => (fewest_possible, stride) = (most + 1, 1),
            }
        }
        run.report_minimal();
        Ok(())
    }

    /// Reports the query's simulation if it has one, and returns how many states that uses.
    fn ask(
        &self,
        run: &mut Run,
        sides: &Sides,
        query: SimAe,
        bound: String,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let (method, bound) = match &self.prophecy {
            Some(prophecy) => (Method::SimAeProphecy, format!("{bound}, with prophecy {prophecy}")),
            None => (Method::SimAe, bound),
        };
        let Some(assignment) = run.solve(&query.cnf, method, bound, budget)? else {
            return Ok(None);
        };
        let simulation = query.decode(sides, &assignment);
        let used = simulation.states_used();
        let answer = Answer::settled(Verdict::Holds, method, Some(Witness::Simulation(simulation)));
        run.report(Answer { prophecy: self.prophecy.clone(), ..answer })?;
        Ok(Some(used))
    }
}
