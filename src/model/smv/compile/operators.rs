//! Compiles the use of an operator, and checks the types of its operands.

use super::compiler::{Compiler, mismatch, misplaced_next};
use super::domain::Sort;
use super::names::{Scope, TimeFrame, Typed};
use super::program::{Fault, FaultSite, Operation, Program, Term, TermId};
use crate::base::{Diagnostic, Span, bail, limits::MODEL_STATES};
use crate::model::smv::syntax::{Ast, Operator, SmvResult};

impl<'a> Compiler<'a> {
    pub fn apply(
        &mut self,
        operator: Operator,
        operands: &'a [Ast<'a>],
        span: Span,
        scope: Scope,
    ) -> SmvResult<Typed> {
        use Operator::*;
        let wanted = match operator {
            Next if scope.frame == TimeFrame::Source => {
                return self.compile(&operands[0], Scope { frame: TimeFrame::Target, ..scope });
            }
            Next => return Err(misplaced_next(span)),
            Array => bail!(span, "only a `DEFINE` can list an array"),
            Case => return self.case(operands, span, scope),
            Union => return self.union(operands, scope),
            Equal | NotEqual | In => return self.equality(operator, operands, scope),
            Not | And | Or | Xor | Iff | Implies | Count => Sort::Bool,
            _ => Sort::Int,
        };
        let mut terms = Vec::with_capacity(operands.len());
        for operand in operands {
            terms.push(match operator {
                // These two casts also take what needs no cast.
                Count | ToBool if operands.len() == 1 => self.castable(operand, scope)?,
                _ => self.scalar(operand, wanted, scope)?,
            });
        }
        let (term, sort) = lower(&mut self.program, operator, &terms, span);
        Ok(Typed { term, sort, set_size: usize::from(operator == Range) })
    }

    fn castable(&mut self, expr: &'a Ast<'a>, scope: Scope) -> SmvResult<TermId> {
        match self.single(expr, scope)? {
            Typed { sort: sort @ (Sort::Symbol | Sort::Mixed), .. } => {
                Err(mismatch(expr.span, Sort::Bool, sort))
            }
            typed => Ok(typed.term),
        }
    }

    fn equality(&mut self, op: Operator, sides: &'a [Ast<'a>], scope: Scope) -> SmvResult<Typed> {
        let side = if op == Operator::In { Self::compile } else { Self::single };
        let (left, right) = (side(self, &sides[0], scope)?, side(self, &sides[1], scope)?);
        left.sort.join(right.sort).ok_or_else(|| mismatch(sides[1].span, left.sort, right.sort))?;
        let mut term = if left.set_size + right.set_size == 0 {
            self.program.equal(left.term, right.term)
        } else {
            self.program.subset(left.term, right.term).ok_or_else(|| {
                Diagnostic::error(sides[0].span, "a range before `in` must be short and constant")
            })?
        };
        if op == Operator::NotEqual {
            term = self.program.not(term);
        }
        Ok(Typed::scalar(term, Sort::Bool))
    }

    fn case(&mut self, operands: &'a [Ast<'a>], span: Span, scope: Scope) -> SmvResult<Typed> {
        let mut arms = Vec::new();
        for arm in operands.chunks(2) {
            let guard = self.scalar(&arm[0], Sort::Bool, scope)?;
            arms.push((guard, self.compile(&arm[1], scope)?, arm[1].span));
        }
        self.choice(&arms, span, Fault::NoArm)
    }

    /// The value of the first arm whose guard holds, or else the fault.
    pub fn choice(
        &mut self,
        arms: &[(TermId, Typed, Span)],
        span: Span,
        fault: Fault,
    ) -> SmvResult<Typed> {
        let (sort, mut set_size) = joint_type(arms.iter().map(|&(_, value, span)| (value, span)))?;
        if arms.iter().all(|arm| arm.1.set_size == 0) {
            set_size = 0;
        }
        let fault = self.program.sites.add(span).fault(fault);
        let otherwise = self.program.constant(fault);
        let arms: Vec<_> = arms.iter().map(|&(guard, value, _)| (guard, value.term)).collect();
        Ok(Typed { term: self.program.case(&arms, otherwise), sort, set_size })
    }

    fn union(&mut self, operands: &'a [Ast<'a>], scope: Scope) -> SmvResult<Typed> {
        let mut parts = Vec::new();
        for operand in operands {
            parts.push((self.compile(operand, scope)?, operand.span));
        }
        if let [(only, _)] = parts[..] {
            return Ok(only);
        }
        let (sort, set_size) = joint_type(parts.iter().copied())?;
        let list = self.program.list(parts.iter().map(|part| part.0.term));
        Ok(Typed { term: self.program.push(Term::Union(list)), sort, set_size })
    }
}

