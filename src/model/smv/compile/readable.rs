//! What formulas can read beside the variables, and under which names.

use super::compiler::Compiler;
use super::domain::Sort;
use super::names::{Definition, Entity, InstanceId, Scope, TimeFrame, Typed, join};
use super::paths::Place;
use super::program::{Term, TermId, is_fault};
use crate::base::Idx;
use crate::model::kripke::Value;
use crate::model::smv::syntax::{Ast, NAME_QUOTES, SmvResult};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A name with one value in each state.
pub struct Output {
    pub name: Arc<str>,
    pub term: TermId,
    pub sort: Sort,
    /// It is a parameter or a `running`, and not a `DEFINE`.
    pub is_auxiliary: bool,
}

/// For each parameter that is another name for something declared, the full name of that.
#[derive(Default)]
pub struct Aliases(FxHashMap<String, Arc<str>>);

impl Aliases {
    /// The declared name behind one such as `door.lock.open`, where `door.lock` is a parameter.
    pub fn resolve(&self, name: &str) -> String {
        let (mut resolved, mut done) = (String::new(), 0);
        for end in name.match_indices(['.', '[']).map(|found| found.0).chain([name.len()]) {
            let part = &name[std::mem::replace(&mut done, end)..end];
            resolved += part.strip_prefix('.').filter(|_| resolved.is_empty()).unwrap_or(part);
            if let Some(declared) = self.0.get(&resolved) {
                resolved = declared.to_string();
            }
        }
        resolved
    }
}

/// What a formula writes for a part of a specification.
pub enum Leaf {
    Constant(Value),
    Variable {
        name: Arc<str>,
        /// It may have no value in some states.
        can_fail: bool,
    },
}

impl<'a> Compiler<'a> {
    /// Compiles every `DEFINE`, so that an unused one is checked too.
    pub fn defined_outputs(&mut self) -> SmvResult<Vec<Output>> {
        let mut outputs = Vec::new();
        for id in self.names.definitions.indices() {
            if let Definition { is_parameter: false, body, .. } = self.names.definitions[id] {
                let value = self.definition(id, body.span, TimeFrame::Source)?;
                self.add_output(&self.names.definitions[id].name, value, false, &mut outputs);
            }
        }
        Ok(outputs)
    }

    /// Adds the parameters and each `running`, but for the parameters that are aliases. An argument
    /// that the model never uses may be at fault, and is then left out.
    pub fn add_auxiliary_outputs(&mut self, outputs: &mut Vec<Output>) -> SmvResult<Aliases> {
        let mut aliases = Aliases::default();
        for id in self.names.definitions.indices() {
            let Definition { is_parameter: true, body, instance, .. } = self.names.definitions[id]
            else {
                continue;
            };
            let (name, frame) = (self.names.definitions[id].name.clone(), TimeFrame::Source);
            if let Some(declared) = self.declared_at(body, Scope { instance, frame }) {
                aliases.0.insert(self.readable(&name).to_string(), self.readable(&declared));
                continue;
            }
            match self.definition(id, body.span, frame) {
                Ok(value) => self.add_output(&name, value, true, outputs),
                Err(error) if error.is_exhaustion => return Err(error),
                Err(_) => {}
            }
        }
        let processes = if self.has_processes() { self.names.processes.len() } else { 0 };
        for process in 0..processes {
            let own = &self.names.instances[self.names.processes[process]];
            let (name, span) = (join(&own.name, "running"), own.span);
            let value = self.running(process, span, TimeFrame::Source)?;
            self.add_output(&name, value, true, outputs);
        }
        Ok(aliases)
    }

    /// The full name of the variable, definition, array or instance that `expr` is a path to.
    fn declared_at(&mut self, expr: &'a Ast<'a>, scope: Scope) -> Option<String> {
        let Ok(Place::Named(name)) = self.place(Some(expr).filter(|it| it.is_path())?, scope)
        else {
            return None;
        };
        let is_declared = self.names.entities.contains_key(name.as_str())
            || self.names.indices.contains_key(&name);
        (is_declared || name.is_empty()).then_some(name)
    }

    /// An array gives one for each element. A set gives none, and nor does what reads the next state.
    fn add_output(&self, name: &str, value: Typed, is_auxiliary: bool, outputs: &mut Vec<Output>) {
        let Typed { term, sort, set_size } = value;
        if let Sort::Array(id) = sort {
            for &(index, element) in self.names.arrays[id].iter() {
                self.add_output(&format!("{name}[{index}]"), element, is_auxiliary, outputs);
            }
        } else if set_size == 0 && !self.program.reads_target[term] {
            outputs.push(Output { name: self.readable(name), term, sort, is_auxiliary });
        }
    }

    /// The constant or the name that a formula can write for `expr`, whose value is `value`.
    pub fn leaf(&mut self, expr: &'a Ast<'a>, value: Typed, instance: InstanceId) -> Option<Leaf> {
        let Typed { term, sort, set_size } = value;
        if set_size > 0 || self.program.reads_target[term] || matches!(sort, Sort::Array(_)) {
            return None;
        }
        let declared = self.declared_at(expr, Scope { instance, frame: TimeFrame::Source });
        let name = match (declared.filter(|name| self.is_value(name)), self.program.term(term)) {
            (Some(name), _) => self.readable(&name),
            (_, Term::Slot(slot)) if self.names.variables[slot.index()].domain.sort == sort => {
                self.readable(&self.names.variables[slot.index()].name)
            }
            (_, Term::Constant(value)) if !is_fault(value) => {
                return Some(Leaf::Constant(match sort.decode(value, &self.names.symbols) {
                    Value::Symbol(symbol) => Value::Symbol(self.readable(&symbol)),
                    value => value,
                }));
            }
            _ => return None,
        };
        Some(Leaf::Variable { name, can_fail: self.program.can_fail(term) })
    }

    pub fn is_value(&self, name: &str) -> bool {
        !matches!(self.names.entity(name), None | Some(Entity::Instance(_)))
    }

    /// Takes note of a name or a symbol as it is declared.
    pub fn noted(&mut self, name: &str) -> Arc<str> {
        if name.contains(NAME_QUOTES) {
            *self.names.unquoted.entry(name.replace(NAME_QUOTES, "")).or_default() += 1;
        }
        name.into()
    }

    /// A name without its quotes, unless only they tell it from another.
    pub fn readable(&self, name: &str) -> Arc<str> {
        let plain = name.replace(NAME_QUOTES, "");
        let is_taken = self.names.entities.contains_key(plain.as_str())
            || self.names.symbol_values.contains_key(plain.as_str())
            || self.names.unquoted.get(&plain).is_some_and(|&count| count > 1);
        if is_taken { name.into() } else { plain.into() }
    }

    pub fn drop_quotes(&mut self) {
        for index in 0..self.names.variables.len() {
            self.names.variables[index].name = self.readable(&self.names.variables[index].name);
        }
        self.names.symbols =
            self.names.symbols.iter().map(|symbol| self.readable(symbol)).collect();
    }
}
