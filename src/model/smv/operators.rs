//! Compiles the use of an operator, and checks the types of its operands.

use super::{
    compile::{Compiled, Compiler, Context, Frame, Typed, mismatch, misplaced_next},
    domain::Sort,
    lower::lower,
    program::{Fault, Node, NodeId},
    syntax::{Expr, Operator},
};
use crate::base::{
    diagnostic::{Diagnostic, Span},
    limits::MODEL_STATES,
};

impl<'a> Compiler<'a> {
    pub fn apply(
        &mut self,
        operator: Operator,
        operands: &'a [Expr<'a>],
        span: Span,
        context: Context,
    ) -> Compiled<Typed> {
        use Operator::*;
        let wanted = match operator {
            Next if context.frame == Frame::Source => {
                return self.compile(&operands[0], Context { frame: Frame::Target, ..context });
            }
            Next => return Err(misplaced_next(span)),
            Array => return Err(Diagnostic::error(span, "only a `DEFINE` can list an array")),
            Case => return self.case(operands, span, context),
            Union => return self.union(operands, context),
            Equal | NotEqual | In => return self.equality(operator, operands, context),
            Not | And | Or | Xor | Iff | Implies | Count => Sort::Bool,
            _ => Sort::Int,
        };
        let mut nodes = Vec::with_capacity(operands.len());
        for operand in operands {
            nodes.push(match operator {
                // These two casts also take what needs no cast.
                Count | ToBool if operands.len() == 1 => self.castable(operand, context)?,
                _ => self.scalar(operand, wanted, context)?,
            });
        }
        let (node, sort) = lower(&mut self.program, operator, &nodes, span);
        Ok(Typed { node, sort, set_size: usize::from(operator == Range) })
    }

    fn castable(&mut self, expr: &'a Expr<'a>, context: Context) -> Compiled<NodeId> {
        match self.single(expr, context)? {
            Typed { sort: sort @ (Sort::Symbol | Sort::Mixed), .. } => {
                Err(mismatch(expr.span, Sort::Bool, sort))
            }
            typed => Ok(typed.node),
        }
    }

    fn equality(
        &mut self,
        op: Operator,
        sides: &'a [Expr<'a>],
        context: Context,
    ) -> Compiled<Typed> {
        let side = if op == Operator::In { Self::compile } else { Self::single };
        let (left, right) = (side(self, &sides[0], context)?, side(self, &sides[1], context)?);
        left.sort.join(right.sort).ok_or_else(|| mismatch(sides[1].span, left.sort, right.sort))?;
        let mut node = if left.set_size + right.set_size == 0 {
            self.program.equal(left.node, right.node)
        } else {
            self.program.subset(left.node, right.node).ok_or_else(|| {
                Diagnostic::error(sides[0].span, "a range before `in` must be short and constant")
            })?
        };
        if op == Operator::NotEqual {
            node = self.program.not(node);
        }
        Ok(Typed::scalar(node, Sort::Bool))
    }

    fn case(&mut self, operands: &'a [Expr<'a>], span: Span, context: Context) -> Compiled<Typed> {
        let mut arms = Vec::new();
        for arm in operands.chunks(2) {
            let guard = self.scalar(&arm[0], Sort::Bool, context)?;
            arms.push((guard, self.compile(&arm[1], context)?, arm[1].span));
        }
        self.choice(&arms, span, Fault::NoArm)
    }

    /// The value of the first arm whose guard holds, or else the fault.
    pub fn choice(
        &mut self,
        arms: &[(NodeId, Typed, Span)],
        span: Span,
        fault: Fault,
    ) -> Compiled<Typed> {
        let (sort, mut set_size) = joint_type(arms.iter().map(|&(_, value, span)| (value, span)))?;
        if arms.iter().all(|arm| arm.1.set_size == 0) {
            set_size = 0;
        }
        let fault = self.program.site(span).fault(fault);
        let otherwise = self.program.constant(fault);
        let arms: Vec<_> = arms.iter().map(|&(guard, value, _)| (guard, value.node)).collect();
        Ok(Typed { node: self.program.case(&arms, otherwise), sort, set_size })
    }

    fn union(&mut self, operands: &'a [Expr<'a>], context: Context) -> Compiled<Typed> {
        let mut parts = Vec::new();
        for operand in operands {
            parts.push((self.compile(operand, context)?, operand.span));
        }
        if let [(only, _)] = parts[..] {
            return Ok(only);
        }
        let (sort, set_size) = joint_type(parts.iter().copied())?;
        let list = self.program.list(parts.iter().map(|part| part.0.node));
        Ok(Typed { node: self.program.push(Node::Union(list)), sort, set_size })
    }
}

/// The sort of all these values, and the size of their union.
fn joint_type(values: impl Iterator<Item = (Typed, Span)>) -> Compiled<(Sort, usize)> {
    let (mut joint, mut size) = (None, 0);
    for (value, span) in values {
        let so_far = joint.unwrap_or(value.sort);
        joint = Some(value.sort.join(so_far).ok_or_else(|| mismatch(span, so_far, value.sort))?);
        size += value.set_size.max(1);
        if size > 16 * MODEL_STATES {
            return Err(Diagnostic::error(span, "this set is too large once it is written out"));
        }
    }
    Ok((joint.unwrap_or(Sort::Int), size))
}
