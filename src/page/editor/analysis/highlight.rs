//! Splits a text into ranges to colour and to underline.

use crate::base::{Diagnostic, Severity};
use crate::model::program;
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
    let tokens = Vec::from_iter(Lexer::new(text));
    for (at, token) in tokens.iter().enumerate() {
        let starts = |words: &[&str]| {
            tokens[at..].iter().take(words.len()).map(|it| it.text).eq(words.iter().copied())
        };
        let mut paint_words = |count: usize| {
            styles[token.span.to(tokens[at + count - 1].span).range()].fill("keyword")
        };
        match tokens.get(at + 1) {
            Some(next) if next.kind == TokenKind::Mark('[') => {}
            Some(next) if next.kind == TokenKind::Block && token.is_keyword("program") => {
                paint_words(1);
                let (code, offset) = next.block_content();
                paint_program(code, &mut styles[offset as usize..]);
            }
            _ if starts(&["boolean", "program"]) => paint_words(1),
            _ if starts(&["up", "to", "stuttering"])
                || starts(&["under", "every", "stuttering"]) =>
            {
                paint_words(3)
            }
            _ if style(token).is_empty() => {}
            _ => styles[token.span.range()].fill(style(token)),
        }
    }
    ranges(text, &styles, diagnostics)
}

/// The same for a program alone.
pub fn highlight_program(text: &str) -> Vec<StyledRange> {
    let mut styles = vec![""; text.len()];
    paint_program(text, &mut styles);
    ranges(text, &styles, &[])
}

fn paint_program(text: &str, styles: &mut [&'static str]) {
    for token in Lexer::outside_formula(text) {
        styles[token.span.range()].fill(match token.kind {
            TokenKind::Comment => "comment",
            _ if program::KEYWORDS.contains(&token.text) => "keyword",
            TokenKind::Word if token.is_number() => "number",
            _ => "",
        });
    }
}

fn ranges(text: &str, styles: &[&'static str], diagnostics: &[Diagnostic]) -> Vec<StyledRange> {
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
