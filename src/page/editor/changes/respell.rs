//! Puts the name that was meant in the place of a mistyped one.

use crate::base::{Diagnostic, Respelling, Span};
use crate::logic::{Expr, Node, print_name, quote};
use crate::text::document::{Check, Document, Reference, quantified_models};

/// The spans to replace, each with its new text. Empty if the diagnostic has no such remedy.
pub fn respellings(
    text: &str,
    document: &Document,
    check: Option<&Check>,
    diagnostic: &Diagnostic,
) -> Vec<(Span, String)> {
    let Some(respelling) = diagnostic.respelling() else { return Vec::new() };
    let Respelling { typed, meant, .. } = respelling;
    let is_word = meant.chars().all(|letter| letter.is_alphanumeric() || "_.".contains(letter));
    let in_formula =
        check.and_then(|it| of_variable(text, document, it, diagnostic.span, respelling));
    in_formula.unwrap_or_else(|| match text.get(diagnostic.span.range()).unwrap_or_default() {
        written if written == typed && is_word => vec![(diagnostic.span, meant.clone())],
        written if written == typed || written == quote(typed) => {
            vec![(diagnostic.span, quote(meant))]
        }
        _ => Vec::new(),
    })
}

/// A mistyped variable is reported once, and mended wherever the formula reads it in that model.
fn of_variable(
    text: &str,
    document: &Document,
    check: &Check,
    reported: Span,
    Respelling { typed, meant, operators }: &Respelling,
) -> Option<Vec<(Span, String)>> {
    let (binders, mut mentions) = (quantified_models(document, check), Vec::new());
    check.formula.as_ref()?.body.walk(&mut |expr: &Expr<Reference>| {
        let Node::Variable(reference) = &expr.node else { return };
        let reader = binders.iter().find(|(binder, _)| match &reference.trace {
            Some(trace) => *trace == binder.trace && *reference.name == **typed,
            None => reference.subscripted_by(&binder.trace.text) == Some(typed),
        });
        mentions.extend(reader.map(|(binder, model)| (expr.span, &binder.trace.text, *model)));
    });
    let (_, _, model) = *mentions.iter().find(|mention| mention.0 == reported)?;
    let mended =
        mentions.into_iter().filter(|mention| mention.2 == model).map(|(span, trace, _)| {
            let reading = format!("{}[{}]", print_name(meant), print_name(trace));
            // A span takes in its brackets, and brackets or quotes may be all that parts it from a `G`.
            let is_apart = text[span.range()].starts_with(['(', '[', '"']);
            match operators.as_str() {
                "" if !is_apart => (span, reading),
                "" => (span, format!("({reading})")),
                _ => (span, format!("({operators} {reading})")),
            }
        });
    Some(mended.collect())
}
