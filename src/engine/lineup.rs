//! Which techniques each engine has. No other file names them all.

use super::paper::{EncodingsOnCircuits, PrintedEncodings};
use super::portfolio::{Lineup, run_portfolio};
use super::proofs::ProofSearch;
use super::safety::{ProblemHandover, refuse_lossy_prophecy, subsets::SubsetConstruction};
use super::sat::{ExistsForallQueries, ForallExistsQueries, SimulationFirst};
use super::sizing::SymbolicEngine;
use super::stuttering::Stuttering;
use super::symbolic::{Symbolic, count_states};
use super::{Answer, Engine, Event, Failure, Task, automata::CompleteProcedure, run::Run};
use super::{Prophecy, stop::Stop};
use crate::base::{Budget, limits::MODEL_STATES};

pub const SYMBOLIC_ENGINE: SymbolicEngine = SymbolicEngine {
    has_more_states: |model, most, budget| {
        count_states(model, most as f64, budget).states > most as f64
    },
    technique: |run| match run.task.settings.engine {
        Engine::Auto | Engine::Exact => Box::new(Symbolic::default()),
        Engine::Sat | Engine::Paper => Box::new(EncodingsOnCircuits),
    },
};

/// Answers a check. `observe` hears of the verdict as soon as it is settled, and of each better
/// witness after that.
pub fn check(
    task: &Task,
    budget: &Budget,
    observe: &mut dyn FnMut(Event),
) -> Result<Answer, Failure> {
    check_with(SYMBOLIC_ENGINE, task, budget, observe)
}

#[cfg(any(test, not(target_arch = "wasm32")))]
pub fn check_quietly(task: &Task, budget: &Budget) -> Result<Answer, Failure> {
    check(task, budget, &mut |_| {})
}

pub fn check_with(
    symbolic: SymbolicEngine,
    task: &Task,
    budget: &Budget,
    observe: &mut dyn FnMut(Event),
) -> Result<Answer, Failure> {
    let mut run = Run::new(task, budget, observe);
    let outcome = match task.question.stutters() {
        true => run_portfolio(vec![Box::new(Stuttering)], &mut run),
        false => refuse_lossy_prophecy(&run)
            .and_then(|()| lineup_by_size(symbolic, &mut run))
            .and_then(|lineup| run_portfolio(lineup, &mut run)),
    };
    run.conclude(outcome)
}

/// Lists the models that are small. The symbolic engine goes first if one is not.
fn lineup_by_size<'a>(symbolic: SymbolicEngine, run: &mut Run<'a>) -> Result<Lineup<'a>, Stop> {
    let (traces, settings) = (&run.formula().traces, &run.task.settings);
    let mut techniques = lineup(settings.engine);
    let is_encoded = matches!(settings.engine, Engine::Sat | Engine::Paper);
    let has_drawn_prophecy = matches!(settings.prophecy, Prophecy::Automaton { .. });
    let is_taken = techniques.iter().any(|technique| technique.takes(run).is_ok());
    if traces.iter().all(|it| it.model.is_drawn())
        || run.formula().blocks().count() > 2
        || has_drawn_prophecy
        || !is_taken
    {
        return Ok(techniques);
    }
    // The pruned encodings need every state, so they keep all that can be listed.
    let most =
        if settings.engine == Engine::Sat { MODEL_STATES } else { settings.most_states_listed };
    traces.iter().try_for_each(|it| symbolic.list_unless_large(&it.model, most, run.budget))?;
    let is_large = run.task.has_unlisted_model();
    if is_large && is_encoded {
        techniques.clear();
    }
    if is_large || settings.engine == Engine::Auto {
        techniques.insert(0, (symbolic.technique)(run));
        run.has_symbolic_engine = true;
    }
    Ok(techniques)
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
