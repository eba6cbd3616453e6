//! What the worker does with models that are too large to list, if it has the symbolic engine.

use super::ModelSummary;
use crate::base::{Budget, Diagnostic, Work, joined};
use crate::engine::symbolic::{MoveFinder, StateCount, count_states};
use crate::engine::{SYMBOLIC_ENGINE, SymbolicEngine, Task};
use crate::figure::Sketcher;
use crate::model::{Model, circuit::Submodel};
use crate::page::editor::Vocabulary;
use crate::page::playback::{Play, Round, WalkOnStructures, neighbourhood, walk_unlisted};

/// About a second.
const COUNTING_WORK: Work = 12_000_000;
/// The beginning of a model has this many states, and shows this many moves from each.
const STATES_SHOWN: usize = 8;
const MOVES_SHOWN: usize = 2;

/// Behind these pointers, the engine's code stays out of the smaller workers.
#[derive(Clone, Copy)]
pub struct LargeModels {
    pub engine: SymbolicEngine,
    /// The flag says whether to count the states.
    pub summary: fn(&str, &Model, bool, &Budget) -> Result<ModelSummary, Diagnostic>,
    pub walk: fn(&Task, &Play, &Budget, WalkOnStructures) -> Result<Round, Diagnostic>,
}

pub const LARGE_MODELS: LargeModels =
    LargeModels { engine: SYMBOLIC_ENGINE, summary, walk: walk_unlisted };

fn summary(
    name: &str,
    model: &Model,
    counts: bool,
    budget: &Budget,
) -> Result<ModelSummary, Diagnostic> {
    let mut finder = MoveFinder::new(model, None, budget)?;
    let (mut submodel, mut source) = (Submodel::new(model).expect("a large model is text"), None);
    while submodel.state_count() < STATES_SHOWN
        && source.is_none_or(|it| (it as usize) < submodel.state_count())
    {
        for state in finder.moves(source.map(|it| submodel.state(it)), &[], MOVES_SHOWN)? {
            submodel.add_move(source, &state, budget)?;
        }
        source = Some(source.map_or(0, |it| it + 1));
    }
    let count =
        counts.then(|| count_states(model, f64::INFINITY, &budget.with_work(COUNTING_WORK)));
    let kripke = submodel.kripke(&|_| true);
    Ok(ModelSummary {
        name: name.into(),
        states: count.and_then(reachable_states).unwrap_or_else(|| "too large to list".into()),
        edges: None,
        figure: neighbourhood(
            &Sketcher::new(&kripke, name, kripke.own_variables().collect()),
            Vec::new(),
        ),
        is_whole: false,
        vocabulary: Vocabulary::of_kripke(&kripke),
    })
}

/// `None` if the count has hardly begun.
fn reachable_states(StateCount { states, is_complete }: StateCount) -> Option<String> {
    // Up to here a count is exact.
    let amount = if states < 2_f64.powi(53) {
        let digits = (states as u64).to_string().into_bytes();
        joined(digits.rchunks(3).rev().map(String::from_utf8_lossy), ",")
    } else {
        let exponent = states.min(f64::MAX).log10() as i32;
        let tenths = (states.min(f64::MAX) / 10_f64.powi(exponent - 1)) as u32;
        let raised = exponent
            .to_string()
            .into_bytes()
            .into_iter()
            .filter_map(|it| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth((it - b'0').into()));
        format!("{}.{} × 10{}", tenths / 10, tenths % 10, joined(raised, ""))
    };
    match is_complete && states.is_finite() {
        true => Some(format!("{amount} reachable states")),
        false => (states > 1e5).then(|| format!("at least {amount} reachable states")),
    }
}
