//! Holds single states and steps against a transition system, with the evaluator that lists it.

use super::{Evaluator, Paths, search::is_dead_end};
use crate::base::{Budget, Diagnostic};
use crate::model::circuit::{Reading, Semantics, StateFacts};
use crate::model::kripke::{Kind, Value};
use crate::model::smv::compile::{Declared, Sort, StepRelation, System, TermId, is_fault};
use crate::model::smv::syntax::SmvResult;

pub struct SystemSemantics<'a> {
    evaluator: Evaluator<'a>,
    paths: Paths,
}

impl<'a> SystemSemantics<'a> {
    pub fn new(system: &'a System, paths: Paths) -> Self {
        Self { evaluator: Evaluator::new(system), paths }
    }

    fn load(&mut self, source: &[u64], target: &[u64]) {
        let variables = &self.evaluator.system.variables;
        let values = variables.iter().cycle().zip(source.iter().chain(target));
        self.evaluator.slots = values.map(|(it, &code)| it.domain.value(code)).collect();
        self.evaluator.source_changed();
    }

    fn value(&self, term: TermId) -> SmvResult<i64> {
        let value = self.evaluator.value(term);
        if is_fault(value) { Err(self.evaluator.program.explain(value)) } else { Ok(value) }
    }

    /// An assignment need not make sense for a step that the constraint rules out.
    fn allows(&self, step: &StepRelation) -> SmvResult<bool> {
        if self.evaluator.value(step.constraint) == 0 {
            return Ok(false);
        }
        for &variable in &step.order {
            let value = self.evaluator.slots[step.rules.len() + variable];
            if let Some(rule) = &step.rules[variable]
                && !self.evaluator.offers(variable, rule, value)?
            {
                return Ok(false);
            }
        }
        Ok(self.value(step.constraint)? == 1)
    }

    /// Of the source that is loaded.
    fn stays(&self, budget: &Budget) -> SmvResult<bool> {
        let Evaluator { system, slots, program, .. } = &self.evaluator;
        let is_constrained = program.as_constant(system.transitions[0].constraint) != Some(1);
        Ok(self.paths == Paths::All && is_constrained && is_dead_end(system, slots, budget)?)
    }
}

impl Semantics for SystemSemantics<'_> {
    fn is_move(&mut self, from: Option<&[u64]>, to: &[u64], budget: &Budget) -> SmvResult<bool> {
        self.load(from.unwrap_or(to), to);
        let system = self.evaluator.system;
        if from.is_none() {
            return self.allows(&system.initial);
        }
        let allowed = self.allows(system.transition_from(&self.evaluator.slots));
        Ok(allowed.map_err(|error| self.evaluator.in_state(error))?
            || from == Some(to) && self.stays(budget)?)
    }

    fn facts(&mut self, state: &[u64], budget: &Budget) -> SmvResult<StateFacts> {
        self.load(state, state);
        let System { variables, outputs, symbols, fairness, compassion, .. } =
            self.evaluator.system;
        let value = |term| self.value(term).map_err(|error| self.evaluator.in_state(error));
        let own = variables
            .iter()
            .zip(&self.evaluator.slots)
            .map(|(it, &own)| Ok(it.domain.sort.decode(own, symbols)));
        let defined = outputs.iter().map(|it| Ok(it.sort.decode(value(it.term)?, symbols)));
        let mut values = Vec::from_iter(own.chain(defined));
        if self.paths == Paths::All {
            values.push(Ok(Value::Bool(self.stays(budget)?)));
            return Ok(StateFacts { values, fairness: Vec::new(), compassion: Vec::new() });
        }
        values.extend(compassion.first().map(|_| Ok(Value::Int(0))));
        let truth = |term| Ok::<_, Diagnostic>(value(term)? == 1);
        let pair = |&[request, grant]: &[TermId; 2]| Ok([truth(request)?, truth(grant)?]);
        let compassion = compassion.iter().map(pair).collect::<SmvResult<_>>()?;
        Ok(StateFacts {
            values,
            fairness: fairness.iter().map(|&it| truth(it)).collect::<SmvResult<_>>()?,
            compassion,
        })
    }

    fn readings(&self) -> Vec<Reading> {
        let system @ System { variables, outputs, symbols, .. } = self.evaluator.system;
        let of_kind = |kind| match kind {
            Kind::Bool => vec![Value::Bool(false), Value::Bool(true)],
            Kind::Int => Vec::new(),
            _ => {
                let symbols = symbols.iter().cloned().map(Value::Symbol);
                symbols.chain((kind == Kind::Mixed).then_some(Value::Int(0))).collect()
            }
        };
        let own = variables.iter().map(|Declared { domain, .. }| match domain.sort {
            Sort::Bool => (of_kind(Kind::Bool), false),
            sort => (domain.listed.iter().map(|&it| sort.decode(it, symbols)).collect(), false),
        });
        let defined = outputs.iter().map(|it| (of_kind(it.sort.kind()), it.is_auxiliary));
        let added =
            super::added_variable(system, self.paths).map(|(_, kind)| (of_kind(kind), true));
        let all = own.chain(defined).chain(added);
        all.map(|(known_values, is_auxiliary)| Reading { known_values, is_auxiliary }).collect()
    }
}
