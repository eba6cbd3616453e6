//! What the initial states and the steps of a model must satisfy, from its assignments and constraints.

use super::compiler::Compiler;
use super::domain::{Declared, Sort};
use super::names::{Entity, Scope, TimeFrame, Typed};
use super::paths::Place;
use super::program::{SlotId, Term, TermId};
use crate::base::{Diagnostic, Idx, Span, bail};
use crate::model::smv::syntax::{Assign, AssignKind, Role, Section, SmvResult};

/// What a target state must satisfy.
pub struct StepRelation {
    /// For each variable. One without a rule takes any value that the constraint allows.
    pub rules: Vec<Option<Rule>>,
    /// The variables, each after those that its rule reads.
    pub order: Vec<usize>,
    pub constraint: TermId,
}

impl StepRelation {
    /// The variable's rule, if it reads the target and so must wait for other variables.
    #[inline]
    pub fn late_rule(&self, variable: usize) -> Option<&Rule> {
        self.rules[variable].as_ref().filter(|rule| !rule.reads.is_empty())
    }
}

/// An assignment.
#[derive(Clone)]
pub struct Rule {
    pub values: TermId,
    /// The variables that it reads in the target state.
    pub reads: Vec<usize>,
    pub span: Span,
}

/// For each variable, its rule.
type Rules = Vec<Option<Rule>>;

impl<'a> Compiler<'a> {
    /// The relation for the initial states, and one for the steps of each process.
    pub fn steps(&mut self, span: Span) -> SmvResult<(StepRelation, Vec<StepRelation>)> {
        let (count, processes) = (self.names.variables.len(), self.names.processes.len());
        self.tick(span, count.saturating_mul(processes).saturating_mul(2 * size_of::<Rule>()))?;
        let (mut initial, mut steps) = (vec![None; count], vec![vec![None; count]; processes]);
        for instance in self.names.instances.indices() {
            let [source, target] =
                [TimeFrame::Source, TimeFrame::Target].map(|frame| Scope { instance, frame });
            let own = &self.names.instances[instance];
            let (process, modules) = (own.process, own.modules.clone());
            for assignment in modules.iter().flat_map(|module| &module.assignments) {
                let scope = if assignment.kind == AssignKind::Next { source } else { target };
                let bound: Vec<&mut Rules> = match assignment.kind {
                    AssignKind::Init => vec![&mut initial],
                    AssignKind::Next => vec![&mut steps[process]],
                    AssignKind::Always => steps.iter_mut().chain([&mut initial]).collect(),
                };
                let rules = self.rules(assignment, scope)?;
                bound.into_iter().try_for_each(|all| self.add_rules(&rules, all))?;
            }
        }
        self.keep_what_others_assign(&mut steps);
        self.ensure_wide_words_are_assigned(&initial, &steps[0])?;
        let invariants = self.constraints(Section::Invar)?;
        let [at_start, at_step] =
            [self.constraints(Section::Init)?, self.constraints(Section::Trans)?]
                .map(|own| self.program.all(&[own, invariants.clone()].concat()));
        let relation =
            |rules, constraint| StepRelation::new(rules, constraint, &self.names.variables);
        let initial = relation(initial, at_start)?;
        Ok((
            initial,
            steps.into_iter().map(|rules| relation(rules, at_step)).collect::<SmvResult<_>>()?,
        ))
    }

    /// Those of one kind of section, in all instances.
    pub fn constraints(&mut self, wanted: Section) -> SmvResult<Vec<TermId>> {
        let mut terms = Vec::new();
        for (instance, module) in self.instance_modules() {
            for (_, expr) in module.constraints.iter().filter(|each| each.0 == wanted) {
                let scope = |frame| Scope { instance, frame };
                terms.push(match wanted {
                    Section::Trans => self.scalar(expr, Sort::Bool, scope(TimeFrame::Source))?,
                    Section::Fairness => self.condition(expr, instance)?,
                    _ => self.scalar(expr, Sort::Bool, scope(TimeFrame::Target))?,
                });
            }
        }
        Ok(terms)
    }

    /// One for each variable that is assigned: several for an array.
    fn rules(&mut self, assignment: &'a Assign<'a>, scope: Scope) -> SmvResult<Vec<(usize, Rule)>> {
        let (span, here) = (assignment.target.span, Scope { frame: TimeFrame::Source, ..scope });
        let target = match self.place(&assignment.target, here)? {
            Place::Computed(target) => target,
            Place::Named(name) => {
                let target = self.named_value(&name, span, here.frame)?;
                let is_variable = matches!(self.names.entity(&name), Some(Entity::Variable(_)));
                if !is_variable && !matches!(target.sort, Sort::Array(_)) {
                    bail!(span, "`{name}` is not a variable, so it cannot be assigned");
                }
                target
            }
        };
        let mut pending = vec![[target, self.compile(&assignment.value, scope)?]];
        let mut rules = Vec::new();
        while let Some([target, value]) = pending.pop() {
            match target.sort {
                Sort::Array(id) => pending.extend(self.paired(id, value, assignment.value.span)?),
                _ => rules.push(self.rule(assignment, target, value)?),
            }
        }
        Ok(rules)
    }

