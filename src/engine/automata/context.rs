//! What all the automata of one decision share.

use super::formula::{Atoms, FormulaId, Formulas, TraceDomain, When, scoping, translate};
use super::labels::{Bisimulations, Labels, Residuals, refine};
use super::{promises::Promises, reduction::Reduced, shortcuts::handicaps::Handicap};
use crate::base::{Budget, Budgeted, SliceInterner, indices, joined, set_of};
use crate::logic::Question;
use crate::model::kripke::{Path, StateId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

indices! {
    /// A set of predicates: see [`super::automaton::Automaton::guard`].
    pub struct GuardId;
}
pub const NO_GUARD: GuardId = GuardId(0);

pub struct Context<'a> {
    pub question: &'a Question,
    /// One for each trace.
    pub domains: Vec<TraceDomain<'a>>,
    pub atoms: Atoms,
    pub bisimulations: Bisimulations,
    pub formulas: Formulas,
    pub promises: Promises,
    pub guards: SliceInterner<GuardId, FormulaId>,
    /// The letter being read: a state for each trace. Whoever binds a trace writes its entry.
    pub letter: Vec<StateId>,
    /// The formulas with no free trace that have been decided.
    pub truths: FxHashMap<FormulaId, bool>,
    /// The automata that have been shrunk, by their formulas.
    pub reduced: Vec<(FormulaId, Reduced)>,
    /// Those under which a side may yet win.
    pub handicaps: Vec<Handicap>,
    pub budget: Budget,
}

impl<'a> Context<'a> {
    pub fn new(question: &'a Question, fixed: &'a [Path], budget: &Budget) -> Self {
        let traces = &question.traces;
        let domain = |trace: usize| {
            let model = &traces[trace].model;
            let twin = (fixed.len()..trace).find(|&other| Arc::ptr_eq(&traces[other].model, model));
            match fixed.get(trace) {
                Some(lasso) => TraceDomain::fixed(trace, lasso),
                None => TraceDomain::whole(twin.unwrap_or(trace), model),
            }
        };
        let domains: Vec<_> = (0..traces.len()).map(domain).collect();

        Self {
            question,
            atoms: Atoms::new(budget.open("evaluating the formula's atoms")),
            formulas: Formulas::new(domains.iter().map(|each| !each.fairness.is_empty()).collect()),
            bisimulations: Bisimulations::new(budget),
            promises: Promises::new(),
            guards: SliceInterner::starting_with(&[&[]]),
            letter: vec![0; domains.len()],
            truths: FxHashMap::default(),
            reduced: Vec::new(),
            handicaps: Vec::new(),
            // A table doubles when it is full, and the old copy lives until the new one is filled.
            budget: budget.with_memory(budget.memory_left() / 2),
            domains,
        }
    }

    /// `None` if `shortcut` takes more work than `effort`, or more memory than is left. An automaton
    /// that was stopped in the middle of a step must not be asked again.
    pub fn attempt<T>(
        &mut self,
        effort: u64,
        shortcut: impl FnOnce(&mut Self) -> Budgeted<T>,
    ) -> Budgeted<Option<T>> {
        let outer = self.budget.clone();
        self.budget = outer.with_work(effort);
        let result = shortcut(self);
        self.budget = outer;
        match result.map_err(|stop| (stop, self.budget.spend(0))) {
            Ok(value) => Ok(Some(value)),
            Err((_, Ok(()))) => Ok(None),
            // The shortcut's own steps are closed by now, so only its reason can name them.
            Err((stop, Err(now))) => Err(if stop.resource == now.resource { stop } else { now }),
        }
    }

    /// The body of the question.
    pub fn translate(&mut self) -> Budgeted<FormulaId> {
        let Self { question, domains, atoms, formulas, budget, .. } = self;
        translate::translate(question, domains, atoms, formulas, budget)
    }

    /// A formula that means `∃ block. body`. The block is sorted.
    pub fn exists(&mut self, block: &[usize], body: FormulaId) -> Budgeted<FormulaId> {
        scoping::exists(&mut self.formulas, block, body, &self.budget)
    }

    #[inline]
    pub fn holds(&self, predicate: FormulaId) -> bool {
        self.atoms.holds(&self.formulas, predicate, &self.letter)
    }

    pub fn labels(&mut self, formula: FormulaId, trace: usize) -> Budgeted<Labels> {
        let Self { formulas, atoms, domains, budget, .. } = self;
        let read = formulas.predicates(&[formula]);
        let (formulas, atoms) = (&*formulas, &*atoms);
        let mut residuals = Residuals::new(atoms, formulas, trace);
        let mut labels_for = |is_at_start: bool| {
            let chosen = read.iter().filter(|&&(predicate, when)| {
                (when == When::AtStart) == is_at_start
                    && formulas[predicate].traces.contains(&trace)
            });
            let predicates = set_of(chosen.map(|&(predicate, _)| predicate));
            let mut labels = vec![0; domains[trace].graph.state_count()];
            for column in atoms.columns_of(&formulas.atoms(&predicates), trace) {
                budget.spend(labels.len() / 8)?;
                refine(&mut labels, atoms.columns[column].codes.iter().map(|code| code.0));
            }
            residuals.merge(&mut labels, &predicates, budget).map(|()| labels)
        };
        let (mut at_start, later) = (labels_for(true)?, labels_for(false)?);
        refine(&mut at_start, later.iter().copied());
        Ok(Labels { at_start, later })
    }

    /// Such as "A, B", for naming a step.
    pub fn names(&self, traces: &[usize]) -> String {
        joined(traces.iter().map(|&trace| &self.question.traces[trace].name), ", ")
    }
}
