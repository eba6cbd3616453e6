//! Small changes to a text, gathered against its spans and then made at once.

use crate::base::Order;
use crate::text::document::{Lexer, TokenKind};
use std::ops::Range;

pub struct Splicer<'a> {
    pub text: &'a str,
    changes: Vec<(Range<usize>, String)>,
}

impl<'a> Splicer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, changes: Vec::new() }
    }

    pub fn insert(&mut self, at: usize, new: impl Into<String>) {
        self.changes.push((at..at, new.into()));
    }

    /// Comments in the range survive, just before the new text.
    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        let comments =
            Lexer::new(&self.text[range.clone()]).filter(|token| token.kind == TokenKind::Comment);
        let kept: String = comments.map(|comment| format!(" {}\n  ", comment.text)).collect();
        self.changes.push((range, kept + new));
    }

    /// Nothing in the range survives.
    pub fn overwrite(&mut self, range: Range<usize>, new: String) {
        self.changes.push((range, new));
    }

    /// Removes the range and the spaces before it.
    pub fn remove_with_spaces(&mut self, range: Range<usize>) {
        self.replace(self.text[..range.start].trim_end_matches([' ', '\t']).len()..range.end, "");
    }

    /// Removes the range but not its comments, and its line too if nothing else is on it.
    pub fn remove_statement(&mut self, range: Range<usize>) {
        self.replace(self.whole_lines(range), "");
    }

    /// Removes an item whole, with its comments and the blank line above it.
    pub fn remove_item(&mut self, range: Range<usize>) {
        let mut range = self.whole_lines(range);
        range.start -= usize::from(self.text[..range.start].ends_with("\n\n"));
        self.changes.push((range, String::new()));
    }

    fn whole_lines(&self, range: Range<usize>) -> Range<usize> {
        let line_end = self.line_end(range.end);
        match self.indent_before(range.start) {
            Some(indent) if self.text[range.end..line_end].trim().is_empty() => {
                range.start - indent.len()..(line_end + 1).min(self.text.len())
            }
            _ => range,
        }
    }

    /// The blanks between the line's start and `at`. `None` if there is more than blanks.
    pub fn indent_before(&self, at: usize) -> Option<&'a str> {
        let before = self.text[..at].trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with('\n')).then(|| &self.text[before.len()..at])
    }

    pub fn line_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |length| at + length)
    }

    /// Where something that ends at `at` can be followed by new lines: past a trailing comment.
    pub fn after_comment(&self, at: usize) -> usize {
        let line_end = self.line_end(at);
        let next = Lexer::new(&self.text[at..line_end]).next();
        if next.is_none_or(|token| token.kind == TokenKind::Comment) { line_end } else { at }
    }

    pub fn finish(mut self) -> String {
        self.changes.order_by_key(|(range, _)| (range.start, range.end));
        let (mut result, mut copied) = (String::with_capacity(self.text.len()), 0);
        for (range, new) in &self.changes {
            result += &self.text[copied..range.start.max(copied)];
            result += new;
            copied = copied.max(range.end);
        }
        result + &self.text[copied..]
    }
}
