//! The assignments and constraints of one step, and the order in which the assignments are made.

use super::{
    compiler::{Compiler, mismatch},
    domain::Declared,
    names::{Entity, Scope},
    program::{Program, TermId},
};
use crate::{
    base::diagnostic::{Diagnostic, Span},
    model::smv::syntax::{Assign, AssignKind, Role, SmvResult},
};

/// What a target state must satisfy.
pub struct StepRelation {
    /// For each variable. One without a rule takes any value that the constraint allows.
    pub rules: Vec<Option<Rule>>,
    /// The variables, each after those that its rule reads.
    pub order: Vec<usize>,
    pub constraint: TermId,
}

/// An assignment.
#[derive(Clone)]
pub struct Rule {
    pub values: TermId,
    /// The variables that it reads in the target state.
    pub reads: Vec<usize>,
    pub span: Span,
}

#[derive(Clone)]
pub struct StepBuilder {
    pub rules: Vec<Option<Rule>>,
    pub constraints: Vec<TermId>,
}

impl<'a> Compiler<'a> {
    pub fn assign(
        &mut self,
        Assign { kind, target, value }: &'a Assign<'a>,
        scope: Scope,
        draft: &mut StepBuilder,
    ) -> SmvResult<()> {
        let name = self.full_name(target, scope)?;
        let refuse = |why: &str| Err(Diagnostic::error(target.span, format!("`{name}` {why}")));
        let index = match self.names.entities.get(name.as_str()) {
            Some(&Entity::Variable(index)) => index,
            Some(Entity::Definition(_)) => {
                return refuse("is not a variable, so it cannot be assigned");
            }
            _ => return Err(self.not_a_value(&name, target.span)),
        };
        let Declared { role, ref domain, .. } = self.names.variables[index];
        let sort = domain.sort;
        match role {
            Role::Input => return refuse("is an input, so it cannot be assigned"),
            Role::Frozen if *kind != AssignKind::Init => {
                return refuse("is frozen, so only `init` can assign it");
            }
            _ if draft.rules[index].is_some() => return refuse("is assigned twice"),
            _ => {}
        }
        let typed = self.compile(value, scope)?;
        sort.join(typed.sort).ok_or_else(|| mismatch(value.span, sort, typed.sort))?;
        let reads = self.program.targets_read(typed.term);
        draft.rules[index] = Some(Rule { values: typed.term, reads, span: target.span });
        Ok(())
    }
}

impl StepBuilder {
    pub fn finish(self, program: &mut Program, variables: &[Declared]) -> SmvResult<StepRelation> {
        let Self { rules, constraints } = self;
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
            let message = format!("the assignment of `{}` is circular", variables[circular].name);
            return Err(Diagnostic::error(span, message));
        }
        Ok(StepRelation { constraint: program.all(&constraints), rules, order })
    }
}
