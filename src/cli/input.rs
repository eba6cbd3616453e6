//! Reads the files that the arguments name into one document, and reports errors in their terms.

use super::arguments::Inputs;
use super::status::{Exit, Status};
use super::terminal::{refuse, remark};
use crate::base::{Diagnostic, limits::FILE_BYTES, nearest};
use crate::text::document::{self, Document};
use crate::text::formats::decode;
use crate::text::formats::gallery::{entries, example};
use crate::text::formats::import::{Content, File, ImportOptions, Imported, Located, assemble};
use crate::text::formats::link::{Link, LinkSource};
use std::io::{self, Read};
use std::{borrow::Cow, fs, path::Path};

#[derive(Default)]
pub struct Input {
    files: Vec<File>,
    /// For each file, whether its encoding is a guess.
    is_guessed: Vec<bool>,
    pub imported: Imported,
    pub document: Document,
}

impl Input {
    /// Succeeds only if there is no syntax error.
    pub fn read(inputs: &Inputs) -> Exit<Self> {
        Self::read_with(inputs, false)
    }

    /// With `models_only`, a NuSMV file's specifications do not become checks.
    pub fn read_with(inputs: &Inputs, models_only: bool) -> Exit<Self> {
        let named = (inputs.files.iter().map(|path| (path, None)))
            .chain(inputs.model.iter().map(|path| (path, Some(Content::Model))))
            .chain(inputs.formula.iter().map(|path| (path, Some(Content::Formula))));
        let mut input = Self::default();
        for (path, content) in named {
            let (mut file, is_guessed) = read_file(path).map_err(|message| refuse(&message))?;
            // Nothing here is edited later, so a copy is one model with its original, and is listed once.
            if let Some(original) = input.files.iter().find(|other| other.text == file.text) {
                file.name.clone_from(&original.name);
            }
            input.files.push(File { content: content.unwrap_or(file.content), ..file });
            input.is_guessed.push(is_guessed);
        }
        let options = ImportOptions { dialect: inputs.dialect(), models_only };
        input.imported = assemble("", &input.files, options).map_err(|error| {
            input.show(&error);
            Status::BadInput
        })?;
        input
            .imported
            .warnings
            .iter()
            .chain(&input.imported.skipped)
            .for_each(|warning| input.show(warning));
        let document::Parsed { document, errors } = document::parse(&input.imported.text);
        input.document = document;
        errors.iter().for_each(|error| input.report(error.clone()));
        if errors.is_empty() { Ok(input) } else { Err(Status::BadInput) }
    }

    fn show(&self, Located { file, diagnostic }: &Located) {
        remark(&match file.map(|index| &self.files[index]) {
            Some(File { name, text, .. }) => diagnostic.render(name, text),
            None => diagnostic.render("<document>", &self.imported.text),
        });
        if diagnostic.is_error() && file.is_some_and(|index| self.is_guessed[index]) {
            remark(
                "note: the file is not UTF-8, and was read as Windows-1252; try saving it as UTF-8\n",
            );
        }
    }

    /// Prints a diagnostic about the document.
    pub fn report(&self, diagnostic: Diagnostic) {
        self.show(&self.imported.locate(diagnostic));
    }

    pub fn fail(&self, error: Diagnostic) -> Status {
        self.report(error);
        Status::BadInput
    }
}

/// Also says whether the encoding is a guess.
fn read_file(path: &Path) -> Result<(File, bool), String> {
    let given = path.to_string_lossy();
    if !path.exists()
        && let Some(link) = Link::decode(&given)?
    {
        return Ok((linked_file(link)?, false));
    }
    let (text, is_guessed) = read_text(path)?;
    // A long link does not fit in an argument, so it may come in a file or through a pipe.
    let starts = ["http://", "https://", "file://", "#v1=", "#example="];
    if starts.iter().any(|start| text.trim_start().starts_with(start))
        && let Some(link) = Link::decode(&text)?
    {
        return Ok((linked_file(link)?, false));
    }
    Ok((File::new(&name_of(path), text), is_guessed))
}

fn name_of(path: &Path) -> Cow<'_, str> {
    if path == Path::new("-") { "<stdin>".into() } else { path.to_string_lossy() }
}

/// Also says whether the encoding is a guess.
pub fn read_text(path: &Path) -> Result<(String, bool), String> {
    let source: io::Result<Box<dyn Read>> = match path == Path::new("-") {
        true => Ok(Box::new(io::stdin())),
        false => fs::File::open(path).map(|file| Box::new(file) as _),
    };
    // One byte past the limit is enough for a refusal, however long the input goes on.
    let (name, mut bytes) = (name_of(path), Vec::new());
    (source.and_then(|source| source.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)))
        .map_err(|error| format!("cannot read {name}: {error}"))?;
    let text = decode(&bytes).map_err(|message| format!("{name}: {message}"))?;
    Ok((text, !bytes.contains(&0) && str::from_utf8(&bytes).is_err()))
}

fn linked_file(link: Link) -> Result<File, String> {
    Ok(File { name: "<link>".into(), text: linked_text(link)?, content: Content::Document })
}

pub fn linked_text(link: Link) -> Result<String, String> {
    let unknown = |name: &str| {
        let meant = nearest(name, entries().map(|example| example.name));
        let hint = meant.map_or(String::new(), |meant| format!("; did you mean `{meant}`?"));
        format!("the gallery has no example `{name}`{hint}")
    };
    Ok(match link.source {
        LinkSource::Text(text) => text,
        LinkSource::Example(name) => example(&name).ok_or_else(|| unknown(&name))?.text.to_owned(),
    })
}
