//! NuSMV's tokens, read one at a time.

use crate::base::{Span, is_name_character};

/// Longer ones come first, so that the first match is the longest.
const SIGNS: [&str; 15] =
    ["<->", ":=", "::", "..", "->", "<=", ">=", "!=", "<<", ">>", "/--", "==", "&&", "||", "//"];

/// Any text between two of these is a name.
pub const NAME_QUOTES: [char; 3] = ['"', '“', '”'];

/// What `--` does right after a name. NuSMV reads `a--b` as one name, but people also write
/// `x--a comment`, and documents of version 1 may.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum DoubleDash {
    #[default]
    StartsComment,
    ContinuesName,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum LexemeKind {
    /// With its quotes, if it has any: `"x"` and `x` are two names.
    Name,
    /// A digit and all that clings to it, so that `0ub4_1010` is one token.
    Number,
    /// Any other character too: a skipped specification may hold anything.
    Sign,
    #[default]
    End,
}

#[derive(Clone, Copy, Default)]
pub struct Lexeme<'a> {
    pub kind: LexemeKind,
    pub text: &'a str,
    pub span: Span,
}

/// The first token at or after the byte `from`. A comment that never ends gives the sign `/--`.
pub fn lexeme_at(source: &str, from: usize, dashes: DoubleDash) -> Lexeme<'_> {
    let rest = skip_blanks(&source[from..]);
    let start = source.len() - rest.len();
    let (kind, length) = match rest.chars().next() {
        None => (LexemeKind::End, 0),
        Some('0'..='9') => {
            (LexemeKind::Number, rest.find(|c| !is_name_character(c)).unwrap_or(rest.len()))
        }
        Some(first) if is_name_character(first) => (LexemeKind::Name, name_length(rest, dashes)),
        Some(first) => match quoted_length(rest) {
            Some(length) => (LexemeKind::Name, length),
            None => {
                let sign = SIGNS.iter().find(|&sign| rest.starts_with(sign));
                (LexemeKind::Sign, sign.map_or(first.len_utf8(), |sign| sign.len()))
            }
        },
    };
    let text = if &rest[..length] == "\u{2212}" { "-" } else { &rest[..length] };
    Lexeme { kind, text, span: Span::new(start, start + length) }
}

/// Whether the two meanings of [`DoubleDash`] could make a difference.
pub fn has_joined_dashes(source: &str) -> bool {
    let ends_name = |c| is_name_character(c) || matches!(c, '$' | '#');
    source.match_indices("--").any(|(at, _)| source[..at].ends_with(ends_name))
}

fn quoted_length(text: &str) -> Option<usize> {
    let inner = text.strip_prefix(NAME_QUOTES)?;
    let end = inner.find(|c| NAME_QUOTES.contains(&c) || matches!(c, '\n' | '\r'))?;
    inner[end..].strip_prefix(NAME_QUOTES).map(|after| text.len() - after.len())
}

/// `p1-TOKEN` is one name, but the `-` of an arrow belongs to none.
fn name_length(text: &str, dashes: DoubleDash) -> usize {
    let ends_name = |&(at, character): &(usize, char)| match character {
        '-' if text[at + 1..].starts_with('-') => dashes == DoubleDash::StartsComment,
        '-' => text[at + 1..].starts_with('>'),
        '$' | '#' => false,
        _ => !is_name_character(character),
    };
    text.char_indices().find(ends_name).map_or(text.len(), |(at, _)| at)
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
        });
        if text.starts_with("--") {
            text = text.find(['\n', '\r']).map_or("", |end| &text[end..]);
        } else if let Some((_, after)) = text.strip_prefix("/--").and_then(|c| c.split_once("--/"))
        {
            text = after;
        } else {
            return text;
        }
    }
}
