//! The table of a model's full names, and the scope in which a name is read.

use super::domain::{Declared, Sort};
use super::program::TermId;
use crate::base::{IndexVec, Span, indices};
use crate::model::smv::syntax::{Ast, Module};
use rustc_hash::FxHashMap;
use std::{collections::BTreeSet, rc::Rc, sync::Arc};

indices! {
    pub struct DefinitionId;
    pub struct InstanceId;
    pub struct ArrayId;
}

#[derive(Default)]
pub struct Names<'a> {
    /// Each with the place of its declaration.
    pub entities: FxHashMap<Arc<str>, (Entity, Span)>,
    /// The indices of each array. Declaring `PIN[2]` directly makes `PIN` one too.
    pub indices: FxHashMap<String, BTreeSet<i64>>,
    pub symbol_values: FxHashMap<Arc<str>, i64>,
    pub symbols: Vec<Arc<str>>,
    pub variables: Vec<Declared>,
    pub definitions: IndexVec<DefinitionId, Definition<'a>>,
    pub instances: IndexVec<InstanceId, Instance<'a>>,
    /// `main`, and then the instances that are declared with `process`.
    pub processes: Vec<InstanceId>,
    /// The elements of each array that an expression has stood for, with their indices.
    pub arrays: IndexVec<ArrayId, Rc<[(i64, Typed)]>>,
    /// For each name with quotes, once they are left out: how many names become that.
    pub unquoted: FxHashMap<String, usize>,
}

impl Names<'_> {
    pub fn entity(&self, name: &str) -> Option<Entity> {
        self.entities.get(name).map(|declared| declared.0)
    }
}

pub struct Instance<'a> {
    /// Empty for the main one.
    pub name: String,
    pub span: Span,
    /// Its module, and then those that `ISA` brings in.
    pub modules: Vec<&'a Module<'a>>,
    /// Whose steps carry out its `next` assignments: a place in [`Names::processes`].
    pub process: usize,
}

#[derive(Clone, Copy)]
pub enum Entity {
    Variable(usize),
    Definition(DefinitionId),
    Instance(InstanceId),
    /// The `running` of the process with this number.
    Running(usize),
}

/// A `DEFINE`, or a parameter with its argument.
pub struct Definition<'a> {
    pub name: Arc<str>,
    pub body: &'a Ast<'a>,
    /// The instance whose names the body uses.
    pub instance: InstanceId,
    pub is_parameter: bool,
    pub is_being_compiled: bool,
    /// For each frame, the result and its height.
    pub compiled: [Option<(Typed, usize)>; 2],
}

pub fn join(owner: &str, field: &str) -> String {
    if owner.is_empty() { field.to_owned() } else { format!("{owner}.{field}") }
}

/// Which state of a transition a name stands for. An initial state is a target with no source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TimeFrame {
    Source,
    Target,
}

#[derive(Clone, Copy)]
pub struct Scope {
    pub instance: InstanceId,
    pub frame: TimeFrame,
}

#[derive(Clone, Copy)]
pub struct Typed {
    /// It means nothing for an array.
    pub term: TermId,
    pub sort: Sort,
    /// For a set, how many members and ranges are written in it. Else 0.
    pub set_size: usize,
}

impl Typed {
    pub fn scalar(term: TermId, sort: Sort) -> Self {
        Self { term, sort, set_size: 0 }
    }
}
