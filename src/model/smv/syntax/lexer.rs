//! NuSMV's tokens, read one at a time.

use crate::base::{Span, is_name_character};

/// Longer ones come first, so that the first match is the longest.
const SIGNS: [&str; 15] =
    ["<->", ":=", "::", "..", "->", "<=", ">=", "!=", "<<", ">>", "/--", "==", "&&", "||", "//"];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum LexemeKind {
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
pub fn lexeme_at(source: &str, from: usize) -> Lexeme<'_> {
    let rest = skip_blanks(&source[from..]);
    let start = source.len() - rest.len();
    let (kind, length) = match rest.chars().next() {
        None => (LexemeKind::End, 0),
        Some('0'..='9') => {
            (LexemeKind::Number, rest.find(|c| !is_name_character(c)).unwrap_or(rest.len()))
        }
        Some(first) if is_name_character(first) => (LexemeKind::Name, name_length(rest)),
        Some(first) => {
            let sign = SIGNS.iter().find(|&sign| rest.starts_with(sign));
            (LexemeKind::Sign, sign.map_or(first.len_utf8(), |sign| sign.len()))
        }
    };
    let text = if &rest[..length] == "\u{2212}" { "-" } else { &rest[..length] };
    Lexeme { kind, text, span: Span::new(start, start + length) }
}

/// `p1-TOKEN` is one name, but the `-` of an arrow or a comment belongs to none.
fn name_length(text: &str) -> usize {
    let ends_name = |&(at, character): &(usize, char)| match character {
        '-' => text[at + 1..].starts_with(['>', '-']),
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
