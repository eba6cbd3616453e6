//! Errors and warnings about a text: where, why, and how they are shown.

use serde::{Deserialize, Serialize};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// How much of a long line an excerpt keeps on each side of the fault, in characters.
const EXCERPT_REACH: usize = 60;

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// Time or memory ran out: nothing need be wrong with the text.
    pub is_exhaustion: bool,
    /// The only fault is that a model is too large to list.
    pub is_past_limit: bool,
    /// Boxed, since every level of a recursive parser has room for a diagnostic on its stack.
    pub detail: Option<Box<Detail>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Detail {
    Respelling(Respelling),
    /// Of something that is written twice.
    FirstPlace(Span),
}

/// A mistyped name, and the one that was probably meant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Respelling {
    pub typed: String,
    pub meant: String,
    /// Those that were typed onto the name, like the `G` of `Gout`.
    pub operators: String,
}

impl Respelling {
    pub fn suggestion(&self) -> String {
        format!("{} {}", self.operators, self.meant).trim_start().into()
    }
}

/// A diagnostic's place as a reader sees it. Lines and columns count from 1, columns in characters.
#[derive(Clone, Debug, PartialEq)]
pub struct Excerpt {
    pub line: usize,
    pub column: usize,
    pub before: String,
    pub marked: String,
    pub after: String,
}

impl Excerpt {
    pub fn new(span: Span, text: &str) -> Self {
        let boundary = |at: u32| {
            (0..=text.len().min(at as usize)).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
        };
        let start = boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = boundary(span.end).clamp(start, line_end);
        let column = text[line_start..start].chars().count() + 1;
        let skipped = (column - 1).saturating_sub(EXCERPT_REACH);
        let before = printable(text[line_start..start].chars().skip(skipped));
        Self {
            line: text[..start].matches('\n').count() + 1,
            column,
            before: if skipped > 0 { format!("…{before}") } else { before },
            marked: printable(shortened(&text[start..end], EXCERPT_REACH).chars()),
            after: printable(shortened(text[end..line_end].trim_end(), EXCERPT_REACH).chars()),
        }
    }

