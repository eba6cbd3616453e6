//! The languages that a model can be written in, and what they have in common.

use super::kripke::{Kind, Kripke};
use super::program::{self, Program};
use super::smv::{self, Paths, System};
use crate::base::{Budget, Diagnostic, Graph, Span};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Smv,
    Program,
    /// AutoHyper's.
    BooleanProgram,
}

/// A model's text, compiled. Behind this trait, its code stays out of a build that reads only drawn models.
pub trait Compiled: Send + Sync {
    fn variables(&self, paths: Paths) -> Vec<(Arc<str>, Kind)>;
    fn symbols(&self) -> Vec<Arc<str>>;
    /// The name itself, unless it is another name for a variable.
    fn declared_name(&self, name: &str) -> String;
    fn source(&self, paths: Paths) -> Source<'_>;
    fn list(
        &self,
        paths: Paths,
        budget: &Budget,
        goes_on: GoesOn,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Kripke, Diagnostic>;
}

/// What a model's circuit is made from.
pub enum Source<'a> {
    Listed(&'a Kripke),
    Smv(&'a System, Paths),
    Program(&'a Program, Paths),
}

/// How far a listing has got.
#[derive(Clone, Copy, Default)]
pub struct Growth {
    /// At least this many are reachable.
    pub states: usize,
    /// The successors of this many are known.
    pub expanded: usize,
    pub edges: usize,
    /// Candidates for a state that were tried in vain, beyond what is usual for these edges.
    pub misses: usize,
}

/// Asked again and again whether a listing should go on.
pub type GoesOn<'a> = &'a dyn Fn(Growth) -> bool;

impl Growth {
    #[inline]
    pub fn of(graph: &Graph, states: usize) -> Self {
        Self { states, expanded: graph.state_count(), edges: graph.edge_count(), misses: 0 }
    }

    #[inline]
    pub fn vet(self, goes_on: GoesOn, span: Span) -> Result<(), Diagnostic> {
        if goes_on(self) { Ok(()) } else { Err(past_limit(span, self.states, "states")) }
    }
}

pub const NO_INITIAL_STATE: &str = "the model has no initial state: nothing meets its constraints";
pub const NO_FAIR_PATH: &str = "the model has no trace: no path meets its fairness constraints";
pub const NO_INFINITE_PATH: &str = "the model has no trace: every path runs into a dead end";

impl Language {
    /// What stands between a model's name and its text.
    pub fn keywords(self) -> &'static str {
        match self {
            Self::Smv => "smv",
            Self::Program => "program",
            Self::BooleanProgram => "boolean program",
        }
    }

    pub(super) fn compile(
        self,
        source: &str,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Arc<dyn Compiled>, Diagnostic> {
        Ok(match self {
            Self::Smv => Arc::new(smv::read(source, budget, warnings)?),
            Self::Program => Arc::new(program::read_program(source)?),
            Self::BooleanProgram => Arc::new(program::read_boolean_program(source, budget)?),
        })
    }
}

impl Compiled for System {
    fn variables(&self, paths: Paths) -> Vec<(Arc<str>, Kind)> {
        self.readable_variables().into_iter().chain(smv::added_variable(self, paths)).collect()
    }

    fn symbols(&self) -> Vec<Arc<str>> {
        self.readable_symbols()
    }

    fn declared_name(&self, name: &str) -> String {
        self.aliases.resolve(name)
    }

    fn source(&self, paths: Paths) -> Source<'_> {
        Source::Smv(self, paths)
    }

    fn list(
        &self,
        paths: Paths,
        budget: &Budget,
        goes_on: GoesOn,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Kripke, Diagnostic> {
        smv::list(self, paths, budget, goes_on, warnings)
    }
}

impl Compiled for Program {
    fn variables(&self, _: Paths) -> Vec<(Arc<str>, Kind)> {
        self.readable_variables()
    }

    fn symbols(&self) -> Vec<Arc<str>> {
        self.readable_symbols()
    }

    /// AutoHyper's formulas also write the bit `x_0` as `x@0`.
    fn declared_name(&self, name: &str) -> String {
        name.replace('@', "_")
    }

    fn source(&self, paths: Paths) -> Source<'_> {
        Source::Program(self, paths)
    }

    fn list(
        &self,
        paths: Paths,
        budget: &Budget,
        goes_on: GoesOn,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Kripke, Diagnostic> {
        program::list(self, paths, budget, goes_on, warnings)
    }
}

pub fn past_limit(span: Span, limit: usize, what: &str) -> Diagnostic {
    let message = format!("the model has more than {limit} {what}, which is the limit");
    Diagnostic { is_past_limit: true, ..Diagnostic::error(span, message) }
}
