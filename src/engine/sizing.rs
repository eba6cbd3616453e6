//! Which models are listed, and when the symbolic engine gets its turns. Nobody is asked.

use super::technique::{Technique, standard_turn};
use super::{Event, Failure, run::Run, stop::Stop};
use crate::base::{Budget, Diagnostic, Work};
use crate::model::{Growth, Model};
use std::cell::Cell;

/// A model with more states is *large*, and so is one with this many edges for each of them.
pub const MOST_STATES_LISTED: usize = 200_000;
const EDGES_PER_STATE: usize = 40;
/// From this many states on, and at each fourfold, diagrams try to foresee that.
const FIRST_FORECAST: usize = 2_000;
/// For each state so far, if most still wait for their successors, and if not.
const FORECAST_WORK: [Work; 2] = [10, 1];
/// Large models are tried as circuits for this long, about a second, before they are listed after all.
const HEAD_START: Work = 10_000_000;
/// Listed models are tried as circuits too, once turns are this long and the others have had two.
const LATE_TURN: Work = 10_000_000;
/// They are tried at once if the product of several outer traces would have this many edges.
const WIDE_PRODUCT: u64 = 10_000_000_000;

/// What the rest of the engine knows of the symbolic one, so that a program can do without it.
#[derive(Clone, Copy)]
pub struct SymbolicEngine {
    /// Whether the model is shown within the budget to have more states than this.
    pub has_more_states: fn(&Model, usize, &Budget) -> bool,
    pub technique: for<'a> fn(&Run<'a>) -> Box<dyn Technique<'a> + 'a>,
}

impl SymbolicEngine {
    pub const ABSENT: Self =
        Self { has_more_states: |_, _, _| false, technique: |_| Box::new(Absent) };

    /// Lists the model, unless it turns out to have more states than `most`.
    pub fn list_unless_large(
        &self,
        model: &Model,
        most: usize,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        let next_forecast = Cell::new(FIRST_FORECAST);
        model.list_while(budget, &|Growth { states, expanded, edges, misses }| {
            // Candidates that fail cost as much as edges, and may come before any state does.
            let states = states.max(misses / EDGES_PER_STATE);
            let is_too_large = || {
                next_forecast.set(4 * states);
                let work = states as Work * FORECAST_WORK[usize::from(2 * expanded > states)];
                (self.has_more_states)(model, most, &budget.with_work(work))
            };
            states <= most
                && edges / EDGES_PER_STATE <= most
                && (states < next_forecast.get() || !is_too_large())
        })
    }
}

pub fn symbolic_turn(run: &Run, round: u32) -> Result<Work, Stop> {
    let Some(listed) = run.task.listed() else {
        return Ok(if run.task.has_unlisted_model() { HEAD_START } else { 0 });
    };
    let turn = standard_turn(&listed.question, round);
    let edges = listed.question.outer_block().iter().map(|it| it.model.graph.edge_count() as u64);
    let is_due =
        round > 2 && turn >= LATE_TURN || edges.fold(1, u64::saturating_mul) >= WIDE_PRODUCT;
    Ok(if is_due { turn } else { 0 })
}

/// Stands in for the symbolic engine, and asks for a program that has it.
struct Absent;

impl<'a> Technique<'a> for Absent {
    fn takes(&self, _: &Run<'a>) -> Result<(), Stop> {
        Ok(())
    }

    fn turn(&self, run: &Run<'a>, round: u32) -> Result<Work, Stop> {
        symbolic_turn(run, round)
    }

    fn decide(&mut self, run: &mut Run<'a>, _: &Budget) -> Result<(), Stop> {
        run.announce(Event::NeedsSymbolicEngine);
        Err(Stop::Failed(Failure::Internal("this program has no symbolic engine".into())))
    }
}
