//! Finds what a path, such as `left.cell[i]`, refers to.

use super::compiler::Compiler;
use super::domain::Sort;
use super::names::{Definition, Entity, Scope, TimeFrame, Typed, join};
use super::program::{Fault, TermId, is_fault};
use crate::base::{Diagnostic, Span, bail};
use crate::model::smv::syntax::{Ast, Form, Operator, SmvResult};

/// One thing that a path may refer to. With a variable index there are several.
pub struct Referent<'a> {
    pub place: Place,
    /// What the indices must be.
    guards: Vec<TermId>,
    /// The path as it is written, which could be a symbolic constant.
    written: &'a Ast<'a>,
}

pub enum Place {
    /// A full name. Nothing need be declared there.
    Named(String),
    /// An array that an expression gives, as in `next(a)[0]`, or an element of one.
    Computed(Typed),
}

impl<'a> Compiler<'a> {
    pub fn path(&mut self, path: &'a Ast<'a>, scope: Scope) -> SmvResult<Typed> {
        let mut arms = Vec::new();
        for referent in self.referents(path, scope)? {
            let value = self.value_at(&referent, path.span, scope.frame)?;
            if referent.guards.is_empty() {
                return Ok(value);
            }
            arms.push((self.program.all(&referent.guards), value, path.span));
        }
        self.choice(&arms, path.span, Fault::NoElement)
    }

    fn value_at(&mut self, referent: &Referent, span: Span, frame: TimeFrame) -> SmvResult<Typed> {
        let name = match &referent.place {
            Place::Named(name) => name,
            Place::Computed(typed) => return Ok(*typed),
        };
        let is_value = self.is_value(name);
        let symbol = match referent.written.form {
            Form::Name(word) if is_value && self.names.symbol_values.contains_key(word) => {
                bail!(span, "`{name}` is both declared and a symbolic constant");
            }
            _ if is_value => None,
            _ => referent.written.dotted_name().and_then(|written| self.symbol(&written)),
        };
        match symbol {
            Some(symbol) => Ok(Typed::scalar(self.program.constant(symbol), Sort::Symbol)),
            None => self.named_value(name, span, frame),
        }
    }

    fn symbol(&self, written: &str) -> Option<i64> {
        self.names.symbol_values.get(written).copied().or_else(|| self.process_symbol(written))
    }

    pub fn named_value(&mut self, name: &str, span: Span, frame: TimeFrame) -> SmvResult<Typed> {
        match self.names.entity(name) {
            Some(Entity::Variable(index)) => self.variable(index, span, frame),
            Some(Entity::Definition(id)) => self.definition(id, span, frame),
            Some(Entity::Running(process)) => self.running(process, span, frame),
            None if self.names.indices.contains_key(name) => self.named_array(name, span, frame),
            _ => Err(self.not_a_value(name, span)),
        }
    }

    /// What a path with constant indices refers to.
    pub fn place(&mut self, path: &'a Ast<'a>, scope: Scope) -> SmvResult<Place> {
        match self.referents(path, scope)?.pop() {
            Some(referent) if referent.guards.is_empty() => Ok(referent.place),
            _ => Err(Diagnostic::error(path.span, "the indices here must be constants")),
        }
    }

    pub fn full_name(&mut self, path: &'a Ast<'a>, scope: Scope) -> SmvResult<String> {
        match self.place(path, scope)? {
            Place::Named(name) => Ok(name),
            Place::Computed(_) => Err(not_an_instance(path.span)),
        }
    }

