//! A whole model, compiled: what its initial states and its transitions must satisfy.

use super::compiler::{Compiler, misplaced_next};
use super::domain::{Declared, Sort};
use super::names::{InstanceId, Scope, TimeFrame};
use super::program::{FIRST_SYMBOL, Program, TermId};
use super::readable::{Aliases, Output};
use super::steps::StepRelation;
use crate::base::{Budget, Diagnostic, Span, bail, set_of};
use crate::model::kripke::Kind;
use crate::model::smv::syntax::{Ast, Module, Section, SmvResult};
use std::sync::Arc;

pub struct System {
    pub program: Program,
    /// With processes, the last one is the input that selects a process.
    pub variables: Vec<Declared>,
    pub symbols: Vec<Arc<str>>,
    pub initial: StepRelation,
    /// One for each process. A model that declares none has the one process `main`.
    pub transitions: Vec<StepRelation>,
    pub fairness: Vec<TermId>,
    /// If the first holds again and again, so must the second.
    pub compassion: Vec<[TermId; 2]>,
    pub outputs: Vec<Output>,
    pub aliases: Aliases,
    /// Something in it that NuSMV's type checker would refuse, or might.
    pub leniency: Option<&'static str>,
    /// The main module's name, for what concerns the whole model.
    pub span: Span,
}

impl System {
    pub fn compile<'a>(modules: &'a [Module<'a>], budget: &'a Budget) -> SmvResult<Self> {
        let mut compiler = Compiler::of_model(modules, budget)?;
        let span = compiler.names.instances[InstanceId(0)].span;
        let mut outputs = compiler.defined_outputs()?;
        let (initial, transitions) = compiler.steps(span)?;
        let fairness = compiler.constraints(Section::Fairness)?;
        let mut compassion = Vec::new();
        for (instance, module) in compiler.instance_modules() {
            for [request, grant] in &module.compassion {
                compassion.push([
                    compiler.condition(request, instance)?,
                    compiler.condition(grant, instance)?,
                ]);
            }
        }
        let leniency = compiler.leniency;
        let aliases = compiler.add_auxiliary_outputs(&mut outputs)?;
        compiler.drop_quotes();
        let Compiler { names, program, .. } = compiler;
        let (variables, symbols) = (names.variables, names.symbols);
        Ok(Self {
            program,
            variables,
            symbols,
            initial,
            transitions,
            fairness,
            compassion,
            outputs,
            aliases,
            leniency,
            span,
        })
    }

    /// The relation for a step from the state with these values.
    #[inline]
    pub fn transition_from(&self, source: &[i64]) -> &StepRelation {
        match (&self.transitions[..], self.variables.last()) {
            ([_, _, ..], Some(selector)) => {
                &self.transitions[(source[self.variables.len() - 1] - selector.domain.low) as usize]
            }
            _ => &self.transitions[0],
        }
    }

    /// Whether each reachable state surely lies on a trace: there is no dead end, and no fairness.
    pub fn has_only_traces(&self) -> bool {
        self.program.as_constant(self.transitions[0].constraint) == Some(1)
            && self.fairness.is_empty()
            && self.compassion.is_empty()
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

impl<'a> Compiler<'a> {
    /// With every name of the model declared.
    pub fn of_model(modules: &'a [Module<'a>], budget: &'a Budget) -> SmvResult<Self> {
        let mut compiler = Self::new(modules, budget);
        compiler.declare_all(main_module(modules)?)?;
        Ok(compiler)
    }

    /// Each instance with its module, and again with each that `ISA` brings in.
    pub fn instance_modules(&self) -> Vec<(InstanceId, &'a Module<'a>)> {
        let instances = &self.names.instances;
        let with_modules = |id| instances[id].modules.iter().map(move |&module| (id, module));
        instances.indices().flat_map(with_modules).collect()
    }

    /// Compiles what is true or false of one state.
    pub fn condition(&mut self, expr: &'a Ast<'a>, instance: InstanceId) -> SmvResult<TermId> {
        let term = self.scalar(expr, Sort::Bool, Scope { instance, frame: TimeFrame::Source })?;
        if self.program.reads_target[term] { Err(misplaced_next(expr.span)) } else { Ok(term) }
    }
}

/// A lone module is the main one, whatever its name.
fn main_module<'a>(modules: &'a [Module<'a>]) -> SmvResult<&'a Module<'a>> {
    let mut places = rustc_hash::FxHashMap::default();
    for Module { name, span, .. } in modules {
        if let Some(first) = places.insert(name, *span) {
            return Err(Diagnostic::twice(
                first,
                *span,
                format!("the module `{name}` is declared twice"),
            ));
        }
    }
    let Some(main) = modules.iter().find(|module| module.name == "main" || modules.len() == 1)
    else {
        // A slip may have swallowed its heading.
        modules.iter().try_for_each(Module::ensure_read)?;
        bail!(modules[0].span, "no module is named `main`");
    };
    main.ensure_read()?;
    if !main.parameters.is_empty() {
        bail!(main.span, "the main module cannot have parameters");
    }
    Ok(main)
}
