//! Adds a formula's file as a check, in Lockstep's own syntax.

use super::{
    Dialect, assembly::Assembly, dialect::readings, trajectories::joint_timing, typing::Typing,
};
use crate::base::{Diagnostic, Span, counted};
use crate::logic::{BinaryOp, Node, Notation};
use crate::text::document::{self, Formula, Lexer, Name, Parse, TokenKind};

/// A long formula goes on to a new line at the first connective after this column.
const LINE_WIDTH: usize = 72;

impl Assembly {
    pub fn add_formula(
        &mut self,
        text: &str,
        file: usize,
        dialect: Option<Dialect>,
        models: &[String],
    ) -> Parse<()> {
        let mut candidates = Vec::new();
        for mut reading in readings(text, dialect)? {
            self.assign_models(&mut reading.formula, models, &mut reading.warnings)?;
            candidates.push(reading);
        }
        let typing = Typing::new(&self.imported.text);
        let mut chosen = typing.choose(candidates);
        if chosen.trajectories.len() > 1 {
            typing.fault(&chosen.formula).map_or(Ok(()), Err)?;
            let never_changes =
                |read: &_| typing.never_changes(&chosen.formula, read) == Some(true);
            chosen.formula.timing =
                joint_timing(&chosen.trajectories, never_changes, &mut chosen.warnings)?;
        }
        let (text, reread) = written(&chosen.formula)?;
        self.imported.warn(file, chosen.warnings);
        self.imported.separate();
        self.imported.text += "check ";
        self.imported.translate(
            &text,
            file,
            spans(&reread).into_iter().zip(spans(&chosen.formula)),
        );
        self.imported.text += "\n";
        Ok(())
    }

    fn assign_models(
        &self,
        formula: &mut Formula,
        models: &[String],
        warnings: &mut Vec<Diagnostic>,
    ) -> Parse<()> {
        let count = formula.prefix.len();
        let unbound =
            formula.prefix.iter_mut().enumerate().filter(|(_, binder)| binder.model.is_none());
        for (position, binder) in unbound {
            let span = binder.trace.span;
            let model = match models {
                [] => break,
                [only] => only,
                _ if models.len() == count => &models[position],
                _ => {
                    let (given, wanted) = (models.len(), counted(count, "quantifier"));
                    let message = format!("there are {given} models for {wanted}");
                    let help =
                        "give one model for all the quantifiers, or one for each, in their order";
                    // Left as it is, the check asks the user to choose, unless the count now fits by chance.
                    if [1, count].contains(&self.model_names.len()) {
                        return Err(Diagnostic::error(span, message).with_help(help));
                    }
                    warnings.push(Diagnostic::warning(span, message).with_help(help));
                    break;
                }
            };
            binder.model = Some(Name { text: model.as_str().into(), span });
        }
        Ok(())
    }
}

/// Its text, and that parsed again. It has the same shape, so each part can be paired with its source.
pub fn written(formula: &Formula) -> Parse<(String, Formula)> {
    let text = wrapped(&formula.print(Notation::Ascii));
    let reread = document::formula_from(&text)
        .map_err(|error| Diagnostic { span: formula.body.span, ..error })?;
    Ok((text, reread))
}

fn spans(formula: &Formula) -> Vec<Span> {
    let names = formula.prefix.iter().flat_map(|binder| binder.model.iter().chain([&binder.trace]));
    let mut spans: Vec<Span> = names.map(|name| name.span).collect();
    formula.body.walk(&mut |part| {
        spans.push(part.span);
        if let Node::Variable(reference) = &part.node {
            spans.extend(reference.trace.as_ref().map(|trace| trace.span));
        }
    });
    spans
}

fn wrapped(formula: &str) -> String {
    let is_connective =
        |kind| matches!(kind, TokenKind::Chain(_) | TokenKind::Binary(BinaryOp::Implies));
    let (mut lines, mut line_start) = (Vec::new(), 0);
    for token in Lexer::new(formula).filter(|token| is_connective(token.kind)) {
        let at = token.span.start as usize;
        if at - line_start > LINE_WIDTH {
            lines.push(formula[line_start..at].trim_end());
            line_start = at;
        }
    }
    lines.push(&formula[line_start..]);
    lines.join("\n    ")
}
