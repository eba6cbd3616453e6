//! Ties a check to its models: which model each quantifier ranges over, and the check's settings.

use super::{arithmetic::ensure_defined, resolve::Resolver};
use crate::{
    base::{budget::Budget, diagnostic::Diagnostic},
    engine::check::{Prophecy, Settings},
    logic::{BinaryOp, Expr, Node, Notation, Quantifier, Question, Trace, UnaryOp, print_expr},
    model::kripke::Kripke,
    text::document::{
        Binder, Check, Document, Formula, Name, Parse, ProphecyChoice, Reference, Setting,
    },
};
use std::sync::Arc;

/// A check that is ready to run.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    pub question: Question,
    pub settings: Settings,
}

/// `models` are the document's, built, in its order.
pub fn bind_check(
    document: &Document,
    check: &Check,
    models: &[Arc<Kripke>],
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Parse<Task> {
    let formula = (check.formula.as_ref())
        .ok_or_else(|| Diagnostic::error(check.span, "this check has no readable formula"))?;
    let indices = model_indices(document, check, formula)?;
    let traces = formula.prefix.iter().zip(&indices).map(|(binder, &index)| Trace {
        quantifier: binder.quantifier,
        name: binder.trace.text.clone(),
        model_name: document.models[index].name.text.clone(),
        model: models[index].clone(),
    });
    let is_drawn = indices.iter().map(|&index| document.models[index].drawn().is_some());
    let mut resolver = Resolver::new(traces.collect(), is_drawn.collect(), warnings);
    let body = resolver.formula(&formula.body)?;
    let prophecy = match &check.prophecy {
        Some(setting) => bind_prophecy(document, formula, setting, models, &mut resolver)?,
        None => Prophecy::Auto,
    };
    let question = Question { traces: resolver.finish(), body };
    ensure_defined(&question, &question.body, budget)?;
    if let Prophecy::Lookahead { formulas, .. } = &prophecy {
        formulas.iter().try_for_each(|formula| ensure_defined(&question, formula, budget))?;
    }
    let engine = check.engine.as_ref().map(|setting| setting.value).unwrap_or_default();
    Ok(Task { question, settings: Settings { engine, prophecy, ..Settings::default() } })
}

/// For each quantifier, the index of its model in the document.
pub fn model_indices(document: &Document, check: &Check, formula: &Formula) -> Parse<Vec<usize>> {
    let prefix = &formula.prefix;
    let mut unnamed: Vec<usize> = (0..document.models.len()).collect();
    if let Some(Setting { value: ProphecyChoice::Model(automaton), .. }) = &check.prophecy
        && ![1, prefix.len()].contains(&unnamed.len())
    {
        unnamed.retain(|&index| document.models[index].name != *automaton);
    }
    let index_for = |(position, Binder { trace, model, .. }): (usize, &Binder)| {
        if prefix[..position].iter().any(|earlier| earlier.trace == *trace) {
            let message = format!("the trace `{}` is bound twice", trace.text);
            return Err(Diagnostic::error(trace.span, message));
        }
        match (model, &unnamed[..]) {
            (Some(name), _) => find_model(document, name),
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

fn find_model(document: &Document, name: &Name) -> Parse<usize> {
    document.model_index(&name.text).ok_or_else(|| {
        Diagnostic::error(name.span, format!("there is no model named `{}`", name.text))
            .with_nearest(&name.text, document.models.iter().map(|model| &*model.name.text))
    })
}

fn bind_prophecy(
    document: &Document,
    formula: &Formula,
    setting: &Setting<ProphecyChoice>,
    models: &[Arc<Kripke>],
    resolver: &mut Resolver,
) -> Parse<Prophecy> {
    let is_universal = |binder: &&Binder| binder.quantifier == Quantifier::Forall;
    let universal = formula.prefix.iter().take_while(is_universal).count();
    let rest = &formula.prefix[universal..];
    let applies = universal > 0 && !rest.is_empty() && !rest.iter().any(|b| is_universal(&b));
    Ok(match &setting.value {
        ProphecyChoice::Auto => Prophecy::Auto,
        ProphecyChoice::None => Prophecy::None,
        _ if !applies => {
            let message = "this prophecy is not used: only a ∀∃ formula can take one";
            resolver.warnings.push(Diagnostic::warning(setting.span, message));
            Prophecy::Auto
        }
        ProphecyChoice::Model(name) => Prophecy::Automaton {
            name: name.text.clone(),
            model: models[find_model(document, name)?].clone(),
        },
        ProphecyChoice::Lookahead(written) => {
            written.iter().try_for_each(ensure_bounded)?;
            let print = |each| print_expr(each, Notation::Ascii, &Reference::to_string);
            Prophecy::Lookahead {
                formulas: (written.iter().map(|each| resolver.lookahead(each, universal)))
                    .collect::<Result<_, _>>()?,
                text: written.iter().map(print).collect::<Vec<_>>().join(", "),
            }
        }
    })
}

fn ensure_bounded(lookahead: &Expr<Reference>) -> Parse<()> {
    use {BinaryOp::*, UnaryOp::*};
    if let Node::Unary(Finally | Globally, _) | Node::Binary(Until | WeakUntil | Release, ..) =
        lookahead.node
    {
        let message = "a lookahead sees a fixed number of steps: its only temporal operator is X";
        return Err(Diagnostic::error(lookahead.span, message));
    }
    lookahead.children().try_for_each(ensure_bounded)
}
