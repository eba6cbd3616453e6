//! Reads and writes other tools' files, and makes pictures and QR codes. Most visits need none of these, so
//! this runs in a worker of its own, which is loaded only when it is asked. Read [`FileJob`] first,
//! then `importing.rs`.

mod importing;
mod qr;
mod replacing;
#[cfg(test)]
mod tests;

pub use importing::{Import, ImportOutcome, ImportedFiles, PASTED, is_foreign};
pub use qr::{LONGEST_QR_TEXT, QrPicture};

use crate::base::{Budget, limits::PAGE_MEMORY_BYTES};
use crate::figure::{Panel, Summary, to_dot, to_svg, to_tikz};
use crate::page::editor::check_with;
use crate::text::document::parse;
use crate::text::formats::export::{self, ExportFormat, ExportedFile};
use crate::text::formats::import::File;
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// For listing the models of an export.
const EXPORT_TIME: Duration = Duration::from_secs(60);

#[derive(Serialize, Deserialize)]
pub enum FileJob {
    /// With the open document's text and chosen check.
    Import {
        files: Vec<File>,
        earlier: ImportedFiles,
        text: String,
        check: usize,
    },
    Export {
        text: String,
        check: usize,
        format: ExportFormat,
    },
    Picture(PictureFormat, Vec<Panel>, Option<Summary>),
    QrCode(String),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum PictureFormat {
    Svg,
    Tikz,
    Dot,
}

#[derive(Serialize, Deserialize)]
pub enum FileReply {
    /// Or why the files could not be opened.
    Import(Result<Import, String>),
    Export(Result<Vec<ExportedFile>, String>),
    Picture(String),
    QrCode(Option<QrPicture>),
}

pub fn serve(job: FileJob) -> FileReply {
    match job {
        FileJob::Import { files, earlier, text, check } => {
            FileReply::Import(earlier.import(files, &text, check))
        }
        FileJob::Export { text, check, format } => {
            FileReply::Export(exported(&text, check, format))
        }
        FileJob::Picture(format, panels, summary) => {
            let write = match format {
                PictureFormat::Svg => to_svg,
                PictureFormat::Tikz => to_tikz,
                PictureFormat::Dot => to_dot,
            };
            FileReply::Picture(write(&panels, summary.as_ref()))
        }
        FileJob::QrCode(address) => FileReply::QrCode(QrPicture::new(&address)),
    }
}

fn exported(text: &str, check: usize, format: ExportFormat) -> Result<Vec<ExportedFile>, String> {
    let (parsed, budget) = (parse(text), Budget::new(EXPORT_TIME, PAGE_MEMORY_BYTES, |_| {}));
    // The page does not read huge models whole, and so may have missed an error in one.
    let error = parsed.errors.iter().find(|error| check_with(&parsed.document, error).is_none());
    let files =
        error.cloned().map_or_else(|| export::files(&parsed.document, check, format, &budget), Err);
    files.map_err(|error| error.message)
}
