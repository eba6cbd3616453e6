//! Writes modules and arrays out into one table of full names.

use super::compiler::Compiler;
use super::domain::{Declared, Domain, Sort};
use super::names::{Definition, Entity, InstanceId, Scope, TimeFrame, join};
use super::program::{FIRST_SYMBOL, is_fault};
use crate::base::limits::{NESTING, SMV_NAMES};
use crate::base::{Diagnostic, Idx, Span, bail, counted};
use crate::model::smv::syntax::{
    Ast, Declaration, Form, Module, Operator, Role, SmvResult, Type, too_deep,
};
use std::sync::Arc;

fn too_many(span: Span) -> Diagnostic {
    let message = format!("the model declares more than {SMV_NAMES} names, which is the limit");
    Diagnostic::error(span, message)
}

impl<'a> Compiler<'a> {
    /// Declares everything in `module`.
    pub fn instantiate(&mut self, name: String, module: &'a Module<'a>) -> SmvResult<()> {
        let instance = self.names.instances.add((name, module));
        let scope = Scope { instance, frame: TimeFrame::Source };
        for &symbol in &module.symbols {
            self.names.symbol_values.entry(symbol).or_insert_with(|| {
                self.names.symbols.push(symbol.into());
                FIRST_SYMBOL + self.names.symbols.len() as i64 - 1
            });
        }
        // Definitions come first, since the bounds of a type may use them.
        for (name, body) in &module.definitions {
            let full_name = self.declared_name(name, scope)?;
            self.define(full_name, name.span, body, scope.instance, false)?;
        }
        self.ancestors.push(module.name);
        for declaration in &module.declarations {
            for name in self.element_names(declaration, scope)? {
                self.declare(name, declaration, scope)?;
            }
        }
        self.ancestors.pop();
        Ok(())
    }

    fn register(&mut self, name: &str, span: Span, entity: Entity) -> SmvResult<Arc<str>> {
        if self.names.entities.len() >= SMV_NAMES {
            return Err(too_many(span));
        }
        let shared: Arc<str> = name.into();
        if self.names.entities.insert(shared.clone(), entity).is_some() {
            bail!(span, "`{name}` is declared twice");
        }
        for (open, _) in name.match_indices('[') {
            let index = name[open + 1..].split(']').next().and_then(|at| at.parse::<i64>().ok());
            self.names.indices.entry(name[..open].to_owned()).or_default().extend(index);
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
            is_used: false,
            is_being_compiled: false,
            compiled: [None; 2],
        });
        Ok(())
    }

    fn declared_name(&mut self, path: &'a Ast<'a>, scope: Scope) -> SmvResult<String> {
        match &path.form {
            Form::Field(owner, field) => Ok(join(&self.full_name(owner, scope)?, field)),
            Form::Apply(_, operands) => {
                let array = self.full_name(&operands[0], scope)?;
                Ok(format!("{array}[{}]", self.integer_constant(&operands[1], scope)?))
            }
            Form::Name(name) => Ok(join(&self.names.instances[scope.instance].0, name)),
            Form::Bool(_) | Form::Int(_) => unreachable!("the parser read a path"),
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
            Type::Instance { module, span, arguments } => {
                let module = self.find_module(module, *span, arguments.len())?;
                if role != Role::State {
                    bail!(*span, "a module instance belongs under `VAR`");
                }
                self.register(&name, name_span, Entity::Instance)?;
                for (&(parameter, span), argument) in module.parameters.iter().zip(arguments) {
                    self.define(join(&name, parameter), span, argument, scope.instance, true)?;
                }
                return self.instantiate(name, module);
            }
        };
        let name = self.register(&name, name_span, Entity::Variable(self.names.variables.len()))?;
        self.names.variables.push(Declared { name, role, domain });
        Ok(())
    }

    fn find_module(&self, name: &str, span: Span, given: usize) -> SmvResult<&'a Module<'a>> {
        let error = |message| Diagnostic::error(span, message);
        let Some(module) = self.modules.iter().find(|module| module.name == name) else {
            let known = self.modules.iter().map(|module| module.name).chain(["boolean"]);
            let message = format!("there is no type or module `{name}`");
            return Err(error(message).with_nearest(name, known));
        };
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
                _ => (Sort::Int, self.integer_constant(member, scope)?),
            };
            let message = "an enumeration cannot mix Booleans with other values";
            let mixed = || Diagnostic::error(member.span, message);
            joint = Some(joint.unwrap_or(sort).join(sort).ok_or_else(mixed)?);
            values.push(value);
        }
        Ok(Domain::enumeration(joint.unwrap_or(Sort::Int), values))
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

    fn integer_constant(&mut self, expr: &'a Ast<'a>, scope: Scope) -> SmvResult<i64> {
        let term = self.scalar(expr, Sort::Int, scope)?;
        match self.program.as_constant(term) {
            Some(fault) if is_fault(fault) => Err(self.program.explain(fault)),
            Some(value) => Ok(value),
            None => Err(Diagnostic::error(expr.span, "this must be a constant")),
        }
    }
}
