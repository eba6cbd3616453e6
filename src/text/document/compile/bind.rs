//! Ties a check to its models: which model each quantifier ranges over, and the check's settings.

use super::resolve::Resolver;
use crate::base::{Budget, Diagnostic, bail, joined};
use crate::engine::{Prophecy, Settings, Task};
use crate::logic::{Expr, Node, Quantifier, Question, Timing, Trace, UnaryOp};
use crate::model::Model;
use crate::text::document::{Binder, Check, Document, Name, Parse, ProphecyChoice, Reference};
use std::sync::Arc;

/// `models` are the document's, in its order. None of them is listed.
pub fn bind_check(
    document: &Document,
    check: &Check,
    models: &[Arc<Model>],
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Parse<Task> {
    let formula = (check.formula.as_ref())
        .ok_or_else(|| Diagnostic::error(check.span, "this check has no readable formula"))?;
    let indices = model_indices(document, check)?;
    let traces = formula.prefix.iter().zip(&indices).map(|(binder, &index)| Trace {
        quantifier: binder.quantifier,
        name: binder.trace.text.clone(),
        model_name: document.models[index].name.text.clone(),
        model: check.view_of(&models[index]),
    });
    let mut resolver = Resolver::new(traces.collect(), warnings);
    resolver.allows_absent_symbols = document.exercise.is_some() || check.tried_on.is_some();
    let body = resolver.formula(&formula.body)?;
    if formula.timing != Timing::Lockstep {
        refuse_next(&formula.body)?;
    }
    let engine = check.engine.as_ref().map(|setting| setting.value).unwrap_or_default();
    let mut settings = Settings { engine, ..Settings::default() };
    let blocks = Vec::from_iter(formula.prefix.chunk_by(|a, b| a.quantifier == b.quantifier));
    let is_forall_exists = blocks.len() == 2 && blocks[0][0].quantifier == Quantifier::Forall;
    let unused =
        |span, why: &str| Diagnostic::warning(span, format!("this prophecy is not used: {why}"));
    match check.prophecy.as_ref().map(|setting| (&setting.value, setting.span)) {
        None | Some((ProphecyChoice::Auto, _)) => {}
        Some((ProphecyChoice::None, _)) => settings.prophecy = Prophecy::None,
        Some((_, span)) if formula.timing != Timing::Lockstep => {
            resolver.warnings.push(unused(span, "only a formula in lockstep can take one"));
        }
        Some((_, span)) if blocks.len() < 2 => {
            resolver.warnings.push(unused(span, "only a formula with both ∀ and ∃ can take one"));
        }
        Some((ProphecyChoice::Model(_), span)) if !is_forall_exists => {
            resolver.warnings.push(unused(span, "only a ∀∃ formula can take a drawn one"));
        }
        Some((ProphecyChoice::Model(name), _)) => {
            let model = check.view_of(&models[document.find_model(name)?]);
            settings.prophecy = Prophecy::Automaton { name: name.text.clone(), model };
        }
        Some((ProphecyChoice::Formulas(written), _)) => {
            let symbols = resolver.bare_symbols.len();
            let formulas = written.iter().map(|each| resolver.lookahead(each, blocks[0].len()));
            match formulas.collect() {
                Ok(formulas) => {
                    settings.prophecy = Prophecy::Formulas { formulas, text: joined(written, ", ") }
                }
                Err(error) if is_forall_exists => return Err(error),
                // Documents of version 1 may have any text here, under any other prefix.
                Err(error) => resolver.warnings.push(unused(error.span, &error.message)),
            }
            if !is_forall_exists {
                resolver.bare_symbols.truncate(symbols);
            }
        }
    }
    let bare_symbols = std::mem::take(&mut resolver.bare_symbols);
    let is_written = matches!(settings.prophecy, Prophecy::Formulas { .. });
    let task = Task::new(
        Question { traces: resolver.finish(), body, timing: formula.timing },
        settings,
        bare_symbols,
    );
    // Drawn states are at hand, so what they show to be wrong need not wait for a technique.
    if indices.iter().all(|&index| models[index].is_drawn()) {
        let is_dropped = task.list(budget)?.prophecy == Prophecy::Auto && is_written;
        if let Some(line) = check.prophecy.as_ref().filter(|_| is_dropped) {
            warnings.push(unused(line.span, "it has no value in some states"));
        }
    }
    Ok(task)
}

fn refuse_next(body: &Expr<Reference>) -> Parse<()> {
    if matches!(body.node, Node::Unary(UnaryOp::Next, _)) {
        return Err(Diagnostic::error(body.span, "`X` has no meaning where traces may wait")
            .with_help(
                "there is no next step that all take together: say it with `U`, `F` or `G`",
            ));
    }
    body.children().try_for_each(refuse_next)
}

impl Check {
    /// The model with the paths that this check counts as traces.
    pub fn view_of(&self, model: &Arc<Model>) -> Arc<Model> {
        if self.counts_all_paths() { model.with_all_paths() } else { model.clone() }
    }
}

/// For each quantifier, the index of its model in the document.
fn model_indices(document: &Document, check: &Check) -> Parse<Vec<usize>> {
    let prefix = check.prefix();
    let mut unnamed: Vec<usize> = (0..document.models.len()).collect();
    if let Some(automaton) = check.automaton()
        && ![1, prefix.len()].contains(&unnamed.len())
    {
        unnamed.retain(|&index| document.models[index].name != *automaton);
    }
    if let Some(model) = &check.tried_on {
        unnamed = vec![document.find_model(model)?];
    }
    let is_tried = |name: &Name| {
        let mut copies = document.checks.iter().filter(|other| other.span == check.span);
        check.tried_on.is_some() && copies.any(|other| other.tried_on.as_ref() == Some(name))
    };
    let index_for = |(position, Binder { trace, model, .. }): (usize, &Binder)| {
        if prefix[..position].iter().any(|earlier| earlier.trace == *trace) {
            bail!(trace.span, "the trace `{}` is bound twice", trace.text);
        }
        match (model, &unnamed[..]) {
            // Comparing each model with one that is known to be good would say nothing of the property.
            (Some(name), _) if is_tried(name) => Err(Diagnostic::error(
                name.span,
                format!(
                    "the formula is tried on each model in turn, so it cannot name `{}`",
                    name.text
                ),
            )
            .with_help("leave out `in` and the name")),
            (Some(name), _) => document.find_model(name),
            (None, []) => Err(Diagnostic::error(trace.span, "there is no model to range over")),
            (None, &[only]) => Ok(only),
            (None, all) if all.len() == prefix.len() => Ok(all[position]),
            (None, all) => Err(Diagnostic::error(
                trace.span,
                format!("which of the {} models does `{}` range over?", all.len(), trace.text),
            )
            .with_help(format!("write `{} in {}`", trace.text, document.models[all[0]].name.text))),
        }
    };
    prefix.iter().enumerate().map(index_for).collect()
}

/// What is wrong with the check whatever its models hold: a model or a trace that is not there.
pub fn ensure_bound(document: &Document, check: &Check) -> Parse<()> {
    model_indices(document, check)?;
    let references = check.formula.iter().flat_map(|formula| formula.body.variables());
    let mut traces = references.filter_map(|reference| reference.trace.as_ref());
    match traces.find(|trace| check.prefix().iter().all(|binder| binder.trace != **trace)) {
        Some(trace) => bail!(trace.span, "no quantifier binds the trace `{}`", trace.text),
        None => Ok(()),
    }
}

/// Each quantifier with the index of its model, or none if any of them lacks a model.
pub fn quantified_models<'a>(document: &Document, check: &'a Check) -> Vec<(&'a Binder, usize)> {
    check.prefix().iter().zip(model_indices(document, check).unwrap_or_default()).collect()
}
