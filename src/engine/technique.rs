//! What a way of answering questions must provide.

use super::{run::Run, stop::Stop};
use crate::base::{Budget, Work};
use crate::logic::Question;

/// The first standard turn is long enough to walk the models a few times.
const FIRST_TURN: Work = 300_000;
const FIRST_TURN_PER_ITEM: Work = 60;
const GROWTH: Work = 4;

/// A technique gives its answers to [`Run::report`], and may give several, each better than the last.
pub trait Technique<'a> {
    /// Whether it takes the question, judged by the formula alone. The error says why not.
    fn takes(&self, run: &Run<'a>) -> Result<(), Stop>;

    /// The work that it wants for its turn in this round. With 0 it sits the round out.
    /// A technique that needs the models listed asks here, so that listing takes none of its turn.
    fn turn(&self, run: &Run<'a>, round: u32) -> Result<Work, Stop> {
        Ok(standard_turn(run.question()?, round))
    }

    /// Looks for the verdict. It gets another turn only if it ran out of work. It may then go on
    /// where it stopped, or start again. Otherwise it should free its tables.
    fn decide(&mut self, run: &mut Run<'a>, budget: &Budget) -> Result<(), Stop>;

    /// Whether [`Self::improve`] knows what a submodel can show, and what it cannot.
    fn reads_submodels(&self) -> bool {
        false
    }

    /// Looks for better evidence once the verdict is known, within [`Run::witness_budget`].
    fn improve(&mut self, _run: &mut Run<'a>) -> Result<(), Stop> {
        Ok(())
    }
}

/// Zero in round 0, which is left to techniques that often finish at once.
pub fn standard_turn(question: &Question, round: u32) -> Work {
    let first = FIRST_TURN + FIRST_TURN_PER_ITEM * question.size() as Work;
    round.checked_sub(1).map_or(0, |later| first.saturating_mul(GROWTH.saturating_pow(later)))
}
