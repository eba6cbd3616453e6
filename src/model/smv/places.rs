//! Finds what a path such as `left.cell[i]` refers to.

use super::{
    compile::{Compiled, Compiler, Context, Frame},
    domain::Sort,
    names::{Definition, Entity, join},
    program::{NodeId, is_fault},
    syntax::{Expr, Form},
};
use crate::base::diagnostic::{Diagnostic, Span};

/// One thing that a path may refer to. With a variable index there are several.
pub struct Place<'a> {
    pub name: String,
    /// What the indices must be.
    pub guards: Vec<NodeId>,
    /// The word as written, if the path is one word and so could be a symbol.
    pub word: Option<&'a str>,
}

impl<'a> Compiler<'a> {
    /// The full name that a path with constant indices refers to. Nothing need be declared there.
    pub fn fixed_place(&mut self, path: &'a Expr<'a>, context: Context) -> Compiled<String> {
        match self.places(path, context)?.pop() {
            Some(place) if place.guards.is_empty() => Ok(place.name),
            _ => Err(Diagnostic::error(path.span, "the indices here must be constants")),
        }
    }

    pub fn places(&mut self, path: &'a Expr<'a>, context: Context) -> Compiled<Vec<Place<'a>>> {
        self.descend(path.span, 1)?;
        let here = &self.names.instances[context.instance].0;
        let written = match &path.form {
            Form::Name("self") => vec![Place { name: here.clone(), guards: vec![], word: None }],
            Form::Name(word) => {
                vec![Place { name: join(here, word), guards: vec![], word: Some(word) }]
            }
            Form::Field(owner, field) => (self.places(owner, context)?.into_iter())
                .map(|owner| Place { name: join(&owner.name, field), word: None, ..owner })
                .collect(),
            Form::Apply(_, operands) => self.elements(&operands[0], &operands[1], context)?,
            Form::Bool(_) | Form::Int(_) => unreachable!("only paths have places"),
        };
        let mut places = Vec::new();
        for place in written {
            self.follow_parameter(place, context.frame, &mut places)?;
        }
        self.depth -= 1;
        Ok(places)
    }

    /// Parameters are passed by reference: one whose argument is a path is another name for it.
    fn follow_parameter(
        &mut self,
        place: Place<'a>,
        frame: Frame,
        places: &mut Vec<Place<'a>>,
    ) -> Compiled<()> {
        if let Some(&Entity::Definition(index)) = self.names.entities.get(place.name.as_str())
            && let Definition { is_parameter: true, body, instance, .. } =
                self.names.definitions[index]
            && body.is_path()
        {
            for mut passed in self.places(body, Context { instance, frame })? {
                passed.guards.extend(&place.guards);
                places.push(passed);
            }
        } else {
            places.push(place);
        }
        Ok(())
    }

    fn elements(
        &mut self,
        array: &'a Expr<'a>,
        index: &'a Expr<'a>,
        context: Context,
    ) -> Compiled<Vec<Place<'a>>> {
        let arrays = self.places(array, context)?;
        let chosen = self.scalar(index, Sort::Int, context)?;
        let chosen = self.program.share(chosen);
        let mut elements = Vec::new();
        for Place { name, guards, .. } in arrays {
            let element = |at, guards| Place { name: format!("{name}[{at}]"), guards, word: None };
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
