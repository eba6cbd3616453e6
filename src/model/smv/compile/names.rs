//! The table of a model's full names, and the scope in which a name is read.

use super::domain::{Declared, Sort};
use super::program::TermId;
use crate::base::{IndexVec, indices};
use crate::model::smv::syntax::{Ast, Module};
use rustc_hash::FxHashMap;
use std::{collections::BTreeSet, sync::Arc};

indices! {
    pub struct DefinitionId;
    pub struct InstanceId;
}

#[derive(Default)]
pub struct Names<'a> {
    pub entities: FxHashMap<Arc<str>, Entity>,
    /// The indices of each array. Declaring `PIN[2]` directly makes `PIN` one too.
    pub indices: FxHashMap<String, BTreeSet<i64>>,
    pub symbol_values: FxHashMap<&'a str, i64>,
    pub symbols: Vec<Arc<str>>,
    pub variables: Vec<Declared>,
    pub definitions: IndexVec<DefinitionId, Definition<'a>>,
    /// Each module instance with its full name, which is empty for the main one.
    pub instances: IndexVec<InstanceId, (String, &'a Module<'a>)>,
}

#[derive(Clone, Copy)]
pub enum Entity {
    Variable(usize),
    Definition(DefinitionId),
    Instance,
}

/// A `DEFINE`, or a parameter with its argument.
pub struct Definition<'a> {
    pub name: Arc<str>,
    pub body: &'a Ast<'a>,
    /// The instance whose names the body uses.
    pub instance: InstanceId,
    pub is_parameter: bool,
    pub is_used: bool,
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
