//! Files that are brought one by one add up, in whichever order they come.

use super::replacing::replace_models;
use crate::base::joined;
use crate::page::editor::BLANK;
use crate::text::document::parse;
use crate::text::formats::import::{
    Content, File, ImportOptions, Located, assemble, is_specification,
};
use serde::{Deserialize, Serialize};

/// What stands for the name of a text that is pasted.
pub const PASTED: &str = "Pasted";

/// The files that made the open document.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ImportedFiles {
    files: Vec<File>,
    /// What came of them. Once it is edited, later files no longer add to these.
    text: String,
}

#[derive(Serialize, Deserialize)]
pub struct Import {
    pub outcome: ImportOutcome,
    pub text: String,
    pub has_formula: bool,
    pub warnings: String,
    /// For the next import.
    pub files: ImportedFiles,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum ImportOutcome {
    NewDocument,
    /// To the open document. New checks follow its own.
    Added,
    /// These models of it.
    Replaced(Vec<String>),
}

fn count(files: &[File], content: Content) -> usize {
    files.iter().filter(|file| file.content == content).count()
}

impl ImportedFiles {
    /// `text` and `check` are the open document's. The error is for the user to read.
    pub fn import(self, mut files: Vec<File>, text: &str, check: usize) -> Result<Import, String> {
        let document = parse(text).document;
        let is_unedited = self.text == text;
        let mut earlier = self.files;
        if count(&files, Content::Document) == 0
            && text != BLANK
            && let Some((new, names)) = replace_models(text, &document, &files, &earlier)?
        {
            earlier.retain(|old| files.iter().all(|file| file.name != old.name));
            earlier.extend(files);
            // The files are now out of the quantifiers' order, so no later one adds to them.
            let files = Self { files: earlier, text: String::new() };
            let outcome = ImportOutcome::Replaced(names);
            return Ok(Import {
                outcome,
                text: new,
                has_formula: false,
                warnings: String::new(),
                files,
            });
        }
        let traces = document.checks.get(check).map(|check| check.prefix().len());
        let models = count(&files, Content::Model);
        // A formula that came earlier still has quantifiers for these models.
        let goes_on = is_unedited
            && models == files.len()
            && count(&earlier, Content::Formula) > 0
            && Some(count(&earlier, Content::Model) + models) <= traces;
        if goes_on {
            files.splice(..0, earlier.drain(..));
        }
        let awaits_formula = document.checks.iter().all(is_specification) && text != BLANK;
        let joins =
            !goes_on && count(&files, Content::Document) == 0 && (models == 0 || awaits_formula);
        let base = if joins { text } else { "" };
        let show = |Located { file, diagnostic }: &Located| match file {
            Some(index) => diagnostic.render(&files[*index].name, &files[*index].text),
            None => diagnostic.render("this document", base),
        };
        let assembled =
            assemble(base, &files, ImportOptions::default()).map_err(|error| show(&error))?;
        let warnings = joined(assembled.warnings.iter().map(show), "\n");
        let has_formula = count(&files, Content::Formula) > 0;
        earlier.retain(|_| joins && is_unedited);
        earlier.extend(files);
        Ok(Import {
            outcome: if joins { ImportOutcome::Added } else { ImportOutcome::NewDocument },
            files: Self { files: earlier, text: assembled.text.clone() },
            text: assembled.text,
            has_formula,
            warnings,
        })
    }
}

/// Whether a pasted text looks like another tool's model or formula, and would be an error as it stands.
pub fn is_foreign(text: &str) -> bool {
    File::new("", text.to_owned()).content != Content::Document
        && !parse(&format!("check {text}")).errors.is_empty()
}
