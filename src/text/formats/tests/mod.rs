//! Other tools' files, read and written. Read `assembling.rs` first.

mod assembling;
mod dialects;
mod fuzz;
mod models;
mod nusmv_exports;
mod round_trips;
mod specifications;

use super::import::{File, Imported, Located, assemble};

fn files(named: &[(&str, &str)]) -> Vec<File> {
    named.iter().map(|&(name, text)| File::new(name, text.to_owned())).collect()
}

fn render(Located { file, diagnostic }: &Located, files: &[File]) -> String {
    let file = &files[file.expect("a place in a file")];
    diagnostic.render(&file.name, &file.text)
}

#[track_caller]
fn import(files: &[File]) -> Imported {
    assemble("", files, Default::default())
        .unwrap_or_else(|error| panic!("{}", render(&error, files)))
}

/// Importing the text alone fails at `marked`, with `words` in the message or its help.
#[track_caller]
fn refuses(text: &str, marked: &str, words: &str) {
    let files = files(&[("file", text)]);
    let error = assemble("", &files, Default::default()).expect_err("an error");
    let shown = render(&error, &files);
    assert!(&text[error.diagnostic.span.range()] == marked && shown.contains(words), "{shown}");
}
