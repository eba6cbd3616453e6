//! Checks the types of expressions and turns them into nodes.

use super::{
    domain::Sort,
    names::{Entity, Names},
    places::Place,
    program::{Fault, Node, NodeId, Program},
    syntax::{Expr, Form, Module, Role, TREE_HEIGHT, too_deep},
};
use crate::base::{
    budget::Budget,
    diagnostic::{Diagnostic, Span},
};

pub type Compiled<T> = Result<T, Diagnostic>;

/// Which state of a transition a name stands for. An initial state is a target with no source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Frame {
    Source,
    Target,
}

#[derive(Clone, Copy)]
pub struct Context {
    pub instance: usize,
    pub frame: Frame,
}

#[derive(Clone, Copy)]
pub struct Typed {
    pub node: NodeId,
    pub sort: Sort,
    /// For a set, how many members and ranges are written in it. Else 0.
    pub set_size: usize,
}

impl Typed {
    pub fn scalar(node: NodeId, sort: Sort) -> Self {
        Self { node, sort, set_size: 0 }
    }
}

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

    pub fn descend(&mut self, span: Span, levels: usize) -> Compiled<()> {
        self.depth += levels;
        self.deepest = self.deepest.max(self.depth);
        if self.depth > TREE_HEIGHT {
            return Err(too_deep(span).with_help("definitions and parameters count as written out"));
        }
        (self.budget.tick("reading the model", self.program.nodes.len(), self.program.bytes()))
            .map_err(|exhausted| Diagnostic::exhausted(span, exhausted))
    }

    pub fn compile(&mut self, expr: &'a Expr<'a>, context: Context) -> Compiled<Typed> {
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
        expr: &'a Expr<'a>,
        wanted: Sort,
        context: Context,
    ) -> Compiled<NodeId> {
        let typed = self.single(expr, context)?;
        if typed.sort.join(wanted) == Some(wanted) {
            return Ok(typed.node);
        }
        Err(mismatch(expr.span, wanted, typed.sort))
    }

    pub fn single(&mut self, expr: &'a Expr<'a>, context: Context) -> Compiled<Typed> {
        let typed = self.compile(expr, context)?;
        if typed.set_size == 0 {
            return Ok(typed);
        }
        Err(Diagnostic::error(expr.span, "expected one value, but this is a set")
            .with_help("a set can be assigned, or follow `in`"))
    }

    fn path(&mut self, path: &'a Expr<'a>, context: Context) -> Compiled<Typed> {
        let mut arms = Vec::new();
        for place in self.places(path, context)? {
            let value = self.value_at(&place, path.span, context.frame)?;
            if place.guards.is_empty() {
                return Ok(value);
            }
            arms.push((self.program.all(&place.guards), value, path.span));
        }
        self.choice(&arms, path.span, Fault::NoElement)
    }

    fn value_at(&mut self, place: &Place, span: Span, frame: Frame) -> Compiled<Typed> {
        let symbol = place.word.and_then(|word| self.names.symbol_values.get(word).copied());
        match (self.names.entities.get(place.name.as_str()).copied(), symbol) {
            (Some(Entity::Variable(_) | Entity::Definition(_)), Some(_)) => {
                let message = format!("`{}` is both declared and a symbolic constant", place.name);
                Err(Diagnostic::error(span, message))
            }
            (_, Some(symbol)) => Ok(Typed::scalar(self.program.constant(symbol), Sort::Symbol)),
            (Some(Entity::Variable(index)), _) => self.variable(index, span, frame),
            (Some(Entity::Definition(index)), _) => {
                self.names.definitions[index].is_used = true;
                self.definition(index, span, frame)
            }
            _ => Err(self.not_a_value(&place.name, span)),
        }
    }

    fn variable(&mut self, index: usize, span: Span, frame: Frame) -> Compiled<Typed> {
        let variable = &self.names.variables[index];
        if frame == Frame::Target && variable.role == Role::Input {
            let message = format!("the input `{}` cannot be read here", variable.name);
            let help = "inputs belong to transitions: use them in `TRANS` or after `next(x) :=`";
            return Err(Diagnostic::error(span, message).with_help(help));
        }
        let slot = index + if frame == Frame::Target { self.program.variable_count } else { 0 };
        Ok(Typed::scalar(self.program.push(Node::Slot(slot as u32)), variable.domain.sort))
    }

    pub fn definition(&mut self, index: usize, span: Span, frame: Frame) -> Compiled<Typed> {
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
        let mut typed = self.compile(body, Context { instance, frame })?;
        self.depth -= 1;
        if typed.set_size == 0 {
            typed.node = self.program.share(typed.node);
        }
        let definition = &mut self.names.definitions[index];
        definition.is_being_compiled = false;
        definition.compiled[frame as usize] = Some((typed, self.deepest - self.depth));
        self.deepest = self.deepest.max(deepest_outside);
        Ok(typed)
    }
}

pub fn mismatch(span: Span, wanted: Sort, found: Sort) -> Diagnostic {
    Diagnostic::error(span, format!("expected {}, but this is {}", wanted.noun(), found.noun()))
}

pub fn misplaced_next(span: Span) -> Diagnostic {
    Diagnostic::error(span, "`next` cannot be used here")
        .with_help("it belongs in `TRANS` or after `next(x) :=`, and not inside another `next`")
}
