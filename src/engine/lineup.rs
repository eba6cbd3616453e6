//! Which techniques each engine has. No other file names them all.

use super::portfolio::{Lineup, run_portfolio};
use super::safety::{refuse_lossy_prophecy, subsets::SubsetConstruction};
use super::sat::{ExistsForallQueries, ForallExistsQueries, SimulationFirst};
use super::{Answer, Engine, Event, Failure, Task, automata::CompleteProcedure, run::Run};
use crate::base::Budget;

/// Answers a check. `observe` hears of the verdict as soon as it is settled, and of each better
/// witness after that.
pub fn check(
    task: &Task,
    budget: &Budget,
    observe: &mut dyn FnMut(Event),
) -> Result<Answer, Failure> {
    let mut run = Run::new(task, budget, observe);
    let outcome = refuse_lossy_prophecy(&run)
        .and_then(|()| run_portfolio(lineup(task.settings.engine), &mut run));
    run.conclude(outcome)
}

/// The subset construction comes before the complete procedure, since all its verdicts are checked.
fn lineup<'a>(engine: Engine) -> Lineup<'a> {
    let (subsets, automata) =
        (Box::new(SubsetConstruction::default()), Box::new(CompleteProcedure));
    match engine {
        Engine::Auto => vec![
            subsets,
            automata,
            Box::new(SimulationFirst::default()),
            Box::new(ExistsForallQueries),
        ],
        Engine::Sat => vec![Box::new(ForallExistsQueries), Box::new(ExistsForallQueries)],
        Engine::Exact => vec![subsets, automata],
    }
}
