//! A position in a text, for the readers of small languages.

use super::{Diagnostic, QUOTES, Span, bail, is_blank, is_name_character};

type Parse<T> = Result<T, Diagnostic>;

/// It always stands on a token or at the end: blanks and comments are passed at once.
#[derive(Clone)]
pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
    /// Where the last token ended.
    end: usize,
    /// The length of the comment that a text starts with, or 0.
    comment: fn(&str) -> usize,
}

/// For a comment that starts with `#` or `//` and ends with its line.
pub fn line_comment(text: &str) -> usize {
    let is_comment = text.starts_with('#') || text.starts_with("//");
    if is_comment { text.find(['\n', '\r']).unwrap_or(text.len()) } else { 0 }
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, comment: fn(&str) -> usize) -> Self {
        let mut scanner = Self { text, at: 0, end: 0, comment };
        scanner.take(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    /// From `start` to the end of the last token.
    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.end.max(start))
    }

    pub fn error_from(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span_from(start), message)
    }

    /// Takes so many bytes as a token.
    pub fn take(&mut self, length: usize) -> &'a str {
        let token = &self.rest()[..length];
        self.end = self.at + length;
        let mut rest = self.text[self.end..].trim_start_matches(is_blank);
        while let length @ 1.. = (self.comment)(rest) {
            rest = rest[length..].trim_start_matches(is_blank);
        }
        self.at = self.text.len() - rest.len();
        token
    }

    /// Whether this sign or whole word comes next.
    pub fn is_at(&self, token: &str) -> bool {
        self.rest().strip_prefix(token).is_some_and(|after| {
            !(token.ends_with(is_name_character) && after.starts_with(is_name_character))
        })
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.is_at(token);
        if found {
            self.take(token.len());
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Parse<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// The word that comes next, which is empty if none does.
    pub fn peek_word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !is_name_character(c)).unwrap_or(rest.len())]
    }

    /// Of the word that comes next, or else of its first character.
    pub fn word_span(&self) -> Span {
        let first = self.rest().chars().next().map_or(0, char::len_utf8);
        Span::new(self.at, self.at + self.peek_word().len().max(first))
    }

    /// Takes a word in any letter case.
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.peek_word().eq_ignore_ascii_case(keyword) && self.eat(self.peek_word())
    }

    /// An integer with its sign, if one comes next.
    pub fn integer(&mut self) -> Parse<Option<i64>> {
        let (start, rest) = (self.at, self.rest());
        let digits = rest.strip_prefix('-').unwrap_or(rest);
        let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        if after.len() == digits.len() {
            return Ok(None);
        }
        let number = self.take(rest.len() - after.len()).parse().map(Some);
        number.map_err(|_| self.error_from(start, "this number is too large"))
    }

    /// Text in straight or curly quotes, with no escapes, if that comes next.
    pub fn quoted(&mut self) -> Parse<Option<&'a str>> {
        let rest = self.rest();
        let Some(inner) = rest.strip_prefix(QUOTES) else { return Ok(None) };
        let length = inner.find(|c| QUOTES.contains(&c) || c == '\n').unwrap_or(inner.len());
        let Some(after) = inner[length..].strip_prefix(QUOTES) else {
            let span = Span::new(self.at, self.text.len() - inner.len() + length);
            bail!(span, "this quote is never closed");
        };
        self.take(rest.len() - after.len());
        Ok(Some(&inner[..length]))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let Some(first) = self.rest().chars().next() else {
            let message = format!("expected {what}, but the text ends here");
            return Diagnostic::error(Span::new(self.end, self.end), message);
        };
        let found: String = match self.peek_word() {
            "" => first.into(),
            word => word.chars().take(40).collect(),
        };
        let span = Span::new(self.at, self.at + found.len());
        Diagnostic::error(span, format!("expected {what}, found `{found}`"))
    }
}