    fn rule(&mut self, written: &Assign, target: Typed, value: Typed) -> SmvResult<(usize, Rule)> {
        let span = written.target.span;
        let variable = match self.program.term(target.term) {
            Term::Slot(slot) if slot.index() < self.names.variables.len() => slot.index(),
            _ => bail!(span, "this is not a variable, so it cannot be assigned"),
        };
        let Declared { name, role, .. } = &self.names.variables[variable];
        match role {
            Role::Input => bail!(span, "`{name}` is an input, so it cannot be assigned"),
            Role::Frozen if written.kind != AssignKind::Init => {
                bail!(span, "`{name}` is frozen, so only `init` can assign it");
            }
            _ => {}
        }
        if self.joint_sort(target.sort, value.sort, written.value.span)? != target.sort {
            self.tolerate("integers and symbols are mixed in an assignment");
        }
        Ok((
            variable,
            Rule { values: value.term, reads: self.program.targets_read(value.term), span },
        ))
    }

    fn add_rules(&self, rules: &[(usize, Rule)], all: &mut Rules) -> SmvResult<()> {
        for (variable, rule) in rules {
            if let Some(first) = all[*variable].replace(rule.clone()) {
                let message =
                    format!("`{}` is assigned twice", self.names.variables[*variable].name);
                return Err(Diagnostic::twice(first.span, rule.span, message));
            }
        }
        Ok(())
    }

    /// A variable that only other processes assign keeps its value, and a frozen one always does.
    fn keep_what_others_assign(&mut self, steps: &mut [Rules]) {
        for (index, variable) in self.names.variables.iter().enumerate() {
            if variable.role == Role::Frozen || steps.iter().any(|rules| rules[index].is_some()) {
                let values = self.program.push(Term::Slot(SlotId::new(index)));
                let keep = Rule { values, reads: Vec::new(), span: variable.span };
                steps
                    .iter_mut()
                    .for_each(|rules| _ = rules[index].get_or_insert_with(|| keep.clone()));
            }
        }
    }

    /// A search among the values of such a word would miss those that are past our integers.
    fn ensure_wide_words_are_assigned(&self, initial: &Rules, step: &Rules) -> SmvResult<()> {
        for (index, Declared { name, domain, span, .. }) in self.names.variables.iter().enumerate()
        {
            let is_wide = matches!(domain.sort, Sort::Word(word) if word.is_wide());
            if is_wide && (initial[index].is_none() || step[index].is_none()) {
                bail!(
                    *span,
                    "`{name}` has over 62 bits, so `ASSIGN` must give its `init` and its `next`"
                );
            }
        }
        Ok(())
    }
}

impl StepRelation {
    /// Sorts the assignments so that each follows those that it reads.
    fn new(rules: Rules, constraint: TermId, variables: &[Declared]) -> SmvResult<Self> {
        let reads = |variable: usize| rules[variable].as_ref().map_or(&[][..], |rule| &rule.reads);
        let mut readers = vec![Vec::new(); rules.len()];
        for variable in 0..rules.len() {
            reads(variable).iter().for_each(|&read| readers[read].push(variable));
        }
        let mut waiting: Vec<usize> = (0..rules.len()).map(|each| reads(each).len()).collect();
        let mut order: Vec<usize> = (0..rules.len()).filter(|&each| waiting[each] == 0).collect();
        let mut done = 0;
        while let Some(&variable) = order.get(done) {
            done += 1;
            for &reader in &readers[variable] {
                waiting[reader] -= 1;
                if waiting[reader] == 0 {
                    order.push(reader);
                }
            }
        }
        if let Some(stuck) = waiting.iter().position(|&count| count > 0) {
            // Following as many stuck reads as there are variables must end on the cycle itself.
            let cause =
                |at, _| reads(at).iter().copied().find(|&read| waiting[read] > 0).unwrap_or(at);
            let circular = (0..rules.len()).fold(stuck, cause);
            let span = rules[circular].as_ref().map_or(Span::default(), |rule| rule.span);
            bail!(span, "the assignment of `{}` is circular", variables[circular].name);
        }
        Ok(Self { rules, order, constraint })
    }
}
