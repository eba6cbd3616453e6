//! Holds a formula's readings against its models, where the text alone leaves a doubt: which dialect
//! it is in, whether `door-open` is one name or the `open` of the instance `door`, and what never changes.

use super::dialect::{DialectReading, shown};
use crate::base::{Budget, Diagnostic};
use crate::logic::{Expr, Node};
use crate::model::Model;
use crate::text::document::{
    self, Check, Document, Formula, Reference, bind_check, build_model, quantified_models,
};
use std::{cell::OnceCell, sync::Arc};

pub struct Typing<'a> {
    /// The document so far.
    text: &'a str,
    /// Built only if there is a doubt. `None` if a model has an error, which the document will show.
    built: OnceCell<Option<(Document, Vec<Arc<Model>>)>>,
}

fn check_of(formula: &Formula) -> Check {
    Check { formula: Some(formula.clone()), ..Check::default() }
}

impl<'a> Typing<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, built: OnceCell::new() }
    }

    fn built(&self) -> Option<&(Document, Vec<Arc<Model>>)> {
        let build = || {
            let (document, budget) = (document::parse(self.text).document, Budget::for_reading());
            let models = document.models.iter().map(|it| build_model(it, &budget, &mut Vec::new()));
            let models = models.collect::<Result<_, _>>().ok()?;
            Some((document, models))
        };
        self.built.get_or_init(build).as_ref()
    }

    /// The first reading, unless it is ill-typed and another is not.
    pub fn choose(&self, mut readings: Vec<DialectReading>) -> DialectReading {
        readings.iter_mut().for_each(|reading| self.restore_dots(&mut reading.formula));
        let fault = (readings.len() > 1).then(|| self.fault(&readings[0].formula)).flatten();
        let mut readings = readings.into_iter();
        let first = readings.next().expect("there is a reading, or else an error");
        let Some(fault) = fault else { return first };
        let Some(mut other) = readings.find(|it| self.fault(&it.formula).is_none()) else {
            return first;
        };
        let (guessed, chosen) = (first.dialect.name(), other.dialect.name());
        let message =
            format!("this is ill-typed by {guessed}'s rules, so it is read by {chosen}'s");
        let help = format!(
            "it is read as `{}`; by {guessed}'s rules, {}",
            shown(&other.formula.body),
            fault.message
        );
        other.warnings = vec![Diagnostic::warning(fault.span, message).with_help(help)];
        other
    }

    /// Whether no step of its model changes the variable. `None` if that cannot be found out.
    pub fn never_changes(&self, formula: &Formula, read: &Reference) -> Option<bool> {
        let ((document, models), check) = (self.built()?, check_of(formula));
        let mut bound = quantified_models(document, &check).into_iter();
        let (_, model) = bound.find(|it| Some(&it.0.trace) == read.trace.as_ref())?;
        let kripke = models[model].list(&Budget::for_reading()).ok()?;
        let variable = &kripke.variables[kripke.variable_index(&read.name)?];
        let keeps = |from| {
            kripke.successors(from).iter().all(|&to| variable.code(to) == variable.code(from))
        };
        Some(kripke.graph.states().all(keeps))
    }

    pub fn fault(&self, formula: &Formula) -> Option<Diagnostic> {
        let (document, models) = self.built()?;
        bind_check(document, &check_of(formula), models, &Budget::for_reading(), &mut Vec::new())
            .err()
    }

    /// HyperQB 1 writes `door.open` as `door-open`.
    fn restore_dots(&self, formula: &mut Formula) {
        let has_dash = formula.body.variables().iter().any(|it| it.name.contains('-'));
        let Some((document, models)) = has_dash.then(|| self.built()).flatten() else { return };
        let check = check_of(formula);
        for (binder, index) in quantified_models(document, &check) {
            rename(&mut formula.body, &|reference| {
                let is_own = reference.trace.as_ref() == Some(&binder.trace);
                is_own.then(|| dotted_name(&models[index], &reference.name))?
            });
        }
    }
}

/// The one name of the model that is `written` once its dots are dashes.
fn dotted_name(model: &Model, written: &str) -> Option<Arc<str>> {
    let names = || model.variables.iter().map(|each| &each.0);
    if !written.contains('-') || names().any(|name| **name == *written) {
        return None;
    }
    let dotted = written.replace('-', ".");
    match Vec::from_iter(names().filter(|name| name.replace('.', "-") == written))[..] {
        [only] => Some(only.clone()),
        [] => model
            .declared_name(&dotted)
            .filter(|it| names().any(|name| **name == **it))
            .map(Arc::from),
        _ => None,
    }
}

fn rename(expr: &mut Expr<Reference>, new_name: &dyn Fn(&Reference) -> Option<Arc<str>>) {
    match &mut expr.node {
        Node::Variable(reference) => {
            reference.name = new_name(reference).unwrap_or(reference.name.clone())
        }
        _ => expr.children_mut().for_each(|child| rename(child, new_name)),
    }
}
