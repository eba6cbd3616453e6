//! Which techniques each engine has. No other file names them all.

use super::paper::PrintedEncodings;
use super::portfolio::{Lineup, run_portfolio};
use super::proofs::ProofSearch;
use super::safety::{ProblemHandover, refuse_lossy_prophecy, subsets::SubsetConstruction};
use super::sat::{ExistsForallQueries, ForallExistsQueries, SimulationFirst};
use super::stuttering::Stuttering;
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
    let outcome = match task.question.stutters() {
        true => run_portfolio(vec![Box::new(Stuttering)], &mut run),
        false => refuse_lossy_prophecy(&run)
            .and_then(|()| run_portfolio(lineup(task.settings.engine), &mut run)),
    };
    run.conclude(outcome)
}

/// The subset construction comes before the complete procedure, since its verdicts come with their
/// evidence. The search for a proof comes last, for what the others have left unchecked.
fn lineup<'a>(engine: Engine) -> Lineup<'a> {
    let handover = ProblemHandover::default();
    let subsets = Box::new(SubsetConstruction::new(handover.clone()));
    let automata = Box::new(CompleteProcedure);
    let exists_forall = Box::new(ExistsForallQueries(handover.clone()));
    match engine {
        Engine::Auto => {
            vec![
                subsets,
                automata,
                Box::new(SimulationFirst::new(handover)),
                exists_forall,
                Box::new(ProofSearch),
            ]
        }
        Engine::Sat => vec![Box::new(ForallExistsQueries(handover)), exists_forall],
        Engine::Exact => vec![subsets, automata, Box::new(ProofSearch)],
        Engine::Paper => vec![Box::new(PrintedEncodings)],
    }
}
