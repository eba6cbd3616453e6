//! Puts files of any kind together into the text of one document.
//!
//! Nothing is checked here beyond syntax, and no NuSMV state is listed. The result remembers where
//! each of its parts came from, so that a later error can be shown in the file that the user wrote.

mod assembly;
mod formula;
mod origins;

pub use origins::{Imported, Located};

use super::{Dialect, dot, explicit};
use crate::{model::smv, text::document};
use assembly::Assembly;

/// What a file contributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// Models and checks, in Lockstep's own syntax. What is not recognised is taken for this.
    Document,
    /// NuSMV, an explicit system of AutoHyper, or DOT. Said of a document, it means its models.
    Model,
    Formula,
}

#[derive(Clone, Debug, PartialEq)]
pub struct File {
    /// Its stem names the model.
    pub name: String,
    pub text: String,
    pub content: Content,
}

impl File {
    /// Recognises the file by its text, which [`super::decode`] gives. Endings say nothing.
    pub fn new(name: &str, text: String) -> Self {
        let content = if smv::is_model(&text) || explicit::is_system(&text) || dot::is_graph(&text)
        {
            Content::Model
        } else if document::is_formula(&text) {
            Content::Formula
        } else {
            Content::Document
        };
        Self { name: name.to_owned(), text, content }
    }

    fn stem(&self) -> &str {
        let base = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let stem = base.rsplit_once('.').map_or(base, |(stem, _)| stem);
        if stem.contains(char::is_alphanumeric) { stem } else { "M" }
    }
}

/// Adds the files to the document `base`, which may be empty. A lone document stays as it is.
///
/// Each formula becomes a check of the models among the files, or else of the document's own: one
/// model serves every quantifier, and several go to the quantifiers in order. Every check names its
/// models with `in`. `dialect` overrules the one that a formula is recognised to be in.
pub fn assemble(base: &str, files: &[File], dialect: Option<Dialect>) -> Result<Imported, Located> {
    let mut assembly = Assembly::default();
    if let [File { content: Content::Document, text, .. }] = files
        && base.trim().is_empty()
    {
        assembly.imported.copy(text, Some(0), 0);
        return Ok(assembly.imported);
    }
    assembly.add_document(base, None)?;
    let of_kind =
        |content| files.iter().enumerate().filter(move |(_, file)| file.content == content);
    for (index, file) in of_kind(Content::Document) {
        assembly.add_document(&file.text, Some(index))?;
    }
    let mut models = Vec::new();
    let mut names_by_file: Vec<(&str, Vec<String>)> = Vec::new();
    for (index, file) in of_kind(Content::Model) {
        // A file that is given for several quantifiers is still one model.
        let names = match names_by_file.iter().find(|(text, _)| *text == file.text) {
            Some((_, names)) => names.clone(),
            None => assembly.add_models(file, index)?,
        };
        models.extend(names.clone());
        names_by_file.push((&file.text, names));
    }
    if models.is_empty() {
        models.clone_from(&assembly.model_names);
    }
    for (index, file) in of_kind(Content::Formula) {
        assembly.add_formula(&file.text, index, dialect, &models)?;
    }
    Ok(assembly.imported)
}
