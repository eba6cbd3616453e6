//! A check as files for other tools: its models in NuSMV or as AutoHyper's explicit systems, and its
//! formula in AutoHyper's current syntax. Read `files`, below, first.

mod formula;
mod models;
mod naming;

use crate::{
    base::{budget::Budget, diagnostic::Diagnostic},
    logic::Question,
    model::kripke::{Kind, Kripke},
    text::document::{self, Document, ModelBody},
};
use naming::{Exported, Symbols, unique};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportFormat {
    NuSmv,
    AutoHyper,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ExportedFile {
    /// Safe as a file's name anywhere.
    pub name: String,
    pub text: String,
}

/// The models of a document's check in the order of their first quantifiers, and then its formula.
/// With no such check, all the models. This lists the states of NuSMV models.
pub fn files(
    document: &Document,
    check: usize,
    target: ExportFormat,
    budget: &Budget,
) -> Result<Vec<ExportedFile>, Diagnostic> {
    let warnings = &mut Vec::new();
    let built = document
        .models
        .iter()
        .map(|model| document::build_model(model, budget, warnings).map(Arc::new));
    let built = built.collect::<Result<Vec<_>, _>>()?;
    let check = document.checks.get(check);
    let task = check
        .map(|check| document::bind_check(document, check, &built, budget, warnings))
        .transpose()?;
    let question = task.map(|task| task.question);
    let mut chosen: Vec<(&Arc<str>, &Kripke)> = Vec::new();
    match &question {
        None => chosen.extend(
            document
                .models
                .iter()
                .map(|model| &model.name.text)
                .zip(built.iter().map(|each| &**each)),
        ),
        Some(question) => {
            for trace in &question.traces {
                if chosen.iter().all(|(name, _)| **name != trace.model_name) {
                    chosen.push((&trace.model_name, &trace.model));
                }
            }
        }
    }

    let symbols = Symbols::of(chosen.iter().map(|(_, kripke)| *kripke));
    let mut taken = Default::default();
    let (mut exported, mut files) = (Vec::new(), Vec::new());
    for (name, kripke) in chosen {
        let source = smv_source(document, name).filter(|_| {
            target == ExportFormat::NuSmv
                && !question.as_ref().is_some_and(|asked| reads_symbols(asked, name))
        });
        let model = Exported::new(name, kripke, source.is_some());
        let (ending, text) = match (target, source) {
            (_, Some(source)) => ("smv", format!("{}\n", source.trim())),
            (ExportFormat::NuSmv, None) => ("smv", models::smv(&model, &symbols)),
            (ExportFormat::AutoHyper, None) => ("txt", models::explicit(&model, &symbols)),
        };
        // Some file systems ignore letter case.
        files.push(ExportedFile {
            name: format!("{}.{ending}", unique(&name.to_lowercase(), &mut taken)),
            text,
        });
        exported.push(model);
    }
    match (&question, exported.iter().find(|model| !model.kripke.fairness.is_empty())) {
        (Some(question), _) => {
            let text =
                formula::write(question, &exported, &symbols, target == ExportFormat::AutoHyper)?;
            files.push(ExportedFile { name: "formula.hq".into(), text });
        }
        (None, Some(model)) if target == ExportFormat::AutoHyper => {
            let span = document
                .models
                .iter()
                .find(|each| *each.name.text == *model.name)
                .map(|each| each.name.span);
            let message =
                "an explicit system has no fairness constraints: they go into a check's formula";
            return Err(Diagnostic::error(span.unwrap_or_default(), message));
        }
        (None, _) => {}
    }
    Ok(files)
}

fn smv_source<'a>(document: &'a Document, name: &str) -> Option<&'a str> {
    match &document.models[document.model_index(name)?].body {
        ModelBody::Smv { source, .. } => Some(source),
        ModelBody::Drawn(_) => None,
    }
}

/// AutoHyper's formulas have no symbols, so such a model must be written anew, with numbers.
fn reads_symbols(question: &Question, model: &str) -> bool {
    question.body.variables().into_iter().any(|&slot| {
        *question.traces[slot.trace].model_name == *model
            && matches!(question.variable(slot).kind(), Kind::Symbol | Kind::Mixed)
    })
}
