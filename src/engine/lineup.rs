//! Which techniques each engine has. No other file names them all.

use super::{
    Answer, Engine, Event, Failure, Settings,
    automata::CompleteProcedure,
    portfolio::Portfolio,
    run::Run,
    safety::{refuse_lossy_prophecy, subsets::SubsetConstruction},
    sat::{ExistsForallQueries, ForallExistsQueries, GivenSimulation},
};
use crate::{base::budget::Budget, logic::Question};

/// Answers a question. `observe` hears of the verdict as soon as it is settled, and of each better
/// witness after that.
pub fn check(
    question: &Question,
    settings: &Settings,
    budget: &Budget,
    observe: &mut dyn FnMut(Event),
) -> Result<Answer, Failure> {
    let mut run = Run::new(question, settings, budget, observe);
    let outcome = refuse_lossy_prophecy(&run).and_then(|()| lineup(settings.engine).run(&mut run));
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
