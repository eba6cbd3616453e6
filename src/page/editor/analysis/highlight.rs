//! Splits a text into ranges to colour and to underline.

use crate::base::{Diagnostic, Severity};
use crate::text::document::{Lexer, Token, TokenKind};
use std::ops::Range;

const KEYWORDS: [&str; 7] = ["init", "smv", "forall", "exists", "in", "true", "false"];

pub struct StyledRange {
    pub range: Range<usize>,
    /// A CSS class, or empty for plain text.
    pub style: &'static str,
    pub fault: Option<Severity>,
}

/// The ranges cover the text exactly, in order.
pub fn highlight(text: &str, diagnostics: &[Diagnostic]) -> Vec<StyledRange> {
    let mut styles = vec![""; text.len()];
    let mut tokens = Lexer::new(text).peekable();
    while let Some(token) = tokens.next() {
        let is_variable = tokens.peek().is_some_and(|next| next.kind == TokenKind::Mark('['));
        if !is_variable {
            styles[token.span.range()].fill(style(&token));
        }
    }
    let mut faults = vec![None; text.len()];
    // Errors go last, over any warning.
    let warnings = diagnostics.iter().filter(|each| !each.is_error());
    for diagnostic in warnings.chain(diagnostics.iter().filter(|each| each.is_error())) {
        let Range { start, end } = diagnostic.span.range();
        let start = start.min(text.len().saturating_sub(1));
        faults[start..end.max(start + 1).min(text.len())].fill(Some(diagnostic.severity));
    }
    let mut ranges: Vec<StyledRange> = Vec::new();
    for (at, character) in text.char_indices() {
        let (style, fault, end) = (styles[at], faults[at], at + character.len_utf8());
        match ranges.last_mut() {
            Some(last) if last.style == style && last.fault == fault => last.range.end = end,
            _ => ranges.push(StyledRange { range: at..end, style, fault }),
        }
    }
    ranges
}

fn style(token: &Token) -> &'static str {
    let is_temporal = || token.text.chars().all(|letter| "XFGUWR".contains(letter));
    match token.kind {
        TokenKind::Comment => "comment",
        TokenKind::Quoted => "string",
        TokenKind::Quantifier(_) | TokenKind::Truth(_) => "keyword",
        TokenKind::Unary(_) | TokenKind::Binary(_) | TokenKind::Chain(_) => "operator",
        TokenKind::Word if token.is_number() => "number",
        TokenKind::Word if token.is_item_keyword() && token.starts_line => "keyword",
        TokenKind::Word if token.is_later_keyword() && token.starts_line => "keyword",
        TokenKind::Word if KEYWORDS.iter().any(|keyword| token.is_keyword(keyword)) => "keyword",
        TokenKind::Word if is_temporal() || token.is_keyword("xor") || token.is_keyword("mod") => {
            "operator"
        }
        _ => "",
    }
}
