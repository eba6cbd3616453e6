//! Documents, links and other tools' files.

pub mod document;
pub mod formats;
