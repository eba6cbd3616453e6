//! Compiles the use of an operator, and checks the types of its operands.

use super::compiler::{Compiler, misplaced_next};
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
        match operator {
            Next if scope.frame == TimeFrame::Source => {
                self.compile(&operands[0], Scope { frame: TimeFrame::Target, ..scope })
            }
            Next => Err(misplaced_next(span)),
            Array => bail!(span, "only a `DEFINE` can list an array"),
            Temporal(_) => bail!(span, "a temporal operator cannot be used here"),
            ConstantArray => {
                let like = self.compile(&operands[0], scope)?;
                let value = self.single(&operands[1], scope)?;
                self.filled(like, value, span)
            }
            Case => self.case(operands, span, scope),
            Union => self.union(operands, scope),
            Equal | NotEqual | In => self.equality(operator, operands, scope),
            Word(operator) => self.word_operation(operator, operands, span, scope),
            _ => self.computation(operator, operands, span, scope),
        }
    }

    /// An operator on single values, all of one sort.
    fn computation(
        &mut self,
        operator: Operator,
        operands: &'a [Ast<'a>],
        span: Span,
        scope: Scope,
    ) -> SmvResult<Typed> {
        use Operator::*;
        let first = self.single(&operands[0], scope)?;
        let wanted = match (operator, first.sort) {
            (
                Not | And | Or | Xor | Iff | Implies | Minus | Add | Multiply | Divide | Modulo,
                Sort::Word(word),
            ) => {
                let term =
                    self.word_arithmetic(operator, (first.term, word), operands, span, scope)?;
                return Ok(Typed::scalar(term, first.sort));
            }
            (Less | LessEqual | Greater | GreaterEqual | Min | Max, Sort::Word(_)) => first.sort,
            // These two casts also take what needs no cast.
            (ToInteger | ToBool, Sort::Bool) | (ToInteger, Sort::Word(_)) => first.sort,
            (ToBool, Sort::Word(word)) if word.width == 1 && !word.is_signed => first.sort,
            (Count, Sort::Int) if operands.len() == 1 => {
                self.tolerate("`count` is given an integer");
                Sort::Int
            }
            (Not | And | Or | Xor | Iff | Implies | Count, _) => Sort::Bool,
            _ => Sort::Int,
        };
        let mut terms = vec![self.require(first, wanted, operands[0].span)?];
        for operand in &operands[1..] {
            terms.push(self.scalar(operand, wanted, scope)?);
        }
        let (term, sort) = lower(&mut self.program, operator, &terms, span);
        let sort = if matches!(operator, Min | Max) { wanted } else { sort };
        Ok(Typed { term, sort, set_size: usize::from(operator == Range) })
    }

    fn equality(&mut self, op: Operator, sides: &'a [Ast<'a>], scope: Scope) -> SmvResult<Typed> {
        let side = if op == Operator::In { Self::compile } else { Self::single };
        let (left, right) = (side(self, &sides[0], scope)?, side(self, &sides[1], scope)?);
        if op == Operator::In && matches!(left.sort, Sort::Word(_)) {
            self.tolerate("a word stands before `in`");
        }
        let mut term = self.agreement([left, right], [sides[0].span, sides[1].span])?;
        if op == Operator::NotEqual {
            term = self.program.not(term);
        }
        Ok(Typed::scalar(term, Sort::Bool))
    }

    /// Whether the left is equal to the right, or lies in it.
    fn agreement(&mut self, [left, right]: [Typed; 2], spans: [Span; 2]) -> SmvResult<TermId> {
        if let Sort::Array(id) = left.sort {
            let pairs = self.paired(id, right, spans[1])?.into_iter();
            let tests =
                pairs.map(|pair| self.agreement(pair, spans)).collect::<SmvResult<Vec<_>>>()?;
            return Ok(self.program.all(&tests));
        }
        let joint = self.joint_sort(left.sort, right.sort, spans[1])?;
        if joint == Sort::Mixed && ![left.sort, right.sort].contains(&joint) {
            self.tolerate("a symbol is compared with an integer");
        }
        if left.set_size + right.set_size == 0 {
            return Ok(self.program.equal(left.term, right.term));
        }
        self.program.subset(left.term, right.term).ok_or_else(|| {
            Diagnostic::error(spans[0], "a range before `in` must be short and constant")
        })
    }

    fn case(&mut self, operands: &'a [Ast<'a>], span: Span, scope: Scope) -> SmvResult<Typed> {
        let mut arms = Vec::new();
        for arm in operands.chunks(2) {
            let guard = self.scalar(&arm[0], Sort::Bool, scope)?;
            arms.push((guard, self.compile(&arm[1], scope)?, arm[1].span));
        }
        let value = self.choice(&arms, span, Fault::NoArm)?;
        let is_fixed = |term| self.program.as_constant(term).is_some();
        if !matches!(value.sort, Sort::Array(_))
            && arms.iter().rev().skip(1).any(|arm| is_fixed(arm.0))
        {
            // NuSMV finds a circle of assignments even through an arm that is never taken.
            let written = Vec::from_iter(arms.iter().flat_map(|arm| [arm.0, arm.1.term]));
            if self.program.slots_read(&written).len()
                > self.program.slots_read(&[value.term]).len()
            {
                self.tolerate("a `case` reads a variable only in an arm that is never taken");
            }
        }
        Ok(value)
    }

    /// The value of the first arm whose guard holds, or else the fault.
    pub fn choice(
        &mut self,
        arms: &[(TermId, Typed, Span)],
        span: Span,
        fault: Fault,
    ) -> SmvResult<Typed> {
        if let Some(Sort::Array(like)) = arms.first().map(|arm| arm.1.sort) {
            return self.array_choice(like, arms, span, fault);
        }
        let (sort, mut set_size) =
            self.joint_type(arms.iter().map(|&(_, value, span)| (value, span)))?;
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
        let (sort, set_size) = self.joint_type(parts.iter().copied())?;
        if matches!(sort, Sort::Word(_)) {
            self.tolerate("a set holds words");
        }
        let list = self.program.list(parts.iter().map(|part| part.0.term));
        Ok(Typed { term: self.program.push(Term::Union(list)), sort, set_size })
    }

    /// The sort of all these values, and the size of their union.
    fn joint_type(
        &mut self,
        values: impl Iterator<Item = (Typed, Span)>,
    ) -> SmvResult<(Sort, usize)> {
        let (mut joint, mut size) = (None, 0);
        for (value, span) in values {
            joint = Some(self.joint_sort(joint.unwrap_or(value.sort), value.sort, span)?);
            size += value.set_size.max(1);
            if size > 16 * MODEL_STATES {
                bail!(span, "this set is too large once it is written out");
            }
        }
        Ok((joint.unwrap_or(Sort::Int), size))
    }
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
        Add | Count | ToInteger => program.balanced(Operation::Add, operands, site),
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
