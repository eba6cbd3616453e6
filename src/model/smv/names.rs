//! Writes modules and arrays out into one table of full names.

use super::{
    compile::{Compiled, Compiler, Context, Frame, Typed},
    domain::{Declared, Domain, Sort},
    program::FIRST_SYMBOL,
    syntax::{Declaration, Expr, Form, Module, Operator, Role, Type, too_deep},
};
use crate::base::{
    diagnostic::{Diagnostic, Span, counted},
    limits::{NESTING, SMV_NAMES},
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Names<'a> {
    pub entities: FxHashMap<Arc<str>, Entity>,
    /// The indices of each array. Declaring `PIN[2]` directly makes `PIN` one too.
    pub indices: FxHashMap<String, Vec<i64>>,
    pub symbol_values: FxHashMap<&'a str, i64>,
    pub symbols: Vec<Arc<str>>,
    pub variables: Vec<Declared>,
    pub definitions: Vec<Definition<'a>>,
    /// Each module instance with its full name, which is empty for the main one.
    pub instances: Vec<(String, &'a Module<'a>)>,
}

#[derive(Clone, Copy)]
pub enum Entity {
    Variable(usize),
    Definition(usize),
    Instance,
}

/// A `DEFINE`, or a parameter with its argument.
pub struct Definition<'a> {
    pub name: Arc<str>,
    pub body: &'a Expr<'a>,
    /// The instance whose names the body uses.
    pub instance: usize,
    pub is_parameter: bool,
    pub is_used: bool,
    pub is_being_compiled: bool,
    /// For each frame, the result and its height.
    pub compiled: [Option<(Typed, usize)>; 2],
}

pub fn join(owner: &str, field: &str) -> String {
    if owner.is_empty() { field.to_owned() } else { format!("{owner}.{field}") }
}

fn too_many(span: Span) -> Diagnostic {
    let message = format!("the model declares more than {SMV_NAMES} names, which is the limit");
    Diagnostic::error(span, message)
}

impl<'a> Compiler<'a> {
    /// Declares everything in `module`. `ancestors` are the modules that it is a part of.
    pub fn instantiate(
        &mut self,
        name: String,
        module: &'a Module<'a>,
        ancestors: &mut Vec<&'a str>,
    ) -> Compiled<()> {
        let context = Context { instance: self.names.instances.len(), frame: Frame::Source };
        self.names.instances.push((name, module));
        for &symbol in &module.symbols {
            self.names.symbol_values.entry(symbol).or_insert_with(|| {
                self.names.symbols.push(symbol.into());
                FIRST_SYMBOL + self.names.symbols.len() as i64 - 1
            });
        }
        // Definitions come first, since the bounds of a type may use them.
        for (name, body) in &module.definitions {
            let full_name = self.declared_name(name, context)?;
            self.define(full_name, name.span, body, context.instance, false)?;
        }
        ancestors.push(module.name);
        for declaration in &module.declarations {
            for name in self.element_names(declaration, context)? {
                self.declare(name, declaration, context, ancestors)?;
            }
        }
        ancestors.pop();
        Ok(())
    }

    fn register(&mut self, name: &str, span: Span, entity: Entity) -> Compiled<Arc<str>> {
        if self.names.entities.len() >= SMV_NAMES {
            return Err(too_many(span));
        }
        let shared: Arc<str> = name.into();
        if self.names.entities.insert(shared.clone(), entity).is_some() {
            return Err(Diagnostic::error(span, format!("`{name}` is declared twice")));
        }
        for (open, _) in name.match_indices('[') {
            let index = name[open + 1..].split(']').next().and_then(|index| index.parse().ok());
            let indices = self.names.indices.entry(name[..open].to_owned()).or_default();
            if let Some(index) = index
                && let Err(at) = indices.binary_search(&index)
            {
                indices.insert(at, index);
            }
        }
        Ok(shared)
    }

