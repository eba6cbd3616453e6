//! The languages that a model can be written in, and what they have in common.

use super::kripke::{Kind, Kripke};
use super::program::{self, Program};
use super::smv::{self, Paths, System};
use crate::base::{Budget, Diagnostic, Span};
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
    fn list(
        &self,
        paths: Paths,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Kripke, Diagnostic>;
}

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

    fn list(
        &self,
        paths: Paths,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Kripke, Diagnostic> {
        smv::list(self, paths, budget, warnings)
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

    fn list(
        &self,
        paths: Paths,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Kripke, Diagnostic> {
        program::list(self, paths, budget, warnings)
    }
}

pub fn past_limit(span: Span, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("the model has more than {limit} {what}, which is the limit"))
}
