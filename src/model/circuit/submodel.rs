//! A few states of a model, and moves between them that its own text allows.

use super::{Semantics, StateFacts};
use crate::base::{Budget, Diagnostic, Graph, Interner, SliceInterner, set_of};
use crate::model::kripke::{Kripke, StateId, StateNames, Variable};
use crate::model::{Model, program, smv, text::Source};
use std::collections::BTreeSet;

pub struct Submodel<'m> {
    model: &'m Model,
    semantics: Box<dyn Semantics + 'm>,
    states: SliceInterner<StateId, u64>,
    facts: Vec<StateFacts>,
    /// With no source, an initial state.
    moves: BTreeSet<(Option<StateId>, StateId)>,
    /// Of a walk. Its structure then gets the [`Self::compassion_sets`] of these states as fairness sets.
    pub walked: Vec<StateId>,
}

impl<'m> Submodel<'m> {
    /// `None` for a drawn model, which has no text.
    pub fn new(model: &'m Model) -> Option<Self> {
        let semantics: Box<dyn Semantics> = match model.source() {
            Source::Listed(_) => return None,
            Source::Smv(system, paths) => Box::new(smv::SystemSemantics::new(system, paths)),
            Source::Program(program, paths) => {
                Box::new(program::ProgramSemantics { program, paths })
            }
        };
        let (states, facts, moves, walked) = Default::default();
        Some(Self { model, semantics, states, facts, moves, walked })
    }

    pub fn state(&self, state: StateId) -> &[u64] {
        &self.states[state]
    }

    pub fn state_count(&self) -> usize {
        self.states.count()
    }

    /// Adds a move and its target. `None` if the model has no such move.
    pub fn add_move(
        &mut self,
        from: Option<StateId>,
        to: &[u64],
        budget: &Budget,
    ) -> Result<Option<StateId>, Diagnostic> {
        let (model, source) = (self.model, from.map(|from| &self.states[from]));
        let bytes = self.facts.len() * model.variables.len() * size_of::<Diagnostic>();
        budget.charge(model.variables.len());
        (budget.tick("replaying a witness", self.facts.len(), bytes))
            .map_err(|why| Diagnostic::exhausted(model.span(), why))?;
        // An `any` inside an atomic block may have more values than the interpreter can try.
        let placed = |error: Diagnostic| match error.is_past_limit {
            true => {
                Diagnostic::exhausted(model.span(), "a step has too many outcomes to be replayed")
            }
            false => model.placed(error),
        };
        if !self.semantics.is_move(source, to, budget).map_err(placed)? {
            return Ok(None);
        }
        if self.states.find(to).is_none() {
            self.facts.push(self.semantics.facts(to, budget).map_err(placed)?);
        }
        let target = self.states.intern(to);
        self.moves.insert((from, target));
        Ok(Some(target))
    }

    /// Adds a move that is not the model's, to close a loop on which only some variables come round.
    pub fn add_shortcut(&mut self, from: StateId, to: StateId) {
        self.moves.insert((Some(from), to));
    }

    /// Sets that a loop through `states` visits just if it meets the constraints of compassion.
    /// A loop through fewer may meet those and miss these.
    pub fn compassion_sets(&self, states: &[StateId]) -> Vec<Vec<bool>> {
        let set = |pair: usize| {
            let is_requested = states.iter().any(|&it| self.facts[it as usize].compassion[pair][0]);
            self.facts.iter().map(|it| !is_requested || it.compassion[pair][1]).collect()
        };
        (0..self.facts.first().map_or(0, |it| it.compassion.len())).map(set).collect()
    }

    /// Why the variable has no value in one of the states, if it has none.
    pub fn fault_of(&self, variable: usize) -> Option<Diagnostic> {
        let fault = self.facts.iter().find_map(|it| it.values[variable].clone().err())?;
        let message = format!(
            "formulas cannot use `{}`: {}",
            self.model.variables[variable].0, fault.message
        );
        Some(self.model.placed(Diagnostic { message, ..fault }))
    }

    /// It leaves out the variables that are not shown, and those that lack a value somewhere.
    pub fn kripke(&self, is_shown: &dyn Fn(usize) -> bool) -> Kripke {
        let mut variables = Vec::new();
        for (index, reading) in self.semantics.readings().into_iter().enumerate() {
            let values = self.facts.iter().map(|it| it.values[index].as_ref().ok());
            if let Some(values) = values.collect::<Option<Vec<_>>>().filter(|_| is_shown(index)) {
                let domain = set_of(values.iter().copied().chain(&reading.known_values));
                let mut domain = Interner::<u32, _>::starting_with(domain);
                let codes = values.into_iter().map(|value| domain.intern(value)).collect();
                let domain = domain.values().iter().copied().cloned().collect();
                let variable = Variable::new(self.model.variables[index].0.clone(), domain, codes);
                variables.push(variable.auxiliary_if(reading.is_auxiliary));
            }
        }
        let sets = 0..self.facts.first().map_or(0, |it| it.fairness.len());
        let sets = sets.map(|set| self.facts.iter().map(|it| it.fairness[set]).collect());
        let edges = self.moves.iter().filter_map(|&(from, to)| Some((from?, to)));
        Kripke {
            graph: Graph::from_edges(self.state_count(), edges),
            initial: self.moves.iter().filter(|it| it.0.is_none()).map(|it| it.1).collect(),
            names: StateNames::Numbered,
            variables,
            fairness: sets.chain(self.compassion_sets(&self.walked)).collect(),
            is_submodel: true,
        }
    }
}
