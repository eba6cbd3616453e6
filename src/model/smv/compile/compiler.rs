//! Checks the types of expressions, and turns them into terms.

use super::domain::Sort;
use super::names::{DefinitionId, Names, Scope, TimeFrame, Typed};
use super::program::{Program, SlotId, Term, TermId, is_fault};
use crate::base::{Budget, Diagnostic, Idx, Span, bail};
use crate::model::smv::syntax::{Ast, Form, Module, Role, SmvResult, TREE_HEIGHT, too_deep};

pub struct Compiler<'a> {
    pub modules: &'a [Module<'a>],
    pub names: Names<'a>,
    pub program: Program,
    /// The modules that are being instantiated, outermost first.
    pub ancestors: Vec<&'a str>,
    /// The first thing that was let pass, though NuSMV's own type checker would refuse it.
    pub leniency: Option<&'static str>,
    /// Not all variables are known yet, and only constants are compiled.
    pub is_declaring: bool,
    /// How deep compilation is, through definitions too. Evaluation will go as deep.
    depth: usize,
    deepest: usize,
    budget: &'a Budget,
}

impl<'a> Compiler<'a> {
    pub fn new(modules: &'a [Module<'a>], budget: &'a Budget) -> Self {
        let (names, program, ancestors, leniency) = Default::default();
        Self {
            modules,
            names,
            program,
            ancestors,
            leniency,
            is_declaring: true,
            depth: 0,
            deepest: 0,
            budget,
        }
    }

    /// The levels count until the [`Self::deeper`] around this call ends.
    pub fn descend(&mut self, span: Span, levels: usize) -> SmvResult<()> {
        self.depth += levels;
        self.deepest = self.deepest.max(self.depth);
        if self.depth > TREE_HEIGHT {
            return Err(too_deep(span).with_help("definitions and parameters count as written out"));
        }
        self.tick(span, 0)
    }

    /// `bytes` are those in use beside the program's.
    pub fn tick(&self, span: Span, bytes: usize) -> SmvResult<()> {
        let bytes = bytes.saturating_add(self.program.bytes());
        (self.budget.tick("reading the model", self.program.terms.len(), bytes))
            .map_err(|exhausted| Diagnostic::exhausted(span, exhausted))
    }

    /// Does the work one level down. Compilation can go on after an error in it.
    pub fn deeper<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> SmvResult<T>,
    ) -> SmvResult<T> {
        let depth = self.depth;
        let outcome = self.descend(span, 1).and_then(|()| work(self));
        self.depth = depth;
        outcome
    }

    pub fn tolerate(&mut self, what: &'static str) {
        self.leniency.get_or_insert(what);
    }

    /// The sort that holds the values of both. `span` is that of the second.
    pub fn joint_sort(&mut self, first: Sort, second: Sort, span: Span) -> SmvResult<Sort> {
        let joint = first.join(second).ok_or_else(|| mismatch(span, first, second))?;
        if joint == Sort::Bool && first != second {
            self.tolerate("0 or 1 stands for a Boolean");
        }
        Ok(joint)
    }

    pub fn compile(&mut self, expr: &'a Ast<'a>, scope: Scope) -> SmvResult<Typed> {
        let (sort, value) = match &expr.form {
            Form::Bool(truth) => (Sort::Bool, i64::from(*truth)),
            Form::Int(bit @ (0 | 1)) => (Sort::Bit, *bit),
            Form::Int(number) => (Sort::Int, *number),
            Form::Word(word, value) => (Sort::Word(*word), *value),
            Form::Apply(operator, operands) if !expr.is_path() => {
                return self
                    .deeper(expr.span, |it| it.apply(*operator, operands, expr.span, scope));
            }
            _ => return self.path(expr, scope),
        };
        Ok(Typed::scalar(self.program.constant(value), sort))
    }

    /// Compiles what must be one value of the sort `wanted`.
    pub fn scalar(&mut self, expr: &'a Ast<'a>, wanted: Sort, scope: Scope) -> SmvResult<TermId> {
        let typed = self.single(expr, scope)?;
        self.require(typed, wanted, expr.span)
    }

    pub fn require(&mut self, typed: Typed, wanted: Sort, span: Span) -> SmvResult<TermId> {
        match self.joint_sort(wanted, typed.sort, span)? == wanted {
            true => Ok(typed.term),
            false => Err(mismatch(span, wanted, typed.sort)),
        }
    }

    pub fn integer_constant(&mut self, expr: &'a Ast<'a>, scope: Scope) -> SmvResult<i64> {
        let term = self.scalar(expr, Sort::Int, scope)?;
        match self.program.as_constant(term) {
            Some(fault) if is_fault(fault) => Err(self.program.explain(fault)),
            Some(value) => Ok(value),
            None => Err(Diagnostic::error(expr.span, "this must be a constant")),
        }
    }

    /// Compiles what must not be a set.
    pub fn single(&mut self, expr: &'a Ast<'a>, scope: Scope) -> SmvResult<Typed> {
        let typed = self.compile(expr, scope)?;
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
        // NuSMV takes a variable of one value for a constant, so it may bound a type.
        if self.is_declaring && variable.domain.size() == 1 {
            return Ok(Typed::scalar(
                self.program.constant(variable.domain.low),
                variable.domain.sort,
            ));
        }
        let slot = index + if frame == TimeFrame::Target { self.program.variable_count } else { 0 };
        Ok(Typed::scalar(self.program.push(Term::Slot(SlotId::new(slot))), variable.domain.sort))
    }

    pub fn definition(
        &mut self,
        id: DefinitionId,
        span: Span,
        frame: TimeFrame,
    ) -> SmvResult<Typed> {
        let definition = &mut self.names.definitions[id];
        if let Some((typed, height)) = definition.compiled[frame as usize] {
            self.descend(span, height)?;
            self.depth -= height;
            return Ok(typed);
        }
        if std::mem::replace(&mut definition.is_being_compiled, true) {
            bail!(span, "the definition of `{}` is circular", definition.name);
        }
        let (body, instance) = (definition.body, definition.instance);
        let deepest_outside = std::mem::replace(&mut self.deepest, self.depth);
        let outcome = self.deeper(span, |it| it.compile(body, Scope { instance, frame }));
        let outcome = outcome.map(|typed| self.shared(typed));
        let definition = &mut self.names.definitions[id];
        definition.is_being_compiled = false;
        definition.compiled[frame as usize] =
            outcome.as_ref().ok().map(|&typed| (typed, self.deepest - self.depth));
        self.deepest = self.deepest.max(deepest_outside);
        outcome
    }

    /// The same, fit to be used in several places.
    pub fn shared(&mut self, typed: Typed) -> Typed {
        match typed.set_size {
            0 => Typed { term: self.program.share(typed.term), ..typed },
            _ => typed,
        }
    }
}

pub fn mismatch(span: Span, wanted: Sort, found: Sort) -> Diagnostic {
    let message = format!("expected {}, but this is {}", wanted.noun(), found.noun());
    let error = Diagnostic::error(span, message);
    match (wanted, found) {
        (Sort::Word(_), Sort::Bit | Sort::Int) => {
            error.with_help("a word constant gives its width, as in `0ud8_200`")
        }
        (_, Sort::Array(_)) => error.with_help("name one of its elements"),
        _ => error,
    }
}

pub fn misplaced_next(span: Span) -> Diagnostic {
    Diagnostic::error(span, "`next` cannot be used here")
        .with_help("it belongs in `TRANS` or after `next(x) :=`, and not inside another `next`")
}
