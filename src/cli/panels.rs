//! What the picture exports show: a model as it is, or each model with a witness on it.

use crate::figure::{Figure, Panel, Route};
use crate::model::kripke::{Kripke, Path, StateId};
use crate::text::document::{Document, WrittenModel};
use crate::text::formats::drawn_from_kripke;
use crate::{base::joined, evidence::Evidence, logic::Question};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// `kripke` is asked only for a NuSMV model. A drawn one may well be unfinished.
pub fn model_panel<E>(
    model: &WrittenModel,
    kripke: impl FnOnce() -> Result<Arc<Kripke>, E>,
) -> Result<Panel, E> {
    let name = &model.name.text;
    let figure = match model.drawn() {
        Some(drawn) => Figure::from_model(drawn, name),
        None => Figure::from_model(&drawn_from_kripke(&*kripke()?), name),
    };
    Ok(Panel { figure, heading: name.to_string(), ..Panel::default() })
}

/// One panel for each model of the question. Paths become routes, and the states of an ∃ model
/// that a simulation does without are faded.
pub fn witness_panels(
    document: &Document,
    question: &Question,
    witness: Option<&Evidence>,
) -> Vec<Panel> {
    let mut panels: Vec<Panel> = Vec::new();
    for model in &document.models {
        let on_model = |&at: &usize| question.traces[at].model_name == model.name.text;
        let traces: Vec<usize> = (0..question.traces.len()).filter(on_model).collect();
        let Some(kripke) = traces.first().map(|&at| &question.traces[at].model) else { continue };
        let Ok(mut panel) =
            model_panel(model, || Ok::<_, std::convert::Infallible>(kripke.clone()));
        let places: FxHashMap<&str, usize> =
            panel.figure.states.iter().map(|state| state.name.as_str()).zip(0..).collect();
        let place = |state: StateId| places[&*kripke.state_name(state)];
        let paths = witness.map_or(&[][..], Evidence::outer_paths);
        let routes =
            traces.iter().filter_map(|&at| Some(route(question, at, paths.get(at)?, &place)));
        let routes = routes.collect();
        let outer = question.outer_block().len();
        if let Some(Evidence::Simulation(simulation)) = witness
            && traces.iter().all(|&at| at >= outer)
        {
            let pairs = simulation.pairs.iter();
            let used =
                pairs.flat_map(|pair| traces.iter().map(|&at| place(pair.states[at - outer])));
            let used: FxHashSet<usize> = used.collect();
            panel.faded = (0..places.len()).filter(|state| !used.contains(state)).collect();
        }
        let binders = traces.iter().map(|&at| {
            let trace = &question.traces[at];
            format!("{} {}", trace.quantifier.sign(), trace.name)
        });
        let heading = format!("{} · {}", joined(binders, ", "), model.name.text);
        panels.push(Panel { heading, routes, ..panel });
    }
    panels
}

fn route(
    question: &Question,
    trace: usize,
    path: &Path,
    place: &dyn Fn(StateId) -> usize,
) -> Route {
    let walk = path.states.iter().map(|&state| Some(place(state))).collect();
    Route {
        trace: question.traces[trace].name.to_string(),
        colour: trace,
        first_step: 0,
        walk,
        loop_start: path.loop_start,
    }
}
