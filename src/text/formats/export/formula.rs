//! A question's formula in AutoHyper's current syntax, with every operand in brackets.

use super::naming::{Exported, Symbols};
use crate::base::{Diagnostic, bail};
use crate::logic::{BinaryOp, Expr, Node, Notation, Quantifier, Question};
use crate::model::kripke::Value;

struct FormulaWriter<'a> {
    /// For each trace, its name and its model.
    traces: Vec<(String, &'a Exported<'a>)>,
    symbols: &'a Symbols,
}

/// With `spells_out_fairness`, the formula itself keeps each quantifier to the fair paths.
pub fn write(
    question: &Question,
    models: &[Exported],
    symbols: &Symbols,
    spells_out_fairness: bool,
) -> Result<String, Diagnostic> {
    if question.stutters() {
        let clause = question.timing.clause().trim_end_matches(['.', ' ']);
        let message = format!("AutoHyper's formulas cannot say `{clause}`");
        let help = "take the clause out, to export the models with the formula in lockstep";
        return Err(Diagnostic::error(question.body.span, message).with_help(help));
    }
    let is_accepted = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && !["X", "G", "F", "U", "W", "R"].contains(&name)
    };
    let keeps_names = question.traces.iter().all(|trace| is_accepted(&trace.name));
    let traces = question.traces.iter().enumerate().filter_map(|(index, trace)| {
        let name = if keeps_names { trace.name.to_string() } else { format!("T{}", index + 1) };
        Some((name, models.iter().find(|model| *model.name == *trace.model_name)?))
    });
    let writer = FormulaWriter { traces: traces.collect(), symbols };
    let (mut prefix, mut body) = (String::new(), writer.text(&question.body)?);
    for (trace, (name, model)) in question.traces.iter().zip(&writer.traces).rev() {
        let (keyword, connective) = match trace.quantifier {
            Quantifier::Forall => ("forall", "->"),
            Quantifier::Exists => ("exists", "&"),
        };
        prefix = format!("{keyword} {name}. {prefix}");
        for set in model.fairness.iter().filter(|_| spells_out_fairness) {
            body = format!("(G (F \"{set}\"_{name})) {connective} ({body})");
        }
    }
    Ok(format!("{prefix}{body}\n"))
}

impl FormulaWriter<'_> {
    fn text(&self, expr: &Expr) -> Result<String, Diagnostic> {
        let operands = expr.children().map(|child| {
            let is_atom = match child.node {
                Node::Binary(op, ..) => op.is_comparison(),
                _ => child.children().next().is_none(),
            };
            self.text(child).map(|text| if is_atom { text } else { format!("({text})") })
        });
        let operands = operands.collect::<Result<Vec<_>, _>>()?;
        let joined = |symbol: &str| operands.join(&format!(" {symbol} "));
        Ok(match &expr.node {
            Node::Constant(value) => self.symbols.number(value).unwrap_or_default().to_string(),
            Node::Variable(slot) => {
                let (trace, model) = &self.traces[slot.trace];
                format!("\"{}\"_{trace}", model.variables[slot.variable])
            }
            Node::Unary(op, _) => format!("{}{}", op.symbol(Notation::Ascii), operands[0]),
            Node::Chain(op, _) => joined(op.symbol(Notation::Ascii)),
            Node::Binary(op @ (BinaryOp::Divide | BinaryOp::Modulo), ..) => {
                bail!(expr.span, "AutoHyper's formulas have no `{}`", op.symbol(Notation::Ascii));
            }
            Node::Binary(op, left, right) if self.is_foreign(left) || self.is_foreign(right) => {
                u8::from((left == right) == (*op == BinaryOp::Equal)).to_string()
            }
            Node::Binary(op, ..) if op.is_comparison() => {
                format!("{{{}}}", joined(op.symbol(Notation::Ascii)))
            }
            Node::Binary(op, ..) => joined(op.symbol(Notation::Ascii)),
        })
    }

    /// A symbol that no model has needs no number: it equals only itself.
    fn is_foreign(&self, term: &Expr) -> bool {
        matches!(&term.node, Node::Constant(value @ Value::Symbol(_)) if self.symbols.number(value).is_none())
    }
}