/// The sort of all these values, and the size of their union.
fn joint_type(values: impl Iterator<Item = (Typed, Span)>) -> SmvResult<(Sort, usize)> {
    let (mut joint, mut size) = (None, 0);
    for (value, span) in values {
        let so_far = joint.unwrap_or(value.sort);
        joint = Some(value.sort.join(so_far).ok_or_else(|| mismatch(span, so_far, value.sort))?);
        size += value.set_size.max(1);
        if size > 16 * MODEL_STATES {
            bail!(span, "this set is too large once it is written out");
        }
    }
    Ok((joint.unwrap_or(Sort::Int), size))
}

/// Expresses one of NuSMV's many operators by the few that terms have. Its operands are single
/// values, of the right sort.
fn lower(program: &mut Program, op: Operator, operands: &[TermId], span: Span) -> (TermId, Sort) {
    use Operator::*;
    let (first, last) = (operands[0], operands[operands.len() - 1]);
    let truth = match op {
        Not => program.not(first),
        And => program.all(operands),
        Or => program.any(operands),
        Implies => {
            let unless = program.not(first);
            program.any(&[unless, last])
        }
        Iff | Xor => {
            // Each `xor` is a negated `<->`, and the negations cancel in pairs.
            let same = program.balanced(Operation::Equal, operands, FaultSite::default());
            if op == Xor && operands.len().is_multiple_of(2) { program.not(same) } else { same }
        }
        Less | Greater | LessEqual | GreaterEqual => {
            let is_swapped = matches!(op, Greater | LessEqual);
            let less =
                if is_swapped { program.less(last, first) } else { program.less(first, last) };
            if matches!(op, Less | Greater) { less } else { program.not(less) }
        }
        ToBool => {
            let zero = program.constant(0);
            let is_zero = program.equal(first, zero);
            program.not(is_zero)
        }
        _ => return (arithmetic(program, op, operands, span), Sort::Int),
    };
    (truth, Sort::Bool)
}

fn arithmetic(program: &mut Program, op: Operator, operands: &[TermId], span: Span) -> TermId {
    use Operator::*;
    let site = program.sites.add(span);
    let (first, last) = (operands[0], operands[operands.len() - 1]);
    let negate = |program: &mut Program, operand| {
        let minus_one = program.constant(-1);
        program.binary(Operation::Multiply, minus_one, operand, site)
    };
    match op {
        Minus => negate(program, first),
        Add | Count => program.balanced(Operation::Add, operands, site),
        Multiply => program.balanced(Operation::Multiply, operands, site),
        Divide => program.binary(Operation::Divide, first, last, site),
        Modulo => program.binary(Operation::Modulo, first, last, site),
        Range => program.push(Term::Range(first, last)),
        _ => {
            let left = program.share(first);
            let right = if op == Abs { negate(program, left) } else { last };
            let right = program.share(right);
            let left_is_less = program.less(left, right);
            let (if_less, otherwise) = if op == Min { (left, right) } else { (right, left) };
            program.case(&[(left_is_less, if_less)], otherwise)
        }
    }
}
