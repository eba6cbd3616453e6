//! Finds the submissions in files, folders and lists of links.

use super::input::{linked_text, read_text};
use super::link_lists::{LinkList, ListedLink, count_links, has_link, with_links_unwrapped};
use super::terminal::remark;
use crate::base::{joined, printable};
use crate::text::document::{Document, is_document, parse};
use crate::text::formats::link::Link;
use std::fs;
use std::path::{Path, PathBuf};

pub struct Submission {
    pub name: String,
    source: Source,
}

/// A text is read only when its turn comes, since a class's texts may not fit in memory together.
enum Source {
    File(PathBuf),
    Link(String),
    Text(Result<String, String>),
}

impl Submission {
    /// The error is for the user to read.
    pub fn text(self) -> Result<String, String> {
        match self.source {
            Source::File(path) => Ok(read_text(&path)?.0),
            Source::Link(link) => linked_text(Link::decode(&link)?.ok_or("there is no link here")?),
            Source::Text(text) => text,
        }
    }
}

/// In the order given, and a folder's in the order of their names. `exercise` is no submission
/// where it lies in a folder.
pub fn gather(arguments: &[PathBuf], exercise: &Path) -> Vec<Submission> {
    let (mut found, exercise) = (Vec::new(), fs::canonicalize(exercise).ok());
    for path in arguments {
        let name = path.to_string_lossy().into_owned();
        if path.is_dir() {
            add_folder(path, exercise.as_deref(), &mut found);
        } else if !path.exists() && has_link(&name) {
            found.push(Submission { name: name.clone(), source: Source::Link(name) });
        } else {
            add_file(path, false, &mut found);
        }
    }
    found
}

fn add_folder(folder: &Path, exercise: Option<&Path>, found: &mut Vec<Submission>) {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.unwrap_or_else(|error| {
        let source = Source::Text(Err(format!("cannot read this folder: {error}")));
        found.push(Submission { name: folder.to_string_lossy().into(), source });
        Vec::new()
    });
    entries.retain(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    entries.sort_by_key(|entry| entry.file_name());
    for (path, kind) in entries.iter().map(|entry| (entry.path(), entry.file_type())) {
        if kind.is_ok_and(|kind| kind.is_dir()) {
            add_folder(&path, exercise, found);
        } else if !path.is_file() {
            // A pipe may never end, and a link to a folder may lead in a circle.
            let source = Source::Text(Err("this is no ordinary file".into()));
            found.push(Submission { name: path.to_string_lossy().into(), source });
        } else if exercise.is_none() || fs::canonicalize(&path).ok().as_deref() != exercise {
            add_file(&path, true, found);
        }
    }
}

/// In a folder, a file is one student's unless it has several links.
fn add_file(path: &Path, is_in_a_folder: bool, found: &mut Vec<Submission>) {
    let name = path.to_string_lossy().into_owned();
    let source = match read_text(path).map(|(text, _)| with_links_unwrapped(&text)) {
        Ok(text) if has_link(&text) && !has_models_or_checks(&text) => {
            if count_links(&text) > 1 || !is_in_a_folder && !is_one_wrapped_link(&text) {
                return add_list(&name, is_in_a_folder, &text, found);
            }
            let start = text.find("#v1=").or(text.find("#example=")).unwrap_or(0);
            // A blank line ends a link that mail has wrapped.
            let lines = text[start..].lines().take_while(|line| !line.trim().is_empty());
            Source::Link(joined(lines, "\n"))
        }
        Ok(_) if path.is_file() => Source::File(path.into()),
        text => Source::Text(text),
    };
    found.push(Submission { name, source });
}

/// A document may mention a link, and a list's heading may start with `title`.
fn has_models_or_checks(text: &str) -> bool {
    let has_any = |Document { models, checks, .. }| !models.is_empty() || !checks.is_empty();
    is_document(text) && has_any(parse(text).document)
}

/// Mail breaks a long link into lines.
fn is_one_wrapped_link(text: &str) -> bool {
    let is_payload =
        |word: &str| word.bytes().all(|it| it.is_ascii_alphanumeric() || b"-_&=".contains(&it));
    let mut words = text.split_whitespace();
    words.next().is_some_and(|first| has_link(first) && !first.contains([',', ';', '|']))
        && words.all(is_payload)
        && text.split_whitespace().count()
            == text.lines().filter(|it| !it.trim().is_empty()).count()
}

fn add_list(file: &str, is_in_a_folder: bool, text: &str, found: &mut Vec<Submission>) {
    let LinkList { heading, links } = LinkList::read(text);
    if let Some(line) = heading {
        remark(&printable(format!("note: {file}:{line} is taken for a heading").chars()));
    }
    found.extend(links.into_iter().map(|ListedLink { line, student, link }| {
        let name = match student {
            _ if student.is_empty() => format!("{file}:{line}"),
            // Otherwise one student could hand in under another's name.
            _ if is_in_a_folder => format!("{file}: {student}"),
            _ => student,
        };
        Submission { name, source: Source::Link(link) }
    }));
}
