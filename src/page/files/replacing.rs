//! Model files that are brought again, after they were edited elsewhere, take the place of their models.

use super::PASTED;
use crate::page::editor::Splicer;
use crate::text::document::{Document, WrittenModel, parse, quantified_models};
use crate::text::formats::import::{
    Content, File, ImportOptions, NOT_CHECKED, assemble, is_specification,
};
use std::ops::Range;

/// A model as its file makes it.
struct FileModel {
    name: String,
    body: String,
    is_drawn: bool,
    /// The notes and checks that a NuSMV file's specifications became.
    specifications: String,
}

/// The new text, and the names of the models that were replaced; `None` if none was. The other files
/// are added, but for formulas that are among the `earlier` files unchanged.
pub fn replace_models(
    text: &str,
    document: &Document,
    files: &[File],
    earlier: &[File],
) -> Result<Option<(String, Vec<String>)>, String> {
    let (mut splicer, mut replaced, mut others) = (Splicer::new(text), Vec::new(), Vec::new());
    let has_formula = files.iter().any(|file| file.content == Content::Formula);
    let brings_specifications =
        document.checks.iter().any(is_specification) || document.checks.is_empty() && !has_formula;
    let options = ImportOptions { models_only: !brings_specifications, dialect: None };
    let models_of = |file: &File| models_of(file, options);
    for file in files {
        let count_before = replaced.len();
        let versions =
            Vec::from_iter(earlier.iter().filter(|it| it.name == file.name).flat_map(models_of));
        for new in models_of(file).into_iter().filter(|_| file.name != PASTED) {
            let Some(model) = predecessor(text, document, &new, &versions)? else { continue };
            let name = model.name.text.to_string();
            if replaced.contains(&name) {
                return Ok(None);
            }
            splicer.overwrite(body_span(model), new.body);
            if brings_specifications && !new.is_drawn {
                let renamed = models_of(&File { name: format!("{name}.smv"), ..file.clone() });
                let fresh = renamed.iter().find(|it| it.name == name).map(|it| &it.specifications);
                replace_specifications(
                    &mut splicer,
                    text,
                    document,
                    model,
                    fresh.map_or("", |it| it),
                );
            }
            replaced.push(name);
        }
        let is_known = file.content == Content::Formula && earlier.contains(file);
        others.extend((replaced.len() == count_before && !is_known).then(|| file.clone()));
    }
    let new = match (&replaced[..], &others[..]) {
        ([], _) => None,
        (_, []) => Some(splicer.finish()),
        _ => assemble(&splicer.finish(), &others, ImportOptions::default())
            .ok()
            .map(|assembled| assembled.text),
    };
    Ok(new.map(|new| (new, replaced)))
}

/// Drops the checks and notes that the model's old specifications became, and puts `fresh` after it.
fn replace_specifications(
    splicer: &mut Splicer,
    text: &str,
    document: &Document,
    model: &WrittenModel,
    fresh: &str,
) {
    let mut end = model.span.end as usize;
    for note in &model.notes {
        let (start, note_end) = (note.span.start as usize, note.span.end as usize);
        if note.text.starts_with(NOT_CHECKED) {
            splicer.overwrite(
                text[..start].rfind('\n').unwrap_or(end).max(end)..note_end,
                String::new(),
            );
        }
        end = note_end;
    }
    splicer.insert(end, fresh);
    for check in document.written_checks().filter(|check| is_specification(check)) {
        let models = quantified_models(document, check);
        if models.iter().all(|&(_, index)| document.models[index].span == model.span) {
            splicer.remove_item(check.span.range());
        }
    }
}

/// The model of the document that `new` is a later version of. `versions` came from files of its name.
fn predecessor<'d>(
    text: &str,
    document: &'d Document,
    new: &FileModel,
    versions: &[FileModel],
) -> Result<Option<&'d WrittenModel>, String> {
    let FileModel { name, body, is_drawn, .. } = new;
    let named = |name: &str| document.model_index(name).map(|index| &document.models[index]);
    let with_body = |body: &str| {
        Vec::from_iter(document.models.iter().filter(|it| text[body_span(it)] == *body))
    };
    // The second of two files with one name makes the model `NAME_2`.
    if named(name).is_some() && named(&format!("{name}_2")).is_some() {
        let advice = "Give this file the name of the model that it is to replace";
        let ambiguous = || {
            format!("Both `{name}` and `{name}_2` could come from a file of this name. {advice}.")
        };
        return with_body(body).first().copied().map(Some).ok_or_else(ambiguous);
    }
    // A model that has been renamed is known by the text that it came with.
    let renamed = versions.iter().rfind(|it| it.name == *name).map(|it| with_body(&it.body));
    let renamed = renamed.filter(|models| models.len() == 1).map(|models| models[0]);
    Ok(named(name).filter(|it| it.drawn().is_some() == *is_drawn).or(renamed))
}

/// What follows the model's name.
fn body_span(model: &WrittenModel) -> Range<usize> {
    model.name.span.end as usize..model.span.end as usize
}

/// Empty unless it is a model's file that can be read.
fn models_of(file: &File, options: ImportOptions) -> Vec<FileModel> {
    let assembled = (file.content == Content::Model)
        .then(|| assemble("", std::slice::from_ref(file), options).ok());
    let text = assembled.flatten().map(|it| it.text).unwrap_or_default();
    let made = |model: &WrittenModel| FileModel {
        name: model.name.text.to_string(),
        body: text[body_span(model)].into(),
        is_drawn: model.drawn().is_some(),
        specifications: text[model.span.end as usize..].trim_end().into(),
    };
    parse(&text).document.models.iter().map(made).collect()
}
