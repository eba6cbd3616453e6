//! Reads other tools' files, and makes pictures and QR codes. Most visits need none of these, so
//! this runs in a worker of its own, which is loaded only when it is asked. Read [`FileJob`] first,
//! then `importing.rs`.

mod importing;
mod qr;
mod replacing;
#[cfg(test)]
mod tests;

pub use importing::{Import, ImportOutcome, ImportedFiles, PASTED, is_foreign};
pub use qr::{LONGEST_QR_TEXT, QrPicture};

use crate::figure::{Panel, Summary, to_dot, to_svg, to_tikz};
use crate::text::formats::import::File;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub enum FileJob {
    /// With the open document's text and chosen check.
    Import {
        files: Vec<File>,
        earlier: ImportedFiles,
        text: String,
        check: usize,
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
    Picture(String),
    QrCode(Option<QrPicture>),
}

pub fn serve(job: FileJob) -> FileReply {
    match job {
        FileJob::Import { files, earlier, text, check } => {
            FileReply::Import(earlier.import(files, &text, check))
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
