//! The search of `prophecy auto`: it foretells all that the body reads of the ∀ block, one step
//! further each time.

use super::simulations::Simulations;
use crate::base::{Budget, Budgeted, Resource, set_of};
use crate::engine::safety::{ProphecyProduct, SafetyProblem, SimulationGame, lookahead_text};
use crate::engine::{Prophecy, run::Run, stop::Stop};
use crate::logic::{Expr, Node, UnaryOp};

/// Some true formulas have no prophecy of bounded depth, so the search must stop somewhere.
const DEEPEST_LOOKAHEAD: usize = if cfg!(test) { 6 } else { 64 };
/// It always goes this far.
const SHALLOW_LOOKAHEAD: usize = 8;
/// Lookaheads that fail are put to the solver up to this depth, for people to read.
const DEEPEST_REFUTED: usize = 3;

/// Products can double with each step, and once the verdict is known they only serve to explain it.
const BYTES_AFTER_VERDICT: usize = 4 << 20;
const BYTES_PER_STATE: usize = 8 << 10;

pub struct Lookahead {
    formulas: Vec<Expr>,
    depth: usize,
    deepest: usize,
    product: Option<ProphecyProduct>,
    budget: Budget,
}

impl Lookahead {
    pub fn new(run: &Run, budget: &Budget) -> Result<Option<Self>, Stop> {
        let question = run.question()?;
        let mut slots = set_of(question.body.variables());
        slots.retain(|slot| slot.trace < question.outer_block().len());
        let formulas = slots.into_iter().map(|&slot| Node::Variable(slot).into()).collect();
        let mut budget = run.witness_budget()?.with_work(budget.work_left());
        let mut deepest = DEEPEST_LOOKAHEAD;
        if run.best().is_some() {
            // Between small models, so deep a lookahead would explain nothing, and delay the page.
            let sizes = question.traces.iter().map(|trace| trace.model.state_count());
            deepest = deepest.min(sizes.fold(1, usize::saturating_mul).max(SHALLOW_LOOKAHEAD));
            budget = budget.with_memory(
                BYTES_AFTER_VERDICT
                    .saturating_add(question.state_count().saturating_mul(BYTES_PER_STATE)),
            );
        }
        Ok((run.listed()?.prophecy == Prophecy::Auto).then_some(Self {
            formulas,
            depth: 0,
            deepest,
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
            let _ = drop_needless(problem, &mut self.formulas, &mut game, &self.budget.halved());
        }
        let is_asked = game.has_simulation() || self.depth <= DEEPEST_REFUTED;
        let prophecy = Some(lookahead_text(problem.question, &self.formulas));
        let mut simulations = Simulations { game, prophecy };
        if is_asked && simulations.report(run, problem, &run.witness_budget()?)? {
            return Ok(None);
        }
        self.product = Some(simulations.game.pairs.outer);
        Ok((self.depth < self.deepest).then_some(self))
    }

    fn next_game(&mut self, problem: &mut SafetyProblem) -> Budgeted<Option<SimulationGame>> {
        let mut product = self
            .product
            .take()
            .map_or_else(|| ProphecyProduct::plain(problem, &self.budget), Ok)?;
        let vertices = product.states.len();
        self.depth += 1;
        for formula in &mut self.formulas {
            *formula = Expr::unary(UnaryOp::Next, formula.clone());
            product.foretell(problem, formula, &self.budget)?;
        }
        // If this depth split no vertex, no greater depth will.
        (product.states.len() > vertices)
            .then(|| SimulationGame::new(problem, product, &self.budget))
            .transpose()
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
        let product = ProphecyProduct::with_lookahead(problem, &others, budget)?;
        let smaller = SimulationGame::new(problem, product, budget)?;
        if smaller.has_simulation() {
            (*formulas, *game) = (others, smaller);
        }
    }
    Ok(())
}