    fn underlined(&self, gutter: &str) -> String {
        let Self { line, before, marked, after, .. } = self;
        let underline = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
        format!("{line:>0$} | {before}{marked}{after}\n{gutter} | {underline}\n", gutter.len())
    }
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            severity: Severity::Error,
            span,
            message,
            help: None,
            is_exhaustion: false,
            is_past_limit: false,
            detail: None,
        }
    }

    pub fn exhausted(span: Span, reason: impl ToString) -> Self {
        Self { is_exhaustion: true, ..Self::error(span, reason.to_string()) }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// About something that is written at both places. It points at the later one.
    pub fn twice(one: Span, other: Span, message: impl Into<String>) -> Self {
        let (first, second) = if one.start < other.start { (one, other) } else { (other, one) };
        Self::error(second, message).with_first_place((first != second).then_some(first))
    }

    /// The same about a text in which its places have moved.
    pub fn moved(self, place: impl Fn(Span) -> Span) -> Self {
        let first = self.first_place().map(&place);
        Self { span: place(self.span), ..self }.with_first_place(first)
    }

    pub fn with_first_place(self, place: Option<Span>) -> Self {
        let other = self.detail.filter(|it| !matches!(**it, Detail::FirstPlace(_)));
        Self { detail: place.map(|span| Detail::FirstPlace(span).into()).or(other), ..self }
    }

    pub fn first_place(&self) -> Option<Span> {
        if let Detail::FirstPlace(span) = self.detail.as_deref()? { Some(*span) } else { None }
    }

    pub fn respelling(&self) -> Option<&Respelling> {
        if let Detail::Respelling(it) = self.detail.as_deref()? { Some(it) } else { None }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Suggests the known name that is nearest to a mistyped one.
    pub fn with_nearest<'a>(self, typed: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(typed, known) {
            Some(name) => self.with_respelling(typed, "", name),
            None => self,
        }
    }

    pub fn with_respelling(self, typed: &str, operators: &str, meant: &str) -> Self {
        let respelling =
            Respelling { typed: typed.into(), meant: meant.into(), operators: operators.into() };
        let help = format!("did you mean `{}`?", respelling.suggestion());
        Self { detail: Some(Detail::Respelling(respelling).into()), ..self.with_help(help) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn excerpt(&self, text: &str) -> Excerpt {
        Excerpt::new(self.span, text)
    }

    /// The message, the place and an underlined excerpt, for a terminal.
    pub fn render(&self, file: &str, text: &str) -> String {
        let excerpt @ Excerpt { line, column, .. } = &self.excerpt(text);
        let severity = if self.is_error() { "error" } else { "warning" };
        let message = printable(self.message.chars());
        let gutter = " ".repeat(line.to_string().len());
        let mut shown = format!("{severity}: {message}\n{gutter}--> {file}:{line}:{column}\n");
        shown += &excerpt.underlined(&gutter);
        if let Some(first) = self.first_place().map(|span| Excerpt::new(span, text)) {
            shown += &format!("{gutter} = first at {file}:{}:{}\n", first.line, first.column);
            shown += &first.underlined(&gutter);
        }
        if let Some(help) = &self.help {
            shown += &format!("{gutter} = help: {}\n", printable(help.chars()));
        }
        shown
    }
}

/// Returns an error at a span. Its message is written as for `format!`.
macro_rules! bail {
    ($span:expr, $($message:tt)+) => {
        return Err($crate::base::Diagnostic::error($span, format!($($message)+)))
    };
}
pub(crate) use bail;

/// Control characters would move a terminal's cursor, and tabs would shift the underline.
pub fn printable(characters: impl Iterator<Item = char>) -> String {
    let stand_in = |c: char| if c.is_whitespace() { ' ' } else { char::REPLACEMENT_CHARACTER };
    characters.map(|c| if c.is_control() { stand_in(c) } else { c }).collect()
}

/// At most so many characters, and `…` if there are more.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// "1 model", "2 models".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "12,345".
pub fn with_commas(number: usize) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", with_commas(number / 1000), number % 1000)
    }
}

/// The items, with `separator` between them.
pub fn joined(items: impl IntoIterator<Item: ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// The name that takes the fewest edits to reach, if it keeps anything of the typed one or is short.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 200;
    if typed.len() > LONGEST_COMPARED {
        return None;
    }
    let lowercase = typed.to_lowercase();
    let reach = typed.chars().count().div_ceil(2).max(2);
    (known.into_iter())
        .filter(|&name| name != typed && name.len() <= LONGEST_COMPARED)
        .map(|name| (strsim::osa_distance(&lowercase, &name.to_lowercase()), name))
        .min_by_key(|&(distance, _)| distance)
        .and_then(|(distance, name)| (distance <= reach).then_some(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_the_underline_follows_their_width() {
        let text = "first\n状態 -> oops\n";
        let at = text.find("oops").unwrap();
        let shown = Diagnostic::error(Span::new(at, at + 4), "no such state")
            .with_nearest("oops", ["loop", "ops"])
            .render("f", text);
        let expected = "error: no such state\n --> f:2:7\n2 | 状態 -> oops\n  |         ^^^^\n  = help: did you mean `ops`?\n";
        assert_eq!(shown, expected);
    }

    #[test]
    fn a_long_line_is_cut_around_the_fault() {
        let text = "x".repeat(10_000);
        let excerpt = Diagnostic::error(Span::new(5000, 5001), "").excerpt(&text);
        assert_eq!(excerpt.column, 5001);
        assert_eq!(excerpt.before.chars().count(), EXCERPT_REACH + 1);
        assert_eq!(excerpt.after.chars().count(), EXCERPT_REACH + 1);
    }

    #[test]
    fn an_unrelated_name_is_not_suggested() {
        assert_eq!(nearest("temperature", ["x", "ready"]), None);
    }
}
