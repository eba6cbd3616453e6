//! A check whose names and types are right, and whose models are listed only when asked for.

use super::{Prophecy, Settings};
use crate::base::{Budget, Diagnostic, Span, set_of};
use crate::logic::{Expr, Node, Question, Slot, Trace, arithmetic::ensure_defined};
use crate::model::{Model, kripke::Kripke};
use std::{cell::OnceCell, sync::Arc};

pub struct Task {
    /// Its slots index [`Model::variables`]. Listing may drop some of those, so only the formulas of
    /// a [`ListedTask`] may be read on listed structures.
    pub question: Question<Model>,
    pub settings: Settings<Model>,
    /// Symbols written without quotes, which is an error unless a listed model has them.
    bare_symbols: Vec<(Arc<str>, Span)>,
    listing: OnceCell<Result<ListedTask, Diagnostic>>,
    /// With a submodel in the place of each large model, once a verdict on circuits has given those.
    on_submodels: OnceCell<ListedTask>,
}

#[derive(Clone, PartialEq)]
pub struct ListedTask {
    pub question: Question,
    pub prophecy: Prophecy,
}

impl Task {
    pub fn new(
        question: Question<Model>,
        settings: Settings<Model>,
        bare_symbols: Vec<(Arc<str>, Span)>,
    ) -> Self {
        Self {
            question,
            settings,
            bare_symbols,
            listing: OnceCell::new(),
            on_submodels: OnceCell::new(),
        }
    }

    /// For a question whose models are listed already.
    pub fn of_listed(question: &Question, settings: Settings<Model>) -> Self {
        let unlisted = |Trace { quantifier, name, model_name, model }: Trace| Trace {
            quantifier,
            name,
            model_name,
            model: Arc::new(Model::drawn(model)),
        };
        let Question { traces, body, timing } = question.clone();
        Self::new(
            Question { traces: traces.into_iter().map(unlisted).collect(), body, timing },
            settings,
            Vec::new(),
        )
    }

    /// Lists the models that this check uses, once, and refuses what only their states can show.
    pub fn list(&self, budget: &Budget) -> Result<&ListedTask, Diagnostic> {
        self.listing.get_or_init(|| self.list_afresh(budget)).as_ref().map_err(Diagnostic::clone)
    }

    /// What an answer's evidence refers to.
    pub fn listed(&self) -> Option<&ListedTask> {
        self.on_submodels.get().or_else(|| self.listing.get()?.as_ref().ok())
    }

    /// By the body, or by the prophecy.
    pub fn read_slots(&self) -> Vec<&Slot> {
        let prophecies = if let Prophecy::Formulas { formulas, .. } = &self.settings.prophecy {
            &formulas[..]
        } else {
            &[]
        };
        prophecies.iter().chain([&self.question.body]).flat_map(Expr::variables).collect()
    }

    pub fn has_unlisted_model(&self) -> bool {
        self.question.traces.iter().any(|trace| trace.model.is_unlisted())
    }

    pub fn use_submodels(&self, listed: ListedTask) {
        _ = self.on_submodels.set(listed);
    }

    pub fn has_submodels(&self) -> bool {
        self.on_submodels.get().is_some()
    }

    /// A listing holds the prophecy, so it is dropped.
    pub fn set_prophecy(&mut self, prophecy: Prophecy<Model>) {
        (self.settings.prophecy, self.listing) = (prophecy, OnceCell::new());
    }

    fn list_afresh(&self, budget: &Budget) -> Result<ListedTask, Diagnostic> {
        let structures = self.question.traces.iter().map(|trace| trace.model.list(budget));
        self.on(structures.collect::<Result<_, _>>()?, budget)
    }

    /// The same task with one of these structures for each trace.
    pub fn on(
        &self,
        structures: Vec<Arc<Kripke>>,
        budget: &Budget,
    ) -> Result<ListedTask, Diagnostic> {
        let mut traces = Vec::new();
        for (Trace { quantifier, name, model_name, .. }, model) in
            self.question.traces.iter().zip(structures)
        {
            let (name, model_name) = (name.clone(), model_name.clone());
            traces.push(Trace { quantifier: *quantifier, name, model_name, model });
        }
        let mut body = self.question.body.clone();
        let mut prophecy = self.settings.prophecy.with_model(|model| model.list(budget))?;
        self.renumber(&mut body, &traces)?;
        if !self.bare_symbols.is_empty() {
            let known =
                set_of(traces.iter().flat_map(|each| each.model.symbols()).map(|each| &**each));
            let is_lost = |(word, _): &&(Arc<str>, _)| known.binary_search(&&**word).is_err();
            if let Some((word, span)) = self.bare_symbols.iter().find(is_lost) {
                return Err(unknown_symbol(word, *span, known));
            }
        }
        let question = Question { traces, body, timing: self.question.timing };
        ensure_defined(&question, &question.body, budget)?;
        if let Prophecy::Formulas { formulas, .. } = &mut prophecy {
            let vetted = formulas.iter_mut().try_for_each(|formula| {
                self.renumber(formula, &question.traces)?;
                ensure_defined(&question, formula, budget)
            });
            // Documents of version 1 may have any text there, under any other prefix than ∀∃.
            if question.is_forall_exists() {
                vetted?;
            } else if vetted.is_err() {
                prophecy = Prophecy::Auto;
            }
        }
        Ok(ListedTask { question, prophecy })
    }

    /// Makes the slots index the variables that listing kept.
    fn renumber(&self, formula: &mut Expr, listed: &[Trace]) -> Result<(), Diagnostic> {
        let Node::Variable(slot) = &mut formula.node else {
            return formula.children_mut().try_for_each(|child| self.renumber(child, listed));
        };
        let Trace { model, model_name, .. } = &listed[slot.trace];
        let before = &self.question.traces[slot.trace].model.variables;
        if before.len() != model.variables.len() {
            let name = &before[slot.variable].0;
            let kept = model.variables.iter().map(|each| &**each.name());
            let dropped = || no_variable(model_name, name, formula.span).with_nearest(name, kept);
            slot.variable = model.variable_index(name).ok_or_else(dropped)?;
        }
        Ok(())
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
