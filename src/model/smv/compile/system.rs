//! A whole model, compiled: what its initial states and its transitions must satisfy.

use super::compiler::{Compiler, mismatch, misplaced_next};
use super::domain::{Declared, Sort};
use super::names::{Definition, Entity, Scope, TimeFrame, Typed};
use super::program::{FIRST_SYMBOL, Program, SlotId, Term, TermId};
use crate::base::{Budget, Diagnostic, Idx, Span, bail, set_of};
use crate::model::kripke::Kind;
use crate::model::smv::syntax::{Assign, AssignKind, Module, Role, Section, SmvResult};
use std::sync::Arc;

pub struct System {
    pub program: Program,
    pub variables: Vec<Declared>,
    pub symbols: Vec<Arc<str>>,
    pub initial: StepRelation,
    pub transition: StepRelation,
    pub fairness: Vec<TermId>,
    pub outputs: Vec<Output>,
    /// The main module's name, for what concerns the whole model.
    pub span: Span,
}

/// A `DEFINE` with one value in each state, which formulas can use.
pub struct Output {
    pub name: Arc<str>,
    pub term: TermId,
    pub sort: Sort,
    /// The model itself uses it, perhaps only where it has a value.
    pub is_used: bool,
}

impl System {
    pub fn compile<'a>(modules: &'a [Module<'a>], budget: &'a Budget) -> SmvResult<Self> {
        let main = main_module(modules)?;
        let mut compiler = Compiler::new(modules, budget);
        // Until all variables are known, no slot is a target's. Only constants are compiled by then.
        compiler.program.variable_count = u32::MAX as usize / 2;
        compiler.instantiate(String::new(), main)?;
        let count = compiler.names.variables.len();
        compiler.program.variable_count = count;
        compiler.names.definitions.iter_mut().for_each(|each| each.compiled = [None; 2]);

        // Every definition is compiled, so that an unused one is checked too.
        for id in compiler.names.definitions.indices() {
            if let Definition { is_parameter: false, body, .. } = compiler.names.definitions[id] {
                compiler.definition(id, body.span, TimeFrame::Source)?;
            }
        }
        let mut initial = StepBuilder { rules: vec![None; count], constraints: Vec::new() };
        let mut transition = initial.clone();
        let mut fairness = Vec::new();
        for instance in compiler.names.instances.indices() {
            let [source, target] =
                [TimeFrame::Source, TimeFrame::Target].map(|frame| Scope { instance, frame });
            let module = compiler.names.instances[instance].1;
            for assignment in &module.assignments {
                if assignment.kind != AssignKind::Next {
                    compiler.assign(assignment, target, &mut initial)?;
                }
                match assignment.kind {
                    AssignKind::Init => {}
                    AssignKind::Next => compiler.assign(assignment, source, &mut transition)?,
                    AssignKind::Always => compiler.assign(assignment, target, &mut transition)?,
                }
            }
            for (section, expr) in &module.constraints {
                let is_of_target = matches!(section, Section::Init | Section::Invar);
                let scope = if is_of_target { target } else { source };
                let term = compiler.scalar(expr, Sort::Bool, scope)?;
                match section {
                    Section::Init => initial.constraints.push(term),
                    Section::Trans => transition.constraints.push(term),
                    Section::Invar => {
                        initial.constraints.push(term);
                        transition.constraints.push(term);
                    }
                    Section::Fairness if compiler.program.reads_target[term] => {
                        return Err(misplaced_next(expr.span));
                    }
                    Section::Fairness => fairness.push(term),
                }
            }
        }

        let Compiler { names, mut program, .. } = compiler;
        for (index, variable) in names.variables.iter().enumerate() {
            if variable.role == Role::Frozen {
                let values = program.push(Term::Slot(SlotId::new(index)));
                transition.rules[index] = Some(Rule { values, reads: Vec::new(), span: main.span });
            }
        }
        let outputs =
            names.definitions.iter().filter(|each| !each.is_parameter).filter_map(|each| {
                let (Typed { term, sort, set_size }, _) =
                    each.compiled[TimeFrame::Source as usize]?;
                let output = Output { name: each.name.clone(), term, sort, is_used: each.is_used };
                (set_size == 0 && !program.reads_target[term]).then_some(output)
            });
        Ok(Self {
            outputs: outputs.collect(),
            initial: initial.finish(&mut program, &names.variables)?,
            transition: transition.finish(&mut program, &names.variables)?,
            variables: names.variables,
            symbols: names.symbols,
            fairness,
            span: main.span,
            program,
        })
    }

    /// What formulas can read: the declared variables, and then the outputs.
    pub fn readable_variables(&self) -> Vec<(Arc<str>, Kind)> {
        let declared = self.variables.iter().map(|each| (&each.name, each.domain.sort));
        let all = declared.chain(self.outputs.iter().map(|each| (&each.name, each.sort)));
        all.map(|(name, sort)| (name.clone(), sort.kind())).collect()
    }

    /// The symbols in the types of those. A symbolic output's type has every symbol.
    pub fn readable_symbols(&self) -> Vec<Arc<str>> {
        if self.outputs.iter().any(|output| matches!(output.sort, Sort::Symbol | Sort::Mixed)) {
            return self.symbols.clone();
        }
        let values = set_of(self.variables.iter().flat_map(|each| &each.domain.listed));
        let codes = values.into_iter().filter(|&&value| value >= FIRST_SYMBOL);
        codes.map(|value| self.symbols[(value - FIRST_SYMBOL) as usize].clone()).collect()
    }
}

/// A lone module is the main one, whatever its name.
fn main_module<'a>(modules: &'a [Module<'a>]) -> SmvResult<&'a Module<'a>> {
    let mut names = rustc_hash::FxHashSet::default();
    if let Some(again) = modules.iter().find(|module| !names.insert(module.name)) {
        bail!(again.span, "the module `{}` is declared twice", again.name);
    }
    match modules.iter().find(|module| module.name == "main" || modules.len() == 1) {
        None => Err(Diagnostic::error(modules[0].span, "no module is named `main`")),
        Some(main) if main.parameters.is_empty() => Ok(main),
        Some(main) => Err(Diagnostic::error(main.span, "the main module cannot have parameters")),
    }
}

impl<'a> Compiler<'a> {
    fn assign(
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

#[derive(Clone)]
struct StepBuilder {
    rules: Vec<Option<Rule>>,
    constraints: Vec<TermId>,
}

impl StepBuilder {
    /// Sorts the assignments so that each follows those that it reads.
    fn finish(self, program: &mut Program, variables: &[Declared]) -> SmvResult<StepRelation> {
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
            bail!(span, "the assignment of `{}` is circular", variables[circular].name);
        }
        Ok(StepRelation { constraint: program.all(&constraints), rules, order })
    }
}
