//! Which techniques each engine has. No other file names them all.

use super::safety::{refuse_lossy_prophecy, subsets::SubsetConstruction};
use super::sat::{ExistsForallQueries, ForallExistsQueries, GivenSimulation};
use super::{
    Answer, Engine, Event, Failure, Task, automata::CompleteProcedure, portfolio::Portfolio,
    run::Run,
};
use crate::base::Budget;

/// Answers a check. `observe` hears of the verdict as soon as it is settled, and of each better
/// witness after that.
pub fn check(
    task: &Task,
    budget: &Budget,
    observe: &mut dyn FnMut(Event),
) -> Result<Answer, Failure> {
    let mut run = Run::new(task, budget, observe);
    let outcome =
        refuse_lossy_prophecy(&run).and_then(|()| lineup(task.settings.engine).run(&mut run));
    run.conclude(outcome)
}

/// The subset construction comes before the complete procedure, since all its verdicts are checked.
fn lineup<'a>(engine: Engine) -> Portfolio<'a> {
    let subsets = || Box::new(SubsetConstruction::default());
    match engine {
        Engine::Auto => Portfolio {
            deciders: vec![
                subsets(),
                Box::new(CompleteProcedure),
                Box::new(GivenSimulation::default()),
                Box::new(ExistsForallQueries),
            ],
            improvers: vec![
                subsets(),
                Box::new(ForallExistsQueries),
                Box::new(ExistsForallQueries),
            ],
        },
        Engine::Sat => Portfolio {
            deciders: vec![Box::new(ForallExistsQueries), Box::new(ExistsForallQueries)],
            improvers: Vec::new(),
        },
        Engine::Exact => Portfolio {
            deciders: vec![subsets(), Box::new(CompleteProcedure)],
            improvers: vec![subsets()],
        },
    }
}
