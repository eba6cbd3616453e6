//! Tokens, and the names that they stand for.

use super::{latex, signs::push_plain};
use crate::{
    base::diagnostic::Span,
    logic::{BinaryOp, ChainOp, Quantifier, UnaryOp},
};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name, a keyword or a number.
    Word,
    Quoted,
    /// The `"""` block of a NuSMV model.
    Block,
    Comment,
    /// One of `( ) [ ] { } , . ; @ ∈`.
    Mark(char),
    Truth(bool),
    Quantifier(Quantifier),
    Unary(UnaryOp),
    Chain(ChainOp),
    /// `->` is `Implies` and `-` is `Subtract`, wherever they stand.
    Binary(BinaryOp),
    Invalid(Flaw),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    UnknownCharacter,
    OpenQuote,
    OpenBlock,
    /// In LaTeX it is a space, and else a negation.
    AmbiguousTilde,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
    pub starts_line: bool,
}

pub const BLOCK_QUOTES: &str = "\"\"\"";
const ITEM_KEYWORDS: [&str; 6] = ["check", "model", "note", "title", "prophecy", "engine"];
pub const QUOTES: [char; 4] = ['"', '“', '”', '„'];
pub const PRIMES: [char; 3] = ['\'', '′', '’'];

impl<'a> Token<'a> {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == TokenKind::Word && self.text.eq_ignore_ascii_case(keyword)
    }

    pub fn is_item_keyword(&self) -> bool {
        ITEM_KEYWORDS.iter().any(|keyword| self.is_keyword(keyword))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Quoted)
    }

    pub fn is_number(&self) -> bool {
        self.kind == TokenKind::Word && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// The text between a block's quotes, and how far into the document it starts.
    pub fn block_content(&self) -> (&'a str, u32) {
        let inside = after_block_quotes(self.text).unwrap_or_default();
        let end = inside.char_indices().nth_back(2).map_or(0, |(at, _)| at);
        (&inside[..end], self.span.end - inside.len() as u32)
    }

    /// What a word or quoted text stands for. An accent is the same however it was encoded.
    pub fn name(&self) -> Cow<'a, str> {
        let name: Cow<str> = if self.kind == TokenKind::Quoted {
            let mut inner = self.text.chars();
            inner.next();
            inner.next_back();
            let inner = inner.as_str();
            if inner.contains(['"', '\r']) {
                inner.replace("\"\"", "\"").replace('\r', "").into()
            } else {
                inner.into()
            }
        } else if self.text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            return self.text.into();
        } else {
            plain_word(self.text).into()
        };
        if name.is_ascii() { name } else { crate::base::unicode::composed(&name).into() }
    }
}

pub fn is_prime(character: char) -> bool {
    PRIMES.contains(&character)
}

fn plain_word(word: &str) -> String {
    if let Some(symbol) = latex::command(word).and_then(latex::symbol) {
        return symbol.to_owned();
    }
    let mut plain = String::new();
    for character in latex::name(&word.replace(" ′", "′"), is_prime).0.chars() {
        push_plain(character, &mut plain);
    }
    plain
}

/// What follows three quotes, which a word processor may have curled.
pub fn after_block_quotes(text: &str) -> Option<&str> {
    text.strip_prefix(QUOTES)?.strip_prefix(QUOTES)?.strip_prefix(QUOTES)
}
