//! Puts files of any kind together into the text of one document.
//!
//! No NuSMV state is listed here, and most errors beyond syntax are left to the document. The result remembers where
//! each of its parts came from, so that a later error can be shown in the file that the user wrote.
//! `dialect`, `dot` and `explicit` read the other tools' languages. Read `assemble`, below, first.

mod assembly;
mod decode;
mod dialect;
mod dot;
mod explicit;
mod file;
mod formula;
mod hardware;
mod origins;
mod specifications;
mod trajectories;
mod typing;

pub use decode::decode;
pub use dialect::Dialect;
#[cfg(test)]
pub use dialect::read_formula;
pub use file::{Content, File};
pub use origins::{Imported, Located};
pub use specifications::{NOT_CHECKED, is_specification};

use assembly::Assembly;

#[derive(Clone, Copy, Default)]
pub struct ImportOptions {
    /// Overrules the one that a formula is recognised to be in.
    pub dialect: Option<Dialect>,
    /// Leaves a NuSMV file's specifications alone even if there is no formula.
    pub models_only: bool,
}

/// Adds the files to the document `base`, which may be empty. A lone document stays as it is.
///
/// Each formula becomes a check of the models among the files, or else of the document's own: one
/// model serves every quantifier, and several go to the quantifiers in order. Every check names its
/// models with `in`. If there is no formula at all, a NuSMV file's own specifications become checks.
pub fn assemble(base: &str, files: &[File], options: ImportOptions) -> Result<Imported, Located> {
    let mut assembly = Assembly::default();
    if let [File { content: Content::Document, text, .. }] = files
        && base.trim().is_empty()
    {
        assembly.imported.copy(text, Some(0), 0);
        return Ok(assembly.imported);
    }
    assembly.brings_specifications =
        !options.models_only && files.iter().all(|file| file.content != Content::Formula);
    let within = |file| move |diagnostic| Located { file, diagnostic };
    assembly.add_document(base, None).map_err(within(None))?;
    let of_kind =
        |content| files.iter().enumerate().filter(move |(_, file)| file.content == content);
    for (index, file) in of_kind(Content::Document) {
        assembly.add_document(&file.text, Some(index)).map_err(within(Some(index)))?;
    }
    let mut models = Vec::new();
    let mut names_by_file: Vec<(&File, Vec<String>)> = Vec::new();
    for (index, file) in of_kind(Content::Model) {
        // A file that is given for several quantifiers is still one model.
        let names = match names_by_file.iter().find(|(other, _)| *other == file) {
            Some((_, names)) => names.clone(),
            None => assembly.add_models(file, index).map_err(within(Some(index)))?,
        };
        models.extend(names.clone());
        names_by_file.push((file, names));
    }
    if models.is_empty() {
        models.clone_from(&assembly.model_names);
    }
    for (index, file) in of_kind(Content::Formula) {
        assembly
            .add_formula(&file.text, index, options.dialect, &models)
            .map_err(within(Some(index)))?;
    }
    Ok(assembly.imported)
}
