//! A check as files for other tools: its models in NuSMV or as AutoHyper's explicit systems, and its
//! formula in AutoHyper's current syntax. Read `files`, below, first.

mod explicit;
mod formula;
mod naming;
mod nusmv;

use crate::base::{Budget, Diagnostic, Span};
use crate::logic::Question;
use crate::model::kripke::{Kind, Kripke};
use crate::model::{Language, smv};
use crate::text::document::{Check, Document, Parse, bind_check, build_model};
use naming::{Exported, Symbols, unique};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ExportFormat {
    NuSmv,
    AutoHyper,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExportedFile {
    /// Safe as a file's name anywhere.
    pub name: String,
    pub text: String,
}

/// The models of a document's check in the order of their first quantifiers, and then its formula.
/// With no such check, all the models. This lists the states of models that are text.
pub fn files(
    document: &Document,
    check: usize,
    target: ExportFormat,
    budget: &Budget,
) -> Parse<Vec<ExportedFile>> {
    let warnings = &mut Vec::new();
    let models = document.models.iter().map(|model| build_model(model, budget, warnings));
    let models = models.collect::<Parse<Vec<_>>>()?;
    let mut chosen: Vec<(Arc<str>, Arc<Kripke>)> = Vec::new();
    let mut question = None;
    if let Some(check) = document.checks.get(check) {
        let task = bind_check(document, check, &models, budget, warnings)?;
        for trace in &question.insert(task.list(budget)?.question.clone()).traces {
            if chosen.iter().all(|(name, _)| *name != trace.model_name) {
                chosen.push((trace.model_name.clone(), trace.model.clone()));
            }
        }
    } else {
        for (written, model) in document.models.iter().zip(models) {
            chosen.push((written.name.text.clone(), model.list(budget)?));
        }
    }

    let symbols = Symbols::of(chosen.iter().map(|(_, kripke)| &**kripke));
    let mut taken = Default::default();
    let (mut exported, mut files) = (Vec::new(), Vec::new());
    for (name, kripke) in &chosen {
        let own_text =
            smv_source(document, name).filter(|_| target == ExportFormat::NuSmv).map(|source| {
                if question.as_ref().is_some_and(|asked| reads_symbols(asked, name)) {
                    return Err("the formula reads symbols, which AutoHyper's formulas lack");
                }
                if document.checks.get(check).is_some_and(Check::counts_all_paths) {
                    return Err("the check counts all paths");
                }
                smv::text_for_nusmv(source, budget)
            });
        let model = Exported::new(name, kripke, matches!(own_text, Some(Ok(_))));
        let (ending, text) = match (target, own_text) {
            (_, Some(Ok(text))) => ("smv", format!("{}\n", text.trim())),
            (ExportFormat::NuSmv, objection) => {
                let objection = objection.and_then(Result::err);
                let text = nusmv::write(&model, &symbols, objection);
                ("smv", text.map_err(|why| Diagnostic::error(place_of(document, name), why))?)
            }
            (ExportFormat::AutoHyper, _) => ("txt", explicit::write(&model, &symbols)),
        };
        // Some file systems ignore letter case.
        let stem = unique(&name.to_lowercase(), &mut taken);
        files.push(ExportedFile { name: format!("{stem}.{ending}"), text });
        exported.push(model);
    }
    match (&question, exported.iter().find(|model| !model.kripke.fairness.is_empty())) {
        (Some(question), _) => {
            let text =
                formula::write(question, &exported, &symbols, target == ExportFormat::AutoHyper)?;
            files.push(ExportedFile { name: "formula.hq".into(), text });
        }
        (None, Some(model)) if target == ExportFormat::AutoHyper => {
            let message =
                "an explicit system has no fairness constraints: they go into a check's formula";
            return Err(Diagnostic::error(place_of(document, model.name), message));
        }
        (None, _) => {}
    }
    Ok(files)
}

fn place_of(document: &Document, model: &str) -> Span {
    document.model_index(model).map(|at| document.models[at].name.span).unwrap_or_default()
}

fn smv_source<'a>(document: &'a Document, name: &str) -> Option<&'a str> {
    let (language, source) = document.models[document.model_index(name)?].text()?;
    (language == Language::Smv).then_some(source)
}

fn reads_symbols(question: &Question, model: &str) -> bool {
    question.body.variables().into_iter().any(|&slot| {
        *question.traces[slot.trace].model_name == *model
            && matches!(question.variable(slot).kind(), Kind::Symbol | Kind::Mixed)
    })
}
