//! A whole model, compiled: what its initial states and its transitions must satisfy.

use super::{
    compile::{Compiled, Compiler, Context, Frame, misplaced_next},
    domain::{Declared, Sort},
    machine::{Machine, TooMany},
    program::{Node, NodeId, Program, is_fault},
    step::{Draft, Rule, Step},
    syntax::{Module, Moment, Role, Section},
};
use crate::{
    base::{
        budget::Budget,
        diagnostic::{Diagnostic, Span},
        limits::MODEL_STATES,
    },
    model::kripke::Value,
};
use std::sync::Arc;

pub struct System {
    pub variables: Vec<Declared>,
    pub symbols: Vec<Arc<str>>,
    pub initial: Step,
    pub transition: Step,
    pub fairness: Vec<NodeId>,
    pub outputs: Vec<Output>,
    /// The main module's name, for what concerns the whole model.
    pub span: Span,
}

/// A `DEFINE` with one value in each state, which formulas can use.
pub struct Output {
    pub name: Arc<str>,
    pub node: NodeId,
    pub sort: Sort,
    /// The model itself uses it, perhaps only where it has a value.
    pub is_used: bool,
}

impl System {
    pub fn compile<'a>(modules: &'a [Module<'a>], budget: &'a Budget) -> Compiled<(Self, Program)> {
        let main = main_module(modules)?;
        let mut compiler = Compiler::new(modules, budget);
        // Until all variables are known, no slot is a target's. Only constants are compiled by then.
        compiler.program.variable_count = u32::MAX as usize / 2;
        compiler.instantiate(String::new(), main, &mut Vec::new())?;
        let count = compiler.names.variables.len();
        compiler.program.variable_count = count;
        compiler.names.definitions.iter_mut().for_each(|each| each.compiled = [None; 2]);

        let outputs = compiler.outputs()?;
        let mut initial = Draft { rules: vec![None; count], constraints: Vec::new() };
        let mut transition = initial.clone();
        let mut fairness = Vec::new();
        for instance in 0..compiler.names.instances.len() {
            let module = compiler.names.instances[instance].1;
            for assignment in &module.assignments {
                if assignment.moment != Moment::Next {
                    compiler.assign(assignment, instance, Frame::Target, &mut initial)?;
                }
                match assignment.moment {
                    Moment::Init => {}
                    Moment::Next => {
                        compiler.assign(assignment, instance, Frame::Source, &mut transition)?
                    }
                    Moment::Always => {
                        compiler.assign(assignment, instance, Frame::Target, &mut transition)?
                    }
                }
            }
            for (section, expr) in &module.constraints {
                let is_of_target = matches!(section, Section::Init | Section::Invar);
                let frame = if is_of_target { Frame::Target } else { Frame::Source };
                let node = compiler.scalar(expr, Sort::Bool, Context { instance, frame })?;
                match section {
                    Section::Init => initial.constraints.push(node),
                    Section::Trans => transition.constraints.push(node),
                    Section::Invar => {
                        initial.constraints.push(node);
                        transition.constraints.push(node);
                    }
                    Section::Fairness if compiler.program.reads_target[node as usize] => {
                        return Err(misplaced_next(expr.span));
                    }
                    Section::Fairness => fairness.push(node),
                }
            }
        }

        let Compiler { names, mut program, .. } = compiler;
        for (index, variable) in names.variables.iter().enumerate() {
            if variable.role == Role::Frozen {
                let values = program.push(Node::Slot(index as u32));
                transition.rules[index] = Some(Rule { values, reads: Vec::new(), span: main.span });
            }
        }
        let outputs = outputs
            .into_iter()
            .map(|(index, output)| Output { is_used: names.definitions[index].is_used, ..output });
        let system = Self {
            initial: initial.finish(&mut program, &names.variables)?,
            transition: transition.finish(&mut program, &names.variables)?,
            outputs: outputs.collect(),
            variables: names.variables,
            symbols: names.symbols,
            fairness,
            span: main.span,
        };
        Ok((system, program))
    }

    /// Sets `values` to what a rule offers its variable: sorted, and all within the variable's type.
    #[inline]
    pub fn assigned(
        &self,
        machine: &Machine,
        variable: usize,
        rule: &Rule,
        values: &mut Vec<i64>,
    ) -> Result<(), Diagnostic> {
        values.clear();
        machine.members(rule.values, values).map_err(|TooMany| too_many_states(rule.span))?;
        if values.len() > 1 {
            values.sort_unstable();
            values.dedup();
        }
        let Declared { name, domain, .. } = &self.variables[variable];
        let message = match values.iter().find(|&&value| domain.code(value).is_none()) {
            None if !values.is_empty() => return Ok(()),
            None => format!("`{name}` is assigned an empty set"),
            Some(&fault) if is_fault(fault) => return Err(machine.program.explain(fault)),
            Some(&value) => {
                let value = self.show(domain.sort, value);
                format!("`{name}` is assigned {value}, which is out of its range")
            }
        };
        Err(Diagnostic::error(rule.span, message))
    }

    /// A value as NuSMV writes it.
    fn show(&self, sort: Sort, value: i64) -> String {
        match sort.decode(value, &self.symbols) {
            Value::Bool(truth) => truth.to_string().to_uppercase(),
            value => value.to_string(),
        }
    }

    /// Adds to an error the state in which it arose.
    pub fn in_state(&self, error: Diagnostic, values: &[i64]) -> Diagnostic {
        const MOST_SHOWN: usize = 40;
        let mut shown: Vec<String> = (self.variables.iter().zip(values).take(MOST_SHOWN))
            .map(|(each, &value)| format!("{} = {}", each.name, self.show(each.domain.sort, value)))
            .collect();
        if self.variables.len() > MOST_SHOWN {
            shown.push("…".into());
        }
        error.with_help(format!("this happens in the reachable state {}", shown.join(", ")))
    }
}

pub fn too_many_states(span: Span) -> Diagnostic {
    let message = format!("the model has more than {MODEL_STATES} states, which is the limit");
    Diagnostic::error(span, message)
        .with_help("a variable with no `init` or no `next` takes every value")
}

/// A lone module is the main one, whatever its name.
fn main_module<'a>(modules: &'a [Module<'a>]) -> Compiled<&'a Module<'a>> {
    let mut names = rustc_hash::FxHashSet::default();
    if let Some(again) = modules.iter().find(|module| !names.insert(module.name)) {
        let message = format!("the module `{}` is declared twice", again.name);
        return Err(Diagnostic::error(again.span, message));
    }
    match modules.iter().find(|module| module.name == "main" || modules.len() == 1) {
        None => Err(Diagnostic::error(modules[0].span, "no module is named `main`")),
        Some(main) if main.parameters.is_empty() => Ok(main),
        Some(main) => Err(Diagnostic::error(main.span, "the main module cannot have parameters")),
    }
}

impl<'a> Compiler<'a> {
    /// Compiles every definition, so that an unused one is checked too.
    fn outputs(&mut self) -> Compiled<Vec<(usize, Output)>> {
        let mut outputs = Vec::new();
        for index in 0..self.names.definitions.len() {
            let definition = &self.names.definitions[index];
            if definition.is_parameter {
                continue;
            }
            let name = definition.name.clone();
            let typed = self.definition(index, definition.body.span, Frame::Source)?;
            if typed.set_size == 0 && !self.program.reads_target[typed.node as usize] {
                let output = Output { name, node: typed.node, sort: typed.sort, is_used: false };
                outputs.push((index, output));
            }
        }
        Ok(outputs)
    }
}
