//! A check whose names and types are right, before any state of its models is listed.

use crate::{
    base::{
        budget::Budget,
        diagnostic::{Diagnostic, Span},
        sets::set_of,
    },
    engine::{Prophecy, Settings},
    logic::{Expr, Node, Quantifier, Question, Trace, arithmetic::ensure_defined},
    model::Model,
};
use std::sync::Arc;

/// A check that is ready to run.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    pub question: Question,
    pub settings: Settings,
}

#[derive(Clone)]
pub struct UnlistedTrace {
    pub quantifier: Quantifier,
    pub name: Arc<str>,
    pub model_name: Arc<str>,
    pub model: Arc<Model>,
}

/// Its slots index [`Model::variables`]. Listing may drop some of those, so only the formulas that
/// [`Self::list`] returns may be read on listed structures.
#[derive(Clone)]
pub struct UnlistedTask {
    pub traces: Vec<UnlistedTrace>,
    pub body: Expr,
    pub settings: Settings,
    /// A prophecy automaton with its name. Once listed, it replaces the settings' prophecy.
    pub automaton: Option<(Arc<str>, Arc<Model>)>,
    /// Symbols written without quotes, which is an error unless a listed model has them.
    pub bare_symbols: Vec<(Arc<str>, Span)>,
}

impl UnlistedTask {
    /// Lists the models that this check uses, and refuses what only their states can show.
    pub fn list(&self, budget: &Budget) -> Result<Task, Diagnostic> {
        let mut traces = Vec::new();
        for UnlistedTrace { quantifier, name, model_name, model } in self.traces.iter().cloned() {
            traces.push(Trace { quantifier, name, model_name, model: model.list(budget)? });
        }
        let (mut body, mut settings) = (self.body.clone(), self.settings.clone());
        if let Some((name, model)) = self.automaton.clone() {
            settings.prophecy = Prophecy::Automaton { name, model: model.list(budget)? };
        }
        let lookaheads = match &mut settings.prophecy {
            Prophecy::Lookahead { formulas, .. } => &mut formulas[..],
            _ => &mut [],
        };
        for formula in [&mut body].into_iter().chain(&mut *lookaheads) {
            self.renumber(formula, &traces)?;
        }
        let known = set_of(traces.iter().flat_map(|each| each.model.symbols()).map(|each| &**each));
        let is_lost = |(word, _): &&(Arc<str>, _)| known.binary_search(&&**word).is_err();
        if let Some((word, span)) = self.bare_symbols.iter().find(is_lost) {
            return Err(unknown_symbol(word, *span, known));
        }
        let question = Question { traces, body };
        for formula in [&question.body].into_iter().chain(&*lookaheads) {
            ensure_defined(&question, formula, budget)?;
        }
        Ok(Task { question, settings })
    }

    /// Makes the slots index the variables that listing kept.
    fn renumber(&self, formula: &mut Expr, listed: &[Trace]) -> Result<(), Diagnostic> {
        let Node::Variable(slot) = &mut formula.node else {
            return formula.children_mut().try_for_each(|child| self.renumber(child, listed));
        };
        let Trace { model, model_name, .. } = &listed[slot.trace];
        let before = &self.traces[slot.trace].model.variables;
        if before.len() != model.variables.len() {
            let name = &before[slot.variable].0;
            let kept = model.variables.iter().map(|each| &**each.name());
            let dropped = || no_variable(model_name, name, formula.span).with_nearest(name, kept);
            slot.variable = model.variable_index(name).ok_or_else(dropped)?;
        }
        Ok(())
    }
}

impl<V> Expr<V> {
    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        let children: Vec<&mut Self> = match &mut self.node {
            Node::Constant(_) | Node::Variable(_) => Vec::new(),
            Node::Unary(_, operand) => vec![operand],
            Node::Binary(_, left, right) => vec![left, right],
            Node::Chain(_, operands) => operands.iter_mut().collect(),
        };
        children.into_iter()
    }
}

pub fn no_variable(model: &str, name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("model `{model}` has no variable `{name}`"))
}

pub fn unknown_symbol(word: &str, span: Span, known: Vec<&str>) -> Diagnostic {
    Diagnostic::error(span, format!("unknown name `{word}`: no state has such a value"))
        .with_help("a variable is read on a trace, as in `x[A]`")
        .with_nearest(word, known.into_iter().chain(["true", "false"]))
}
