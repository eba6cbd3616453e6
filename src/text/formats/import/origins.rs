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
    pub fn locate(&self, mut diagnostic: Diagnostic) -> Located {
        let Span { start, end } = diagnostic.span;
        let contains = |span: Span| span.start <= start && end <= span.end;
        let around = self.origins.iter().filter(|origin| contains(origin.written));
        let Some(origin) = around.min_by_key(|origin| origin.written.range().len()) else {
            return Located { file: None, diagnostic };
        };
        let moved = |at| at - origin.written.start + origin.source.start;
        diagnostic.span = if origin.is_copy {
            Span { start: moved(start), end: moved(end) }
        } else {
            origin.source
        };
        Located { file: Some(origin.file), diagnostic }
    }
}
