//! Compiles names: finds what a path such as `left.cell[i]` refers to.

use super::{
    compiler::Compiler,
    domain::Sort,
    names::{Definition, Entity, NameContext, TimeFrame, Typed, join},
    program::{Fault, TermId, is_fault},
};
use crate::{
    base::diagnostic::{Diagnostic, Span},
    model::smv::syntax::{Form, SmvExpr, SmvResult},
};

/// One thing that a path may refer to. With a variable index there are several.
struct Referent<'a> {
    name: String,
    /// What the indices must be.
    guards: Vec<TermId>,
    /// The word as written, if the path is one word and so could be a symbol.
    word: Option<&'a str>,
}

impl<'a> Compiler<'a> {
    pub fn path(&mut self, path: &'a SmvExpr<'a>, context: NameContext) -> SmvResult<Typed> {
        let mut arms = Vec::new();
        for referent in self.referents(path, context)? {
            let value = self.value_at(&referent, path.span, context.frame)?;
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
    pub fn full_name(&mut self, path: &'a SmvExpr<'a>, context: NameContext) -> SmvResult<String> {
        match self.referents(path, context)?.pop() {
            Some(referent) if referent.guards.is_empty() => Ok(referent.name),
            _ => Err(Diagnostic::error(path.span, "the indices here must be constants")),
        }
    }

    fn referents(
        &mut self,
        path: &'a SmvExpr<'a>,
        context: NameContext,
    ) -> SmvResult<Vec<Referent<'a>>> {
        self.descend(path.span, 1)?;
        let here = &self.names.instances[context.instance].0;
        let written = match &path.form {
            Form::Name("self") => vec![Referent { name: here.clone(), guards: vec![], word: None }],
            Form::Name(word) => {
                vec![Referent { name: join(here, word), guards: vec![], word: Some(word) }]
            }
            Form::Field(owner, field) => (self.referents(owner, context)?.into_iter())
                .map(|owner| Referent { name: join(&owner.name, field), word: None, ..owner })
                .collect(),
            Form::Apply(_, operands) => self.elements(&operands[0], &operands[1], context)?,
            Form::Bool(_) | Form::Int(_) => unreachable!("only paths have referents"),
        };
        let mut referents = Vec::new();
        for referent in written {
            self.follow_parameter(referent, context.frame, &mut referents)?;
        }
        self.depth -= 1;
        Ok(referents)
    }

    /// Parameters are passed by reference: one whose argument is a path is another name for it.
    fn follow_parameter(
        &mut self,
        referent: Referent<'a>,
        frame: TimeFrame,
        referents: &mut Vec<Referent<'a>>,
    ) -> SmvResult<()> {
        if let Some(&Entity::Definition(index)) = self.names.entities.get(referent.name.as_str())
            && let Definition { is_parameter: true, body, instance, .. } =
                self.names.definitions[index]
            && body.is_path()
        {
            for mut passed in self.referents(body, NameContext { instance, frame })? {
                passed.guards.extend(&referent.guards);
                referents.push(passed);
            }
        } else {
            referents.push(referent);
        }
        Ok(())
    }

    fn elements(
        &mut self,
        array: &'a SmvExpr<'a>,
        index: &'a SmvExpr<'a>,
        context: NameContext,
    ) -> SmvResult<Vec<Referent<'a>>> {
        let arrays = self.referents(array, context)?;
        let chosen = self.scalar(index, Sort::Int, context)?;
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
                return Err(Diagnostic::error(array.span, format!("`{name}` is not an array")));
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