    fn define(
        &mut self,
        name: String,
        span: Span,
        body: &'a Expr<'a>,
        instance: usize,
        is_parameter: bool,
    ) -> Compiled<()> {
        if let Form::Apply(Operator::Array, elements) = &body.form {
            return elements.iter().enumerate().try_for_each(|(index, element)| {
                self.define(format!("{name}[{index}]"), span, element, instance, is_parameter)
            });
        }
        let name = self.register(&name, span, Entity::Definition(self.names.definitions.len()))?;
        self.names.definitions.push(Definition {
            name,
            body,
            instance,
            is_parameter,
            is_used: false,
            is_being_compiled: false,
            compiled: [None; 2],
        });
        Ok(())
    }

    fn declared_name(&mut self, path: &'a Expr<'a>, context: Context) -> Compiled<String> {
        match &path.form {
            Form::Field(owner, field) => Ok(join(&self.fixed_place(owner, context)?, field)),
            Form::Apply(_, operands) => {
                let array = self.fixed_place(&operands[0], context)?;
                Ok(format!("{array}[{}]", self.integer_constant(&operands[1], context)?))
            }
            Form::Name(name) => Ok(join(&self.names.instances[context.instance].0, name)),
            Form::Bool(_) | Form::Int(_) => unreachable!("the parser read a path"),
        }
    }

    fn element_names(
        &mut self,
        of: &'a Declaration<'a>,
        context: Context,
    ) -> Compiled<Vec<String>> {
        if of.dimensions.len() > NESTING {
            return Err(too_deep(of.name.span));
        }
        let mut names = vec![self.declared_name(&of.name, context)?];
        for dimension in &of.dimensions {
            let (low, high) = self.bounds(dimension, context)?;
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
        context: Context,
        ancestors: &mut Vec<&'a str>,
    ) -> Compiled<()> {
        let Declaration { role, name: Expr { span: name_span, .. }, .. } = *declaration;
        let domain = match &declaration.element {
            Type::Boolean => Domain::range(Sort::Bool, 0, 1),
            Type::Range(range) => {
                let (low, high) = self.bounds(range, context)?;
                Domain::range(Sort::Int, low, high)
            }
            Type::Enumeration(values) => self.enumeration(values, context)?,
            Type::Instance { module, span, arguments } => {
                let module =
                    self.module_to_instantiate(module, *span, arguments.len(), ancestors)?;
                if role != Role::State {
                    return Err(Diagnostic::error(*span, "a module instance belongs under `VAR`"));
                }
                self.register(&name, name_span, Entity::Instance)?;
                for (&(parameter, span), argument) in module.parameters.iter().zip(arguments) {
                    self.define(join(&name, parameter), span, argument, context.instance, true)?;
                }
                return self.instantiate(name, module, ancestors);
            }
        };
        let name = self.register(&name, name_span, Entity::Variable(self.names.variables.len()))?;
        self.names.variables.push(Declared { name, role, domain });
        Ok(())
    }

    fn module_to_instantiate(
        &self,
        name: &str,
        span: Span,
        argument_count: usize,
        ancestors: &[&str],
    ) -> Compiled<&'a Module<'a>> {
        let error = |message| Diagnostic::error(span, message);
        let Some(module) = self.modules.iter().find(|module| module.name == name) else {
            let known = self.modules.iter().map(|module| module.name).chain(["boolean"]);
            return Err(
                error(format!("there is no type or module `{name}`")).with_nearest(name, known)
            );
        };
        let wanted = module.parameters.len();
        if ancestors.contains(&name) {
            Err(error(format!("`{name}` contains itself")))
        } else if ancestors.len() > NESTING {
            Err(too_deep(span))
        } else if wanted != argument_count {
            let wanted = counted(wanted, "argument");
            Err(error(format!("`{name}` takes {wanted}, but is given {argument_count}")))
        } else {
            Ok(module)
        }
    }
}
