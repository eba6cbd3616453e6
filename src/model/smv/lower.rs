//! NuSMV's many operators, in terms of the few that nodes have.

use super::{
    domain::Sort,
    program::{Node, NodeId, Operation, Program, Site},
    syntax::Operator,
};
use crate::base::diagnostic::Span;

/// For an operator whose operands are single values of one sort, and have been checked to be.
pub fn lower(
    program: &mut Program,
    op: Operator,
    operands: &[NodeId],
    span: Span,
) -> (NodeId, Sort) {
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
            let same = program.balanced(Operation::Equal, operands, Site::default());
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

fn arithmetic(program: &mut Program, op: Operator, operands: &[NodeId], span: Span) -> NodeId {
    use Operator::*;
    let site = program.site(span);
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
        Range => program.push(Node::Range(first, last)),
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
