//! Makes checks of a NuSMV file's own specifications.

use super::{Located, assembly::Assembly};
use crate::base::{Budget, Diagnostic, Span, joined, shortened};
use crate::logic::{BinaryOp, ChainOp, Expr, Node, Quantifier, Timing, UnaryOp, quote};
use crate::model::kripke::Value;
use crate::model::smv::{
    Ltl, Operator, OwnSpecifications, Paths, Specification, TemporalOperator, commented_out,
};
use crate::text::document::{Binder, Check, Formula, Name, Parse, Reference};

const TRACE: &str = "A";
/// Opens the note on a specification that is skipped.
pub const NOT_CHECKED: &str = "Not checked, as";
const LONGEST_QUOTED: usize = 200;

/// Whether the check was made of a specification, as its note says.
pub fn is_specification(check: &Check) -> bool {
    check
        .notes
        .iter()
        .any(|note| note.text.starts_with("LTLSPEC ") || note.text.starts_with("INVARSPEC "))
}

/// `None` if the model has an error, which the document will show.
pub fn own_specifications(source: &str) -> Option<OwnSpecifications> {
    let has_any = source.contains("SPEC") || source.contains("COMPUTE");
    has_any.then(|| OwnSpecifications::read(source, &Budget::for_reading()).ok())?
}

/// Each specification becomes a comment, so that nobody edits it in vain: its check is what counts.
pub fn edits(source: &str, own: &OwnSpecifications) -> Vec<(Span, String)> {
    let comments = own.spans.iter().map(|&span| (span, commented_out(source, span)));
    let additions = own.additions.iter().map(|(&at, lines)| {
        let text =
            format!("\n-- Names for parts of the specifications:\n{}\n", joined(lines, "\n"));
        (Span { start: at, end: at }, text)
    });
    comments.chain(additions).collect()
}

impl Assembly {
    /// Follows the model's text. What is skipped gets a note on the model.
    pub fn add_specifications(
        &mut self,
        model: &str,
        file: usize,
        specifications: &[Specification],
    ) {
        let mut checks = Vec::new();
        for Specification { span, text, instance, reading } in specifications {
            let owner =
                if instance.is_empty() { String::new() } else { format!(", in {instance}") };
            let label = shortened(text, LONGEST_QUOTED) + &owner;
            match reading.clone().and_then(|(ltl, paths)| check_text(model, &ltl, paths, *span)) {
                Ok(check) => checks.push((format!("{check}  note {}\n", quote(&label)), *span)),
                // A module's instances would all say the same.
                Err(why)
                    if self.imported.skipped.last().is_some_and(|it| {
                        (it.file, it.diagnostic.span) == (Some(file), why.span)
                    }) => {}
                Err(why) => {
                    let message = format!("`{label}` is skipped: {}", why.message);
                    self.imported.text += &format!(
                        "  note {}\n",
                        quote(&format!("{NOT_CHECKED} {}: {label}", why.message))
                    );
                    let diagnostic =
                        Diagnostic { help: why.help, ..Diagnostic::warning(why.span, message) };
                    self.imported.skipped.push(Located { file: Some(file), diagnostic });
                }
            }
        }
        for (check, span) in checks {
            self.imported.separate();
            self.imported.translate(&check, file, [(Span::new(0, check.len()), span)].into_iter());
        }
    }
}

fn check_text(model: &str, ltl: &Ltl, paths: Paths, span: Span) -> Parse<String> {
    let binder =
        Binder { quantifier: Quantifier::Forall, trace: name(TRACE), model: Some(name(model)) };
    let formula = Formula {
        prefix: vec![binder],
        timing: Timing::Lockstep,
        body: Expr { span, ..expression(ltl) },
    };
    let (text, _) = super::formula::written(&formula)?;
    Ok(format!("check {text}\n{}", if paths == Paths::All { "  paths all\n" } else { "" }))
}

fn name(text: &str) -> Name {
    Name { text: text.into(), span: Span::default() }
}

fn expression(ltl: &Ltl) -> Expr<Reference> {
    let (operator, operands) = match ltl {
        Ltl::Constant(value) => return Node::Constant(value.clone()).into(),
        Ltl::Variable(variable) => {
            return Node::Variable(Reference { name: variable.clone(), trace: Some(name(TRACE)) })
                .into();
        }
        Ltl::Apply(operator, operands) => (*operator, operands),
    };
    let unary = |op| Expr::unary(op, expression(&operands[0]));
    let chain = |op| Expr::chain(op, operands.iter().map(expression).collect());
    let binary = match operator {
        Operator::Not => return unary(UnaryOp::Not),
        Operator::Minus => return unary(UnaryOp::Minus),
        Operator::Temporal(TemporalOperator::Next) => return unary(UnaryOp::Next),
        Operator::Temporal(TemporalOperator::Finally) => return unary(UnaryOp::Finally),
        Operator::Temporal(TemporalOperator::Globally) => return unary(UnaryOp::Globally),
        Operator::And => return chain(ChainOp::And),
        Operator::Or => return chain(ChainOp::Or),
        Operator::Temporal(TemporalOperator::Until) => BinaryOp::Until,
        Operator::Temporal(TemporalOperator::Release) => BinaryOp::Release,
        Operator::Xor => BinaryOp::Xor,
        Operator::Iff => BinaryOp::Iff,
        Operator::Implies => BinaryOp::Implies,
        Operator::Equal => BinaryOp::Equal,
        Operator::NotEqual => BinaryOp::NotEqual,
        Operator::Less => BinaryOp::Less,
        Operator::LessEqual => BinaryOp::LessEqual,
        Operator::Greater => BinaryOp::Greater,
        Operator::GreaterEqual => BinaryOp::GreaterEqual,
        Operator::Add => BinaryOp::Add,
        Operator::Multiply => BinaryOp::Multiply,
        Operator::Divide => BinaryOp::Divide,
        Operator::Modulo => BinaryOp::Modulo,
        _ => unreachable!("a specification keeps only the operators that formulas have"),
    };
    folded(binary, operands)
}

/// Only an associative operator has more than two operands. Very many make a tree of least height.
fn folded(op: BinaryOp, operands: &[Ltl]) -> Expr<Reference> {
    const LONGEST_RUN: usize = 16;
    match operands {
        [only] => expression(only),
        [before @ .., Ltl::Apply(Operator::Minus, negated)]
            if op == BinaryOp::Add && before.len() < LONGEST_RUN =>
        {
            Expr::binary(BinaryOp::Subtract, folded(op, before), expression(&negated[0]))
        }
        [before @ .., Ltl::Constant(Value::Int(number @ ..0))]
            if op == BinaryOp::Add && before.len() < LONGEST_RUN =>
        {
            Expr::binary(
                BinaryOp::Subtract,
                folded(op, before),
                Node::Constant(Value::Int(-number)).into(),
            )
        }
        _ => {
            let split =
                if operands.len() > LONGEST_RUN { operands.len() / 2 } else { operands.len() - 1 };
            Expr::binary(op, folded(op, &operands[..split]), folded(op, &operands[split..]))
        }
    }
}
