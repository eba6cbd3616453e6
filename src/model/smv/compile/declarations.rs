//! Writes modules and arrays out into one table of full names.

use super::compiler::Compiler;
use super::domain::{Declared, Domain, Sort};
use super::names::{Definition, Entity, Instance, InstanceId, Scope, TimeFrame, join};
use super::program::FIRST_SYMBOL;
use crate::base::limits::{NESTING, SMV_NAMES};
use crate::base::{Diagnostic, Idx, Span, bail, counted};
use crate::model::smv::syntax::{
    Ast, Declaration, Form, Module, Operator, Role, SmvResult, Type, WordType, too_deep,
    unsupported,
};
use std::sync::Arc;

fn too_many(span: Span) -> Diagnostic {
    let message = format!("the model declares more than {SMV_NAMES} names, which is the limit");
    Diagnostic::error(span, message)
}

impl<'a> Compiler<'a> {
    /// Declares everything in the model.
    pub fn declare_all(&mut self, main: &'a Module<'a>) -> SmvResult<()> {
        // Until all variables are known, no slot is a target's.
        self.program.variable_count = u32::MAX as usize / 2;
        self.names.processes.push(Idx::new(0));
        self.instantiate(Instance {
            name: String::new(),
            span: main.span,
            modules: vec![main],
            process: 0,
        })?;
        if self.has_processes() {
            self.declare_selector(main.span)?;
        }
        (self.program.variable_count, self.is_declaring) = (self.names.variables.len(), false);
        self.names.definitions.iter_mut().for_each(|each| each.compiled = [None; 2]);
        Ok(())
    }

    fn instantiate(&mut self, mut instance: Instance<'a>) -> SmvResult<()> {
        let own = instance.modules[0];
        self.add_bases(own, &mut instance.modules)?;
        let modules = instance.modules.clone();
        let scope =
            Scope { instance: self.names.instances.add(instance), frame: TimeFrame::Source };
        for symbol in modules.iter().flat_map(|module| &module.symbols) {
            self.add_symbol(symbol);
        }
        // Definitions come first, since the bounds of a type may use them.
        for (name, body) in modules.iter().flat_map(|module| &module.definitions) {
            let full_name = self.declared_name(name, scope)?;
            self.define(full_name, name.span, body, scope.instance, false)?;
        }
        self.ancestors.push(own.name);
        for declaration in modules.iter().flat_map(|module| &module.declarations) {
            for name in self.element_names(declaration, scope)? {
                self.declare(name, declaration, scope)?;
            }
        }
        self.ancestors.pop();
        Ok(())
    }

    /// Gives its value.
    fn add_symbol(&mut self, symbol: &str) -> i64 {
        if !self.names.symbol_values.contains_key(symbol) {
            let (symbol, number) = (self.noted(symbol), self.names.symbols.len());
            self.names.symbol_values.insert(symbol.clone(), FIRST_SYMBOL + number as i64);
            self.names.symbols.push(symbol);
        }
        self.names.symbol_values[symbol]
    }

    /// Adds the modules that `module` brings in with `ISA`, and theirs.
    fn add_bases(
        &mut self,
        module: &'a Module<'a>,
        all: &mut Vec<&'a Module<'a>>,
    ) -> SmvResult<()> {
        self.ancestors.push(module.name);
        for &(name, span) in &module.bases {
            if all.len() > NESTING {
                bail!(span, "`ISA` brings in more than {NESTING} modules here, which is the limit");
            }
            let base = self.find_module(name, span, 0)?;
            all.push(base);
            self.add_bases(base, all)?;
        }
        self.ancestors.pop();
        Ok(())
    }

    pub fn register(&mut self, name: &str, span: Span, entity: Entity) -> SmvResult<Arc<str>> {
        if self.names.entities.len() >= SMV_NAMES {
            return Err(too_many(span));
        }
        let shared = self.noted(name);
        if let Some((_, first)) = self.names.entities.insert(shared.clone(), (entity, span)) {
            return Err(Diagnostic::twice(first, span, format!("`{name}` is declared twice")));
        }
        for (open, _) in name.match_indices('[') {
            let index = name[open + 1..].split(']').next().and_then(|at| at.parse::<i64>().ok());
            if let Some(index) = index {
                self.names.indices.entry(name[..open].to_owned()).or_default().insert(index);
            }
        }
        Ok(shared)
    }

    fn define(
        &mut self,
        name: String,
        span: Span,
        body: &'a Ast<'a>,
        instance: InstanceId,
        is_parameter: bool,
    ) -> SmvResult<()> {
        if let Form::Apply(Operator::Array, elements) = &body.form {
            return elements.iter().enumerate().try_for_each(|(index, element)| {
                self.define(format!("{name}[{index}]"), span, element, instance, is_parameter)
            });
        }
        let id = Idx::new(self.names.definitions.len());
        let name = self.register(&name, span, Entity::Definition(id))?;
        self.names.definitions.push(Definition {
            name,
            body,
            instance,
            is_parameter,
            is_being_compiled: false,
            compiled: [None; 2],
        });
        Ok(())
    }

    fn declared_name(&mut self, path: &'a Ast<'a>, scope: Scope) -> SmvResult<String> {
        match &path.form {
            Form::Field(owner, field) => Ok(join(&self.full_name(owner, scope)?, field)),
            Form::Apply(Operator::Index, operands) => {
                let array = self.full_name(&operands[0], scope)?;
                Ok(format!("{array}[{}]", self.integer_constant(&operands[1], scope)?))
            }
            Form::Name(name) => Ok(join(&self.names.instances[scope.instance].name, name)),
            _ => bail!(path.span, "expected a name"),
        }
    }

