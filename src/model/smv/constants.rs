//! What declarations need to be constant: enumerations, bounds and indices.

use super::{
    compile::{Compiled, Compiler, Context},
    domain::{Domain, Sort},
    program::is_fault,
    syntax::{Expr, Form, Operator},
};
use crate::base::diagnostic::Diagnostic;

impl<'a> Compiler<'a> {
    pub fn enumeration(&mut self, members: &'a [Expr<'a>], context: Context) -> Compiled<Domain> {
        let (mut values, mut joint) = (Vec::new(), None);
        for member in members {
            let (sort, value) = match member.form {
                Form::Name(symbol) => (Sort::Symbol, self.names.symbol_values[symbol]),
                Form::Bool(truth) => (Sort::Bool, i64::from(truth)),
                _ => (Sort::Int, self.integer_constant(member, context)?),
            };
            let message = "an enumeration cannot mix Booleans with other values";
            let mixed = || Diagnostic::error(member.span, message);
            joint = Some(joint.unwrap_or(sort).join(sort).ok_or_else(mixed)?);
            values.push(value);
        }
        Ok(Domain::enumeration(joint.unwrap_or(Sort::Int), values))
    }

    pub fn bounds(&mut self, range: &'a Expr<'a>, context: Context) -> Compiled<(i64, i64)> {
        let Form::Apply(Operator::Range, ends) = &range.form else {
            return Err(Diagnostic::error(range.span, "expected a range such as `0..3`"));
        };
        let low = self.integer_constant(&ends[0], context)?;
        let high = self.integer_constant(&ends[1], context)?;
        if low > high {
            return Err(Diagnostic::error(range.span, format!("the range {low}..{high} is empty")));
        }
        Ok((low, high))
    }

    pub fn integer_constant(&mut self, expr: &'a Expr<'a>, context: Context) -> Compiled<i64> {
        let node = self.scalar(expr, Sort::Int, context)?;
        match self.program.as_constant(node) {
            Some(fault) if is_fault(fault) => Err(self.program.explain(fault)),
            Some(value) => Ok(value),
            None => Err(Diagnostic::error(expr.span, "this must be a constant")),
        }
    }
}
