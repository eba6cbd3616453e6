//! Checks the types of expressions, finds what their names refer to, and turns them into terms.

use super::domain::Sort;
use super::names::{Definition, DefinitionId, Entity, Names, Scope, TimeFrame, Typed, join};
use super::program::{Fault, Program, SlotId, Term, TermId, is_fault};
use crate::base::{Budget, Diagnostic, Idx, Span, bail};
use crate::model::smv::syntax::{Ast, Form, Module, Role, SmvResult, TREE_HEIGHT, too_deep};

pub struct Compiler<'a> {
    pub modules: &'a [Module<'a>],
    pub names: Names<'a>,
    pub program: Program,
    /// The modules that are being instantiated, outermost first.
    pub ancestors: Vec<&'a str>,
    /// How deep compilation is, through definitions too. Evaluation will go as deep.
    depth: usize,
    deepest: usize,
    budget: &'a Budget,
}

impl<'a> Compiler<'a> {
    pub fn new(modules: &'a [Module<'a>], budget: &'a Budget) -> Self {
        let (names, program, ancestors) = Default::default();
        Self { modules, names, program, ancestors, depth: 0, deepest: 0, budget }
    }

    fn descend(&mut self, span: Span, levels: usize) -> SmvResult<()> {
        self.depth += levels;
        self.deepest = self.deepest.max(self.depth);
        if self.depth > TREE_HEIGHT {
            return Err(too_deep(span).with_help("definitions and parameters count as written out"));
        }
        (self.budget.tick("reading the model", self.program.terms.len(), self.program.bytes()))
            .map_err(|exhausted| Diagnostic::exhausted(span, exhausted))
    }

    pub fn compile(&mut self, expr: &'a Ast<'a>, scope: Scope) -> SmvResult<Typed> {
        let (sort, value) = match &expr.form {
            Form::Bool(truth) => (Sort::Bool, i64::from(*truth)),
            Form::Int(bit @ (0 | 1)) => (Sort::Bit, *bit),
            Form::Int(number) => (Sort::Int, *number),
            Form::Apply(operator, operands) if !expr.is_path() => {
                self.descend(expr.span, 1)?;
                let typed = self.apply(*operator, operands, expr.span, scope)?;
                self.depth -= 1;
                return Ok(typed);
            }
            _ => return self.path(expr, scope),
        };
        Ok(Typed::scalar(self.program.constant(value), sort))
    }

    /// Compiles what must be one value of the sort `wanted`.
    pub fn scalar(&mut self, expr: &'a Ast<'a>, wanted: Sort, scope: Scope) -> SmvResult<TermId> {
        let typed = self.single(expr, scope)?;
        if typed.sort.join(wanted) == Some(wanted) {
            return Ok(typed.term);
        }
        Err(mismatch(expr.span, wanted, typed.sort))
    }

    pub fn single(&mut self, expr: &'a Ast<'a>, scope: Scope) -> SmvResult<Typed> {
        let typed = self.compile(expr, scope)?;
        if typed.set_size == 0 {
            return Ok(typed);
        }
        Err(Diagnostic::error(expr.span, "expected one value, but this is a set")
            .with_help("a set can be assigned, or follow `in`"))
    }

    fn variable(&mut self, index: usize, span: Span, frame: TimeFrame) -> SmvResult<Typed> {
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
        self.descend(span, 1)?;
        let mut typed = self.compile(body, Scope { instance, frame })?;
        self.depth -= 1;
        if typed.set_size == 0 {
            typed.term = self.program.share(typed.term);
        }
        let definition = &mut self.names.definitions[id];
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

/// One thing that a path may refer to. With a variable index there are several.
struct Referent<'a> {
    name: String,
    /// What the indices must be.
    guards: Vec<TermId>,
    /// The word as written, if the path is one word and so could be a symbol.
    word: Option<&'a str>,
}