    fn element_names(&mut self, of: &'a Declaration<'a>, scope: Scope) -> SmvResult<Vec<String>> {
        if of.dimensions.len() > NESTING {
            return Err(too_deep(of.name.span));
        }
        let mut names = vec![self.declared_name(&of.name, scope)?];
        for dimension in &of.dimensions {
            let (low, high) = self.bounds(dimension, scope)?;
            if (high.abs_diff(low) + 1).saturating_mul(names.len() as u64) > SMV_NAMES as u64 {
                return Err(too_many(dimension.span));
            }
            let elements = |name| (low..=high).map(move |index| format!("{name}[{index}]"));
            names = names.iter().flat_map(elements).collect();
        }
        Ok(names)
    }

    fn declare(
        &mut self,
        name: String,
        declaration: &'a Declaration<'a>,
        scope: Scope,
    ) -> SmvResult<()> {
        let Declaration { role, name: Ast { span: name_span, .. }, .. } = *declaration;
        let domain = match &declaration.element {
            Type::Boolean => Domain::range(Sort::Bool, 0, 1),
            Type::Range(range) => {
                let (low, high) = self.bounds(range, scope)?;
                Domain::range(Sort::Int, low, high)
            }
            Type::Enumeration(values) => self.enumeration(values, scope)?,
            Type::Word { is_signed, width } => {
                let word =
                    WordType::new(*is_signed, self.integer_constant(width, scope)?, width.span)?;
                let (low, high) = word.range();
                Domain::range(Sort::Word(word), low, high)
            }
            Type::Instance { module, span, arguments, is_process } => {
                let module = self.find_module(module, *span, arguments.len())?;
                if role != Role::State {
                    bail!(*span, "a module instance belongs under `VAR`");
                }
                let id = Idx::new(self.names.instances.len());
                self.register(&name, name_span, Entity::Instance(id))?;
                for (&(parameter, span), argument) in module.parameters.iter().zip(arguments) {
                    self.define(join(&name, parameter), span, argument, scope.instance, true)?;
                }
                let mut process = self.names.instances[scope.instance].process;
                if *is_process {
                    process = self.names.processes.len();
                    self.names.processes.push(id);
                }
                return self.instantiate(Instance {
                    name,
                    span: name_span,
                    modules: vec![module],
                    process,
                });
            }
        };
        let name = self.register(&name, name_span, Entity::Variable(self.names.variables.len()))?;
        self.names.variables.push(Declared { name, role, domain, span: name_span });
        Ok(())
    }

    fn find_module(&self, name: &str, span: Span, given: usize) -> SmvResult<&'a Module<'a>> {
        let error = |message| Diagnostic::error(span, message);
        let Some(module) = self.modules.iter().find(|module| module.name == name) else {
            if matches!(name, "integer" | "real" | "clock") {
                return Err(unsupported(span, &format!("`{name}`"))
                    .with_help("use a range such as `0..15`"));
            }
            // A slip may have swallowed the module's heading.
            self.modules.iter().try_for_each(Module::ensure_read)?;
            let known = self.modules.iter().map(|module| module.name).chain(["boolean"]);
            let message = format!("there is no type or module `{name}`");
            return Err(error(message).with_nearest(name, known));
        };
        module.ensure_read()?;
        let wanted = module.parameters.len();
        if self.ancestors.contains(&name) {
            Err(error(format!("`{name}` contains itself")))
        } else if self.ancestors.len() > NESTING {
            Err(too_deep(span))
        } else if wanted != given {
            let wanted = counted(wanted, "argument");
            Err(error(format!("`{name}` takes {wanted}, but is given {given}")))
        } else {
            Ok(module)
        }
    }

    fn enumeration(&mut self, members: &'a [Ast<'a>], scope: Scope) -> SmvResult<Domain> {
        let (mut values, mut joint) = (Vec::new(), None);
        for member in members {
            let (sort, value) = match member.form {
                Form::Name(symbol) => (Sort::Symbol, self.names.symbol_values[symbol]),
                Form::Bool(truth) => (Sort::Bool, i64::from(truth)),
                // A dotted name is a symbol, unless it is defined as a number.
                Form::Field(..) => {
                    match (self.integer_constant(member, scope), member.dotted_name()) {
                        (Err(_), Some(symbol)) if !self.is_declared(member, scope) => {
                            (Sort::Symbol, self.add_symbol(&symbol))
                        }
                        (number, _) => (Sort::Int, number?),
                    }
                }
                _ => (Sort::Int, self.integer_constant(member, scope)?),
            };
            let message = "an enumeration cannot mix Booleans with other values";
            let mixed = || Diagnostic::error(member.span, message);
            joint = Some(joint.unwrap_or(sort).join(sort).ok_or_else(mixed)?);
            values.push(value);
        }
        Ok(Domain::enumeration(joint.unwrap_or(Sort::Int), values))
    }

    fn is_declared(&mut self, path: &'a Ast<'a>, scope: Scope) -> bool {
        self.full_name(path, scope).is_ok_and(|name| self.names.entity(&name).is_some())
    }

    fn bounds(&mut self, range: &'a Ast<'a>, scope: Scope) -> SmvResult<(i64, i64)> {
        let Form::Apply(Operator::Range, ends) = &range.form else {
            bail!(range.span, "expected a range such as `0..3`");
        };
        let low = self.integer_constant(&ends[0], scope)?;
        let high = self.integer_constant(&ends[1], scope)?;
        if low > high {
            bail!(range.span, "the range {low}..{high} is empty");
        }
        Ok((low, high))
    }
}
