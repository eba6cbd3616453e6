//! An assembled text, and the way back from a place in it to a place in a file.

use crate::base::{Diagnostic, Span};

/// A diagnostic about one of the files, by its index, or else about the document itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Located {
    pub file: Option<usize>,
    pub diagnostic: Diagnostic,
}

#[derive(Debug, Default)]
pub struct Imported {
    pub text: String,
    pub warnings: Vec<Located>,
    /// Warnings about specifications that have no check. Notes in the text say the same.
    pub skipped: Vec<Located>,
    origins: Vec<SpanOrigin>,
}

#[derive(Debug)]
#[cfg_attr(target_arch = "wasm32", allow(dead_code, reason = "the page shows the document itself"))]
struct SpanOrigin {
    written: Span,
    file: usize,
    source: Span,
    /// Byte for byte, so that a part of the one is a part of the other.
    is_copy: bool,
}

impl Imported {
    /// Appends a text that starts `offset` bytes into its file.
    pub(super) fn copy(&mut self, text: &str, file: Option<usize>, offset: usize) {
        let written = Span::new(self.text.len(), self.text.len() + text.len());
        let source = Span::new(offset, offset + text.len());
        self.origins.extend(file.map(|file| SpanOrigin { written, file, source, is_copy: true }));
        self.text += text;
    }

    /// Appends a translation. Each pair is a span of `text`, and the span of the file behind it.
    pub(super) fn translate(
        &mut self,
        text: &str,
        file: usize,
        pairs: impl Iterator<Item = (Span, Span)>,
    ) {
        let offset = self.text.len() as u32;
        let whole = (Span::new(0, text.len()), Span::default());
        self.origins.extend(pairs.chain([whole]).map(|(Span { start, end }, source)| SpanOrigin {
            written: Span { start: start + offset, end: end + offset },
            file,
            source,
            is_copy: false,
        }));
        self.text += text;
    }

    /// Leaves a blank line before the next item.
    pub(super) fn separate(&mut self) {
        while !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    pub(super) fn warn(&mut self, file: usize, warnings: Vec<Diagnostic>) {
        let located = |diagnostic| Located { file: Some(file), diagnostic };
        self.warnings.extend(warnings.into_iter().map(located));
    }

    /// Moves a diagnostic about [`Self::text`] to the file that the part came from.
    #[cfg(any(test, not(target_arch = "wasm32")))]
    pub fn locate(&self, diagnostic: Diagnostic) -> Located {
        let Some((file, span)) = self.source(diagnostic.span) else {
            return Located { file: None, diagnostic };
        };
        let other = diagnostic.first_place().and_then(|other| self.source(other));
        let first = other.filter(|other| other.0 == file).map(|other| other.1);
        Located {
            file: Some(file),
            diagnostic: Diagnostic { span, ..diagnostic }.with_first_place(first),
        }
    }

    #[cfg(any(test, not(target_arch = "wasm32")))]
    fn source(&self, Span { start, end }: Span) -> Option<(usize, Span)> {
        let contains = |span: Span| span.start <= start && end <= span.end;
        let around = self.origins.iter().filter(|origin| contains(origin.written));
        let origin = around.min_by_key(|origin| origin.written.range().len())?;
        let moved = |at| at - origin.written.start + origin.source.start;
        let span = match origin.is_copy {
            true => Span { start: moved(start), end: moved(end) },
            false => origin.source,
        };
        Some((origin.file, span))
    }
}
