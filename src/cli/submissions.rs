//! Finds the submissions in files, folders and lists of links.

use super::input::{linked_text, read_text};
use crate::text::{document::is_document, formats::link::Link};
use std::fs;
use std::path::{Path, PathBuf};

const LINK_STARTS: [&str; 2] = ["#v1=", "#example="];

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
            add_file(path, &mut found);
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
            add_file(&path, found);
        }
    }
}

fn add_file(path: &Path, found: &mut Vec<Submission>) {
    let name = path.to_string_lossy().into_owned();
    let source = match read_text(path).map(|(text, _)| text) {
        Ok(text) if has_link(&text) && !is_a_document(&text) => {
            return add_links(&name, &text, found);
        }
        Ok(_) if path.is_file() => Source::File(path.into()),
        text => Source::Text(text),
    };
    found.push(Submission { name, source });
}

fn has_link(text: &str) -> bool {
    LINK_STARTS.iter().any(|start| text.contains(start))
}

/// A document may mention a link, and a list's heading may start with `title`.
fn is_a_document(text: &str) -> bool {
    is_document(text)
        && text
            .lines()
            .any(|line| ["model ", "check "].iter().any(|it| line.trim_start().starts_with(it)))
}

/// A line has a link, and around it any words that name its student. A first line with no link is a
/// heading; a later one is a student who handed in none.
fn add_links(file: &str, text: &str, found: &mut Vec<Submission>) {
    const SEPARATORS: [char; 7] = [' ', '\t', ',', ';', '"', '<', '>'];
    let lines = Vec::from_iter((1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()));
    // Mail wraps a long link, so a file with only one is read as a whole.
    let is_payload = |line: &str| {
        line.trim().bytes().all(|it| it.is_ascii_alphanumeric() || b"-_&=".contains(&it))
    };
    if lines[0].1.split_whitespace().count() == 1
        && !lines[0].1.contains(SEPARATORS)
        && lines[1..].iter().all(|it| is_payload(it.1))
    {
        return found.push(Submission { name: file.into(), source: Source::Link(text.into()) });
    }
    let has_heading = !has_link(lines[0].1);
    for (number, line) in lines.into_iter().skip(usize::from(has_heading)) {
        let (links, words): (Vec<_>, Vec<_>) =
            line.split(SEPARATORS).filter(|it| !it.is_empty()).partition(|it| has_link(it));
        let name = if words.is_empty() { format!("{file}:{number}") } else { words.join(" ") };
        found.push(Submission {
            name,
            source: Source::Link(links.first().copied().unwrap_or_default().into()),
        });
    }
}
