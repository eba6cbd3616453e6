//! The search of `prophecy auto`, with a game for each depth of the lookahead.

use super::simulations::Simulations;
use crate::base::{Budget, Budgeted, Resource};
use crate::engine::safety::{
    GrowingLookahead, ProphecyProduct, SafetyProblem, SimulationGame, prophecy_text,
};
use crate::engine::{Prophecy, run::Run, stop::Stop};
use crate::logic::Expr;

/// Lookaheads that fail are put to the solver up to this depth, for people to read.
const DEEPEST_REFUTED: usize = 3;

/// Products can double with each step, and once the verdict is known they only serve to explain it.
const BYTES_AFTER_VERDICT: usize = 4 << 20;
const BYTES_PER_STATE: usize = 8 << 10;

pub struct Lookahead {
    growing: GrowingLookahead,
    product: Option<ProphecyProduct>,
    budget: Budget,
}

impl Lookahead {
    pub fn new(run: &Run, budget: &Budget) -> Result<Option<Self>, Stop> {
        let question = run.question()?;

        let mut budget = run.witness_budget()?.with_work(budget.work_left());
        let mut growing = GrowingLookahead::new(question);
        if run.best().is_some() {
            growing = GrowingLookahead::of_use(question);
            budget = budget.with_memory(
                BYTES_AFTER_VERDICT
                    .saturating_add(question.state_count().saturating_mul(BYTES_PER_STATE)),
            );
        }
        Ok((run.listed()?.prophecy == Prophecy::Auto).then_some(Self {
            growing,
            product: None,
            budget,
        }))
    }

    /// Tries the next depth, and reports its simulation if it has one. `None` if the search is over.
    pub fn deepen(
        mut self,
        run: &mut Run,
        problem: &mut SafetyProblem,
    ) -> Result<Option<Self>, Stop> {
        let mut game = match self.next_game(problem) {
            Ok(Some(game)) => game,
            Err(deadline) if deadline.resource == Resource::Time => return Err(deadline.into()),
            // Its work and memory are its own, so running out is no reason for other queries to stop.
            _ => return Ok(None),
        };
        if game.has_simulation() {
            // Running out here only leaves the prophecy longer than it need be.
            let _ = drop_needless(
                problem,
                &mut self.growing.formulas,
                &mut game,
                &self.budget.halved(),
            );
        }
        let is_asked = game.has_simulation() || self.growing.depth <= DEEPEST_REFUTED;
        let prophecy = Some(prophecy_text(problem.question, &self.growing.formulas));
        let mut simulations = Simulations { game, prophecy };
        if is_asked && simulations.report(run, problem, &run.witness_budget()?)? {
            return Ok(None);
        }
        self.product = Some(simulations.game.pairs.outer);
        Ok(Some(self))
    }

    fn next_game(&mut self, problem: &mut SafetyProblem) -> Budgeted<Option<SimulationGame>> {
        let last = self.product.take();
        let last = last.map_or_else(|| ProphecyProduct::plain(problem, &self.budget), Ok)?;
        let deeper = self.growing.deepen(last, problem.question, &self.budget)?;
        deeper.map(|product| SimulationGame::new(problem, product, &self.budget)).transpose()
    }
}

/// Leaves out each formula that the simulation can do without.
fn drop_needless(
    problem: &mut SafetyProblem,
    formulas: &mut Vec<Expr>,
    game: &mut SimulationGame,
    budget: &Budget,
) -> Budgeted<()> {
    for index in (0..formulas.len()).rev() {
        let mut others = formulas.clone();
        others.remove(index);
        if others.is_empty() {
            break;
        }
        let product = ProphecyProduct::plain(problem, budget)?.with_formulas(
            problem.question,
            &others,
            budget,
        )?;
        let smaller = SimulationGame::new(problem, product, budget)?;
        if smaller.has_simulation() {
            (*formulas, *game) = (others, smaller);
        }
    }
    Ok(())
}
