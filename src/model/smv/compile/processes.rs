//! Processes. At each step one of them moves, `main` among them, and an input variable says which.

use super::compiler::Compiler;
use super::domain::{Declared, Domain, Sort};
use super::names::{Entity, InstanceId, TimeFrame, Typed, join};
use super::program::FIRST_SYMBOL;
use crate::base::{Diagnostic, Span};
use crate::model::kripke::PROCESS_SELECTOR;
use crate::model::smv::syntax::{Role, SmvResult};

impl Compiler<'_> {
    pub fn has_processes(&self) -> bool {
        self.names.processes.len() > 1
    }

    fn process_name(&self, instance: InstanceId) -> &str {
        match &*self.names.instances[instance].name {
            "" => "main",
            name => name,
        }
    }

    /// Declares the selector as the last variable, and each process's `running`.
    pub fn declare_selector(&mut self, span: Span) -> SmvResult<()> {
        let mut values = Vec::new();
        for (process, instance) in self.names.processes.clone().into_iter().enumerate() {
            values.push(FIRST_SYMBOL + self.names.symbols.len() as i64);
            self.names.symbols.push(self.process_name(instance).into());
            let running = join(&self.names.instances[instance].name, "running");
            self.declare_built_in(&running, span, Entity::Running(process))?;
        }
        let entity = Entity::Variable(self.names.variables.len());
        self.declare_built_in(PROCESS_SELECTOR, span, entity)?;
        let (name, domain) = (PROCESS_SELECTOR.into(), Domain::enumeration(Sort::Symbol, values));
        self.names.variables.push(Declared { name, role: Role::Input, domain, span });
        Ok(())
    }

    fn declare_built_in(&mut self, name: &str, span: Span, entity: Entity) -> SmvResult<()> {
        if let Some(&(_, theirs)) = self.names.entities.get(name) {
            let message = format!("a model with processes has its own `{name}`");
            return Err(Diagnostic::error(theirs, message).with_help("choose another name"));
        }
        self.register(name, span, entity).map(drop)
    }

    /// The value that the selector has when the process of this name moves.
    pub fn process_symbol(&self, name: &str) -> Option<i64> {
        let process = self.names.processes.iter().position(|&it| self.process_name(it) == name)?;
        let selector = self.names.variables.last().filter(|it| *it.name == *PROCESS_SELECTOR)?;
        selector.domain.listed.get(process).copied().filter(|_| self.has_processes())
    }

    pub fn running(&mut self, process: usize, span: Span, frame: TimeFrame) -> SmvResult<Typed> {
        let selector = self.names.variables.len() - 1;
        let mover = self.variable(selector, span, frame).map_err(|error| Diagnostic {
            message: "`running` cannot be read here".into(),
            ..error.with_help(
                "it belongs to a step: use it in `TRANS`, in `FAIRNESS` or after `next(x) :=`",
            )
        })?;
        let own = self.program.constant(self.names.variables[selector].domain.listed[process]);
        Ok(Typed::scalar(self.program.equal(mover.term, own), Sort::Bool))
    }
}
