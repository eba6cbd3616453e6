//! A request's document with its models, and what the page is told of those.

use super::{LargeModels, ModelSummary, Reply};
use crate::base::{Budget, Diagnostic};
use crate::engine::{Settings, Task};
use crate::figure::{Figure, Sketcher};
use crate::logic::{Node, Quantifier, Question, Trace};
use crate::model::Language;
use crate::model::{
    Model,
    kripke::{Kripke, Value},
};
use crate::page::editor::{MOST_DRAWN_STATES, Vocabulary, check_with, fits_a_drawing};
use crate::page::playback::{LONE_TRACE, neighbourhood};
use crate::reason::words::count;
use crate::text::document::{Document, ModelBuilder, Parsed, WrittenModel, parse};
use crate::text::formats::kripke_text;
use std::sync::Arc;

/// A NuSMV model's states carry every variable, so only a few fit a panel.
const MOST_SMV_STATES_DRAWN: usize = 24;

/// NuSMV sources that compiled with no warning, with their models.
pub type ModelCache = Vec<((Language, Arc<str>), Arc<Model>)>;

pub struct BuiltDocument {
    pub document: Document,
    pub models: Vec<Arc<Model>>,
    pub warnings: Vec<Diagnostic>,
}

impl BuiltDocument {
    /// Lists no model, but takes from `cache` those that are listed.
    pub fn new(
        text: &str,
        build_model: ModelBuilder,
        cache: &mut ModelCache,
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        let Parsed { document, errors } = parse(text);
        // The page does not read huge models whole. An error in another check is no reason to stop.
        if let Some(error) = errors.into_iter().find(|error| check_with(&document, error).is_none())
        {
            return Err(error);
        }
        let source =
            |model: &WrittenModel| model.text().map(|(language, text)| (language, text.clone()));
        let sources: Vec<_> = document.models.iter().map(source).collect();
        // The warnings and errors of a cached model would have stale spans.
        cache.retain(|(known, model)| {
            let is_silent = model.listed().is_some() && model.listing_warnings().is_empty();
            is_silent && sources.iter().flatten().any(|source| source == known)
        });
        let (mut models, mut warnings) = (Vec::new(), Vec::new());
        for (written, source) in document.models.iter().zip(sources) {
            let known = cache.iter().find(|(known, _)| Some(known) == source.as_ref());
            if let Some((_, model)) = known {
                models.push(model.clone());
                continue;
            }
            let warned = warnings.len();
            let model = build_model(written, budget, &mut warnings)?;
            cache.extend(source.filter(|_| warnings.len() == warned).map(|it| (it, model.clone())));
            models.push(model);
        }
        Ok(Self { document, models, warnings })
    }

    /// The page draws and walks the models as the chosen check sees them.
    pub fn view_as_check(&mut self, check: usize) {
        if let Some(check) = self.document.checks.get(check) {
            self.models.iter_mut().for_each(|model| *model = check.view_of(model));
        }
    }

    pub fn is_listed(&self) -> bool {
        self.models.iter().all(|model| model.listed().is_some())
    }

    /// Of the models that are listed or known to be large, and that the page does not draw from the text.
    pub fn summaries(&self, large: Option<LargeModels>, counts: bool, budget: &Budget) -> Reply {
        let summary = |(written, model): (&WrittenModel, &Arc<Model>)| {
            if model.is_unlisted() {
                return (large?.summary)(&written.name.text, model, counts, budget).ok();
            }
            let kripke = model.listed().filter(|_| !written.drawn().is_some_and(fits_a_drawing))?;
            let (name, is_whole) = (&written.name.text, is_whole(written, kripke));
            let figure = if is_whole {
                Figure::from_kripke(kripke, name, &kripke.graph.states().collect::<Vec<_>>())
            } else {
                let variables = kripke.own_variables().collect();
                neighbourhood(&Sketcher::new(kripke, name, variables), Vec::new())
            };
            Some(ModelSummary {
                name: name.to_string(),
                states: count(kripke.state_count(), "state"),
                edges: Some(count(kripke.graph.edge_count(), "edge")),
                figure,
                is_whole,
                vocabulary: Vocabulary::of_kripke(kripke),
            })
        };
        Reply::Models(self.document.models.iter().zip(&self.models).filter_map(summary).collect())
    }

    /// With those that listing has given so far.
    pub fn all_warnings(&self) -> Vec<Diagnostic> {
        let of_listing = self.models.iter().flat_map(|model| model.listing_warnings());
        self.warnings.iter().chain(of_listing).cloned().collect()
    }

    pub fn is_drawn_whole(&self, name: &str, kripke: &Kripke) -> bool {
        self.document
            .model_index(name)
            .is_some_and(|at| !kripke.is_submodel && is_whole(&self.document.models[at], kripke))
    }

    /// A question that asks nothing of one trace through this model.
    pub fn lone_trace(&self, model_name: &str) -> Result<Task, Reply> {
        let index = (self.document.model_index(model_name))
            .ok_or_else(|| Reply::Failed(format!("There is no model named `{model_name}`.")))?;
        let model = self.models[index].clone();
        let (name, model_name) = (LONE_TRACE.into(), model_name.into());
        let trace = Trace { quantifier: Quantifier::Exists, name, model_name, model };
        let question = Question::new(vec![trace], Node::Constant(Value::Bool(true)).into());
        Ok(Task::new(question, Settings::default(), Vec::new()))
    }

    pub fn draw(&self, model: usize, budget: &Budget) -> Result<Reply, Diagnostic> {
        let (name, kripke) =
            (&self.document.models[model].name.text, self.models[model].list(budget)?);
        let states = kripke.state_count();
        let text = match states {
            ..=MOST_DRAWN_STATES => kripke_text(name, &kripke),
            _ => Err(format!(
                "`{name}` has {states} states, and a drawing holds {MOST_DRAWN_STATES}."
            )),
        };
        Ok(text.map_or_else(Reply::Failed, |text| Reply::Drawn { model, text }))
    }
}

fn is_whole(model: &WrittenModel, kripke: &Kripke) -> bool {
    model.drawn().map_or(kripke.state_count() <= MOST_SMV_STATES_DRAWN, fits_a_drawing)
}
