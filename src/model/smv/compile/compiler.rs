//! Checks the types of expressions and turns them into terms.

use super::{
    domain::Sort,
    names::{DefinitionId, NameContext, Names, TimeFrame, Typed},
    program::{Program, SlotId, Term, TermId},
};
use crate::{
    base::{
        budget::Budget,
        diagnostic::{Diagnostic, Span},
        index::Idx,
    },
    model::smv::syntax::{Form, Module, Role, SmvExpr, SmvResult, TREE_HEIGHT, too_deep},
};

pub struct Compiler<'a> {
    pub modules: &'a [Module<'a>],
    pub names: Names<'a>,
    pub program: Program,
    /// How deep compilation is, through definitions too. Evaluation will go as deep.
    pub depth: usize,
    deepest: usize,
    budget: &'a Budget,
}

impl<'a> Compiler<'a> {
    pub fn new(modules: &'a [Module<'a>], budget: &'a Budget) -> Self {
        let (names, program) = Default::default();
        Self { modules, names, program, depth: 0, deepest: 0, budget }
    }

    pub fn descend(&mut self, span: Span, levels: usize) -> SmvResult<()> {
        self.depth += levels;
        self.deepest = self.deepest.max(self.depth);
        if self.depth > TREE_HEIGHT {
            return Err(too_deep(span).with_help("definitions and parameters count as written out"));
        }
        (self.budget.tick("reading the model", self.program.terms.len(), self.program.bytes()))
            .map_err(|exhausted| Diagnostic::exhausted(span, exhausted))
    }

    pub fn compile(&mut self, expr: &'a SmvExpr<'a>, context: NameContext) -> SmvResult<Typed> {
        let (sort, value) = match &expr.form {
            Form::Bool(truth) => (Sort::Bool, i64::from(*truth)),
            Form::Int(bit @ (0 | 1)) => (Sort::Bit, *bit),
            Form::Int(number) => (Sort::Int, *number),
            Form::Apply(operator, operands) if !expr.is_path() => {
                self.descend(expr.span, 1)?;
                let typed = self.apply(*operator, operands, expr.span, context)?;
                self.depth -= 1;
                return Ok(typed);
            }
            _ => return self.path(expr, context),
        };
        Ok(Typed::scalar(self.program.constant(value), sort))
    }

    /// Compiles what must be one value of the sort `wanted`.
    pub fn scalar(
        &mut self,
        expr: &'a SmvExpr<'a>,
        wanted: Sort,
        context: NameContext,
    ) -> SmvResult<TermId> {
        let typed = self.single(expr, context)?;
        if typed.sort.join(wanted) == Some(wanted) {
            return Ok(typed.term);
        }
        Err(mismatch(expr.span, wanted, typed.sort))
    }

    pub fn single(&mut self, expr: &'a SmvExpr<'a>, context: NameContext) -> SmvResult<Typed> {
        let typed = self.compile(expr, context)?;
        if typed.set_size == 0 {
            return Ok(typed);
        }
        Err(Diagnostic::error(expr.span, "expected one value, but this is a set")
            .with_help("a set can be assigned, or follow `in`"))
    }

    pub fn variable(&mut self, index: usize, span: Span, frame: TimeFrame) -> SmvResult<Typed> {
        let variable = &self.names.variables[index];
        if frame == TimeFrame::Target && variable.role == Role::Input {
            let message = format!("the input `{}` cannot be read here", variable.name);
            let help = "inputs belong to transitions: use them in `TRANS` or after `next(x) :=`";
            return Err(Diagnostic::error(span, message).with_help(help));
        }
        let slot = index + if frame == TimeFrame::Target { self.program.variable_count } else { 0 };
        Ok(Typed::scalar(self.program.push(Term::Slot(SlotId::new(slot))), variable.domain.sort))
    }

    pub fn definition(
        &mut self,
        index: DefinitionId,
        span: Span,
        frame: TimeFrame,
    ) -> SmvResult<Typed> {
        let definition = &mut self.names.definitions[index];
        if let Some((typed, height)) = definition.compiled[frame as usize] {
            self.descend(span, height)?;
            self.depth -= height;
            return Ok(typed);
        }
        if std::mem::replace(&mut definition.is_being_compiled, true) {
            let message = format!("the definition of `{}` is circular", definition.name);
            return Err(Diagnostic::error(span, message));
        }
        let (body, instance) = (definition.body, definition.instance);
        let deepest_outside = std::mem::replace(&mut self.deepest, self.depth);
        self.descend(span, 1)?;
        let mut typed = self.compile(body, NameContext { instance, frame })?;
        self.depth -= 1;
        if typed.set_size == 0 {
            typed.term = self.program.share(typed.term);
        }
        let definition = &mut self.names.definitions[index];
        definition.is_being_compiled = false;
        definition.compiled[frame as usize] = Some((typed, self.deepest - self.depth));
        self.deepest = self.deepest.max(deepest_outside);
        Ok(typed)
    }
}

pub fn mismatch(span: Span, wanted: Sort, found: Sort) -> Diagnostic {
    let (wanted, found) = (wanted.kind().noun(), found.kind().noun());
    Diagnostic::error(span, format!("expected {wanted}, but this is {found}"))
}

pub fn misplaced_next(span: Span) -> Diagnostic {
    Diagnostic::error(span, "`next` cannot be used here")
        .with_help("it belongs in `TRANS` or after `next(x) :=`, and not inside another `next`")
}
