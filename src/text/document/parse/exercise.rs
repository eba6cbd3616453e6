//! The grammar of `edit`, `expect` and `predict` lines, and what must hold between them.

use super::cursor::Cursor;
use crate::base::{Diagnostic, bail, limits};
use crate::engine::Verdict;
use crate::text::document::{Check, Document, Editable, Name, Parse, Setting};
use rustc_hash::FxHashSet;

/// What follows `edit`. Several lines of models add up.
pub fn editable(cursor: &mut Cursor, so_far: &mut Editable) -> Parse<()> {
    let (start, before) = (cursor.current.span, std::mem::take(so_far));
    let is_model = !cursor.current.starts_line && cursor.take_keyword("model");
    if !is_model && !cursor.take_keyword("formula") {
        return Err(cursor.expected("`model` and its name, or `formula`"));
    }
    *so_far = match (before, is_model) {
        (Editable::Nothing, false) => Editable::Formula,
        (Editable::Nothing, true) => Editable::Models(model_names(cursor)?),
        (Editable::Models(names), true) => Editable::Models([names, model_names(cursor)?].concat()),
        _ => bail!(start, "an exercise lets either some models be edited, or its one formula"),
    };
    cursor.expect_line_end()
}

pub fn verdict(cursor: &mut Cursor) -> Parse<Verdict> {
    let verdicts = [Verdict::Holds, Verdict::Violated];
    let error = cursor.expected("`holds` or `violated`");
    match verdicts.into_iter().find(|verdict| cursor.take_keyword(verdict.word())) {
        Some(verdict) => Ok(verdict),
        None => Err(error.with_nearest(cursor.current.text, verdicts.map(Verdict::word))),
    }
}

pub fn model_names(cursor: &mut Cursor) -> Parse<Vec<Name>> {
    let mut names = vec![cursor.expect_name("a model's name")?];
    while cursor.take_mark(',') {
        names.push(cursor.expect_name("a model's name")?);
    }
    Ok(names)
}

/// One model of an `expect … in …` line.
pub struct ModelExpectation {
    /// Among the checks as they are written.
    pub check: usize,
    pub model: Name,
    pub expect: Setting<Verdict>,
}

/// A check that expects verdicts in several models becomes one check for each.
pub fn one_for_each_model(checks: Vec<Check>, expectations: &[ModelExpectation]) -> Vec<Check> {
    let (mut all, mut groups) =
        (Vec::new(), expectations.chunk_by(|a, b| a.check == b.check).peekable());
    for (index, check) in checks.into_iter().enumerate() {
        match groups.next_if(|group| group[0].check == index) {
            Some(group) => all.extend(group.iter().map(|it| Check {
                tried_on: Some(it.model.clone()),
                expect: Some(it.expect.clone()),
                ..check.clone()
            })),
            None => all.push(check),
        }
    }
    all
}

/// Refuses what [`one_for_each_model`] must not be given.
pub fn validate_expectations(checks: &[Check], expectations: &[ModelExpectation]) -> Parse<()> {
    let (mut bytes, mut seen) = (0, FxHashSet::default());
    for ModelExpectation { check, model, .. } in expectations {
        if !seen.insert((check, &model.text)) {
            bail!(model.span, "this check already expects a verdict in `{}`", model.text);
        }
        bytes += checks[*check].span.range().len();
        if bytes > limits::REPEATED_CHECK_BYTES {
            let limit = limits::REPEATED_CHECK_BYTES >> 20;
            bail!(
                model.span,
                "written out for each model, the checks are past the limit of {limit} MiB"
            );
        }
    }
    Ok(())
}

/// For a document with no other error, and before [`one_for_each_model`].
pub fn validate(document: &Document, expectations: &[ModelExpectation]) -> Parse<()> {
    let Some(exercise) = &document.exercise else { return Ok(()) };
    match &exercise.editable {
        Editable::Models(names) => {
            names.iter().try_for_each(|name| document.find_model(name).map(drop))
        }
        Editable::Formula if document.checks.len() != 1 => Err(Diagnostic::error(
            exercise.span,
            "with `edit formula`, the document has exactly one check",
        )
        .with_help("try it on several models with lines such as `expect holds in M1, M2`")),
        Editable::Nothing if !expectations.is_empty() => bail!(
            expectations[0].expect.span,
            "one prediction cannot serve several models: write a check for each"
        ),
        _ => Ok(()),
    }
}