    fn referents(&mut self, path: &'a Ast<'a>, scope: Scope) -> SmvResult<Vec<Referent<'a>>> {
        self.deeper(path.span, |it| {
            let mut referents = Vec::new();
            for referent in it.referents_as_written(path, scope)? {
                let Some(&Definition { body, instance, .. }) = it.parameter_at(&referent.place)
                else {
                    referents.push(referent);
                    continue;
                };
                if matches!(path.form, Form::Field(..)) {
                    it.tolerate("a module's parameter is read from outside");
                }
                // Parameters are passed by reference: one whose argument is a path is another name for it.
                if body.is_path() {
                    for mut passed in it.referents(body, Scope { instance, ..scope })? {
                        passed.guards.extend(&referent.guards);
                        referents.push(passed);
                    }
                } else {
                    referents.push(referent);
                }
            }
            Ok(referents)
        })
    }

    fn parameter_at(&self, place: &Place) -> Option<&Definition<'a>> {
        let Place::Named(name) = place else { return None };
        let Entity::Definition(id) = self.names.entity(name)? else { return None };
        Some(&self.names.definitions[id]).filter(|definition| definition.is_parameter)
    }

    fn referents_as_written(
        &mut self,
        written: &'a Ast<'a>,
        scope: Scope,
    ) -> SmvResult<Vec<Referent<'a>>> {
        let here = &self.names.instances[scope.instance].name;
        let place = match &written.form {
            Form::Name("self") => Place::Named(here.clone()),
            Form::Name(word) => Place::Named(join(here, word)),
            Form::Field(owner, field) => {
                let member = |Referent { place, guards, .. }| match place {
                    Place::Named(name) => {
                        Ok(Referent { place: Place::Named(join(&name, field)), guards, written })
                    }
                    Place::Computed(_) => Err(not_an_instance(owner.span)),
                };
                return self.referents(owner, scope)?.into_iter().map(member).collect();
            }
            Form::Apply(Operator::Index, operands) => {
                return self.elements(written, &operands[0], &operands[1], scope);
            }
            _ => Place::Computed(self.compile(written, scope)?),
        };
        Ok(vec![Referent { place, guards: Vec::new(), written }])
    }

    fn elements(
        &mut self,
        written: &'a Ast<'a>,
        array: &'a Ast<'a>,
        index: &'a Ast<'a>,
        scope: Scope,
    ) -> SmvResult<Vec<Referent<'a>>> {
        let arrays = self.referents(array, scope)?;
        let chosen = match self.single(index, scope)? {
            Typed { sort: Sort::Word(_), term, .. } => term,
            typed => self.require(typed, Sort::Int, index.span)?,
        };
        let chosen = self.program.share(chosen);
        let fixed = self.program.as_constant(chosen).filter(|&at| !is_fault(at));
        let mut elements = Vec::new();
        for Referent { place, guards, .. } in arrays {
            for (at, place) in self.element_places(place, fixed, array.span, scope.frame)? {
                let mut guards = guards.clone();
                if fixed.is_none() {
                    let number = self.program.constant(at);
                    guards.push(self.program.equal(chosen, number));
                }
                elements.push(Referent { place, guards, written });
            }
        }
        if elements.is_empty() {
            bail!(index.span, "this index is outside its array");
        }
        Ok(elements)
    }

    /// The array's elements with their indices: all of them, or only the `fixed` one.
    fn element_places(
        &mut self,
        array: Place,
        fixed: Option<i64>,
        span: Span,
        frame: TimeFrame,
    ) -> SmvResult<Vec<(i64, Place)>> {
        let value = match array {
            Place::Computed(value) => value,
            Place::Named(name) => {
                let element = |at: i64| (at, Place::Named(format!("{name}[{at}]")));
                match (self.names.entity(&name), self.names.indices.get(&name), fixed) {
                    (Some(Entity::Definition(id)), None, _) => self.definition(id, span, frame)?,
                    (_, _, Some(at)) => return Ok(vec![element(at)]),
                    (_, Some(all), _) => return Ok(all.iter().copied().map(element).collect()),
                    _ => bail!(span, "`{name}` is not an array"),
                }
            }
        };
        let Sort::Array(id) = value.sort else { bail!(span, "this is not an array") };
        let wanted = self.names.arrays[id].iter().filter(|it| fixed.is_none_or(|at| at == it.0));
        Ok(wanted.map(|&(at, element)| (at, Place::Computed(element))).collect())
    }

    pub fn not_a_value(&self, name: &str, span: Span) -> Diagnostic {
        let error = |what: &str| Diagnostic::error(span, format!("`{name}` is {what}"));
        if name.is_empty() || self.names.entities.contains_key(name) {
            return error("a module instance, not a value");
        }
        if name.rsplit('.').next() == Some("running") {
            let help = "only an instance that is declared with `process` has a `running`";
            return error("not declared").with_help(help);
        }
        if let Some((before, _)) = name.split_once('-')
            && self.names.entities.contains_key(before)
        {
            let help = "in NuSMV a name may contain `-`: put spaces around a minus sign";
            return error("not declared").with_help(help);
        }
        let variables = self.names.variables.iter().map(|variable| &*variable.name);
        let definitions = self.names.definitions.iter().map(|definition| &*definition.name);
        let constants = self.names.symbols.iter().map(|symbol| &**symbol).chain(["TRUE", "FALSE"]);
        error("not declared").with_nearest(name, variables.chain(definitions).chain(constants))
    }
}

fn not_an_instance(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this is not a module instance")
}
