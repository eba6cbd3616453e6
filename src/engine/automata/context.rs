//! What all the automata of one decision share.

use super::{
    atoms::Atoms,
    bisimulation::Bisimulations,
    formula::{Formula, Formulas},
    labels::{Labels, refine},
    meter::Meter,
    promises::Promises,
    reading::When,
    residuals::Residuals,
    source::Source,
    tables::{Lists, set_of},
};
use crate::{
    base::budget::{Budget, Exhausted},
    logic::Question,
    model::kripke::{Path, StateId},
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Context<'a> {
    pub question: &'a Question,
    /// One for each trace.
    pub sources: Vec<Source<'a>>,
    pub atoms: Atoms,
    pub bisimulations: Bisimulations,
    pub formulas: Formulas,
    pub promises: Promises,
    /// Sets of predicates: see [`super::automaton::Automaton::guard`].
    pub guards: Lists,
    /// The letter being read: a state for each trace. Whoever binds a trace writes its entry.
    pub letter: Vec<StateId>,
    /// The formulas with no free trace that have been decided.
    pub truths: FxHashMap<Formula, bool>,
    pub meter: Meter<'a>,
}

impl<'a> Context<'a> {
    pub fn new(question: &'a Question, fixed: &'a [Path], budget: &'a Budget) -> Self {
        let traces = &question.traces;
        let source = |trace: usize| {
            let model = &traces[trace].model;
            let twin = (fixed.len()..trace).find(|&other| Arc::ptr_eq(&traces[other].model, model));
            match fixed.get(trace) {
                Some(lasso) => Source::fixed(trace, lasso),
                None => Source::whole(twin.unwrap_or(trace), model),
            }
        };
        let sources: Vec<_> = (0..traces.len()).map(source).collect();
        let mut meter = Meter::new(budget);
        Self {
            question,
            atoms: Atoms::new(meter.open("evaluating the formula's atoms")),
            formulas: Formulas::new(sources.iter().map(|each| !each.fairness.is_empty()).collect()),
            bisimulations: Bisimulations::new(&mut meter),
            promises: Promises::default(),
            guards: Lists::default(),
            letter: vec![0; sources.len()],
            truths: FxHashMap::default(),
            meter,
            sources,
        }
    }

    /// `None` if `shortcut` takes more work than `effort`, or more memory than is left. An automaton
    /// that was stopped in the middle of a step must not be asked again.
    pub fn attempt<T>(
        &mut self,
        effort: u64,
        shortcut: impl FnOnce(&mut Self) -> Result<T, Exhausted>,
    ) -> Result<Option<T>, Exhausted> {
        let outer = self.meter.deadline();
        self.meter.set_deadline(outer.min(self.meter.work().saturating_add(effort)));
        let result = shortcut(self);
        self.meter.set_deadline(outer);
        match result.map_err(|stop| (stop, self.meter.spend(0))) {
            Ok(value) => Ok(Some(value)),
            Err((_, Ok(()))) => Ok(None),
            // The shortcut's own steps are closed by now, so only its reason can name them.
            Err((stop, Err(now))) => Err(if stop.resource == now.resource { stop } else { now }),
        }
    }

    #[inline]
    pub fn holds(&self, predicate: Formula) -> bool {
        self.atoms.holds(&self.formulas, predicate, &self.letter)
    }

    pub fn labels(&mut self, formula: Formula, trace: usize) -> Result<Labels, Exhausted> {
        let Self { formulas, atoms, sources, meter, .. } = self;
        let read = formulas.predicates(&[formula]);
        let (formulas, atoms) = (&*formulas, &*atoms);
        let mut residuals = Residuals::new(atoms, formulas, trace);
        let mut labels_for = |is_at_start: bool| {
            let chosen = read.iter().filter(|&&(predicate, when)| {
                (when == When::AtStart) == is_at_start
                    && formulas[predicate].traces.contains(&trace)
            });
            let predicates = set_of(chosen.map(|&(predicate, _)| predicate));
            let mut labels = vec![0; sources[trace].graph.state_count()];
            for column in atoms.columns_of(&formulas.atoms(&predicates), trace) {
                meter.spend(labels.len() / 8)?;
                refine(&mut labels, atoms.columns[column].codes.iter().copied());
            }
            residuals.merge(&mut labels, &predicates, meter).map(|()| labels)
        };
        let (mut at_start, later) = (labels_for(true)?, labels_for(false)?);
        refine(&mut at_start, later.iter().copied());
        Ok(Labels { at_start, later })
    }

    /// Such as "A, B", for naming a step.
    pub fn names(&self, traces: &[usize]) -> String {
        let names = traces.iter().map(|&trace| &*self.question.traces[trace].name);
        names.collect::<Vec<_>>().join(", ")
    }
}