impl<'a> Compiler<'a> {
    /// Compiles a name, such as `left.cell[i]`.
    fn path(&mut self, path: &'a Ast<'a>, scope: Scope) -> SmvResult<Typed> {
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
        let symbol = referent.word.and_then(|word| self.names.symbol_values.get(word).copied());
        match (self.names.entities.get(referent.name.as_str()).copied(), symbol) {
            (Some(Entity::Variable(_) | Entity::Definition(_)), Some(_)) => {
                let message =
                    format!("`{}` is both declared and a symbolic constant", referent.name);
                Err(Diagnostic::error(span, message))
            }
            (_, Some(symbol)) => Ok(Typed::scalar(self.program.constant(symbol), Sort::Symbol)),
            (Some(Entity::Variable(index)), _) => self.variable(index, span, frame),
            (Some(Entity::Definition(index)), _) => {
                self.names.definitions[index].is_used = true;
                self.definition(index, span, frame)
            }
            _ => Err(self.not_a_value(&referent.name, span)),
        }
    }

    /// The full name that a path with constant indices refers to. Nothing need be declared there.
    pub fn full_name(&mut self, path: &'a Ast<'a>, scope: Scope) -> SmvResult<String> {
        match self.referents(path, scope)?.pop() {
            Some(referent) if referent.guards.is_empty() => Ok(referent.name),
            _ => Err(Diagnostic::error(path.span, "the indices here must be constants")),
        }
    }

    fn referents(&mut self, path: &'a Ast<'a>, scope: Scope) -> SmvResult<Vec<Referent<'a>>> {
        self.descend(path.span, 1)?;
        let here = &self.names.instances[scope.instance].0;
        let written = match &path.form {
            Form::Name("self") => vec![Referent { name: here.clone(), guards: vec![], word: None }],
            Form::Name(word) => {
                vec![Referent { name: join(here, word), guards: vec![], word: Some(word) }]
            }
            Form::Field(owner, field) => (self.referents(owner, scope)?.into_iter())
                .map(|owner| Referent { name: join(&owner.name, field), word: None, ..owner })
                .collect(),
            Form::Apply(_, operands) => self.elements(&operands[0], &operands[1], scope)?,
            Form::Bool(_) | Form::Int(_) => unreachable!("only paths have referents"),
        };
        let mut referents = Vec::new();
        for referent in written {
            // Parameters are passed by reference: one whose argument is a path is another name for it.
            if let Some(&Entity::Definition(id)) = self.names.entities.get(referent.name.as_str())
                && let Definition { is_parameter: true, body, instance, .. } =
                    self.names.definitions[id]
                && body.is_path()
            {
                for mut passed in self.referents(body, Scope { instance, ..scope })? {
                    passed.guards.extend(&referent.guards);
                    referents.push(passed);
                }
            } else {
                referents.push(referent);
            }
        }
        self.depth -= 1;
        Ok(referents)
    }

    fn elements(
        &mut self,
        array: &'a Ast<'a>,
        index: &'a Ast<'a>,
        scope: Scope,
    ) -> SmvResult<Vec<Referent<'a>>> {
        let arrays = self.referents(array, scope)?;
        let chosen = self.scalar(index, Sort::Int, scope)?;
        let chosen = self.program.share(chosen);
        let mut elements = Vec::new();
        for Referent { name, guards, .. } in arrays {
            let element =
                |at, guards| Referent { name: format!("{name}[{at}]"), guards, word: None };
            if let Some(at) = self.program.as_constant(chosen).filter(|&at| !is_fault(at)) {
                elements.push(element(at, guards));
                continue;
            }
            let Some(indices) = self.names.indices.get(&name) else {
                bail!(array.span, "`{name}` is not an array");
            };
            for &at in indices {
                let number = self.program.constant(at);
                let guard = self.program.equal(chosen, number);
                elements.push(element(at, [&guards[..], &[guard]].concat()));
            }
        }
        Ok(elements)
    }

    pub fn not_a_value(&self, name: &str, span: Span) -> Diagnostic {
        let error = |what: &str| Diagnostic::error(span, format!("`{name}` is {what}"));
        if self.names.indices.contains_key(name) {
            return error("an array, not a value").with_help("name one of its elements");
        }
        if name.is_empty() || self.names.entities.contains_key(name) {
            return error("a module instance, not a value");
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
