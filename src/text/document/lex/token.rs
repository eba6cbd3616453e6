//! Tokens, and the names that they stand for.

use super::latex;
use crate::base::{QUOTES, Span};
use crate::logic::{BinaryOp, ChainOp, Quantifier, UnaryOp};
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
/// Version 1 texts may use these as names, so they are keywords only where a name could not stand.
const LATER_KEYWORDS: [&str; 5] = ["exercise", "edit", "expect", "predict", "paths"];

impl<'a> Token<'a> {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == TokenKind::Word && self.text.eq_ignore_ascii_case(keyword)
    }

    pub fn is_item_keyword(&self) -> bool {
        ITEM_KEYWORDS.iter().any(|keyword| self.is_keyword(keyword))
    }

    pub fn is_later_keyword(&self) -> bool {
        LATER_KEYWORDS.iter().any(|keyword| self.is_keyword(keyword))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Quoted)
    }

    pub fn is_number(&self) -> bool {
        self.kind == TokenKind::Word && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub fn binary_operator(&self) -> Option<BinaryOp> {
        match (self.kind, &*self.name()) {
            (TokenKind::Binary(op), _) => Some(op),
            (TokenKind::Word, "U") => Some(BinaryOp::Until),
            (TokenKind::Word, "W") => Some(BinaryOp::WeakUntil),
            (TokenKind::Word, "R") => Some(BinaryOp::Release),
            _ if self.is_keyword("xor") => Some(BinaryOp::Xor),
            (TokenKind::Word, word) if word.eq_ignore_ascii_case("mod") => Some(BinaryOp::Modulo),
            _ => None,
        }
    }

    pub fn is_comparison(&self) -> bool {
        self.binary_operator().is_some_and(BinaryOp::is_comparison)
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
        if name.is_ascii() { name } else { crate::base::composed(&name).into() }
    }
}

fn plain_word(word: &str) -> String {
    if let Some(symbol) = latex::command(word).and_then(latex::symbol) {
        return symbol.to_owned();
    }
    let mut plain = String::new();
    for character in latex::name(&word.replace(" ′", "′")).0.chars() {
        push_plain(character, &mut plain);
    }
    plain
}

/// What follows three quotes, which a word processor may have curled.
pub fn after_block_quotes(text: &str) -> Option<&str> {
    text.strip_prefix(QUOTES)?.strip_prefix(QUOTES)?.strip_prefix(QUOTES)
}

/// The plain letters behind a mathematical alphabet's letter or a ligature, as a PDF has them.
fn push_plain(character: char, plain: &mut String) {
    let code = u32::from(character);
    let nth = |first: char, index: u32| char::from_u32(u32::from(first) + index);
    match (character, code) {
        ('ﬀ'..='ﬄ', _) => *plain += ["ff", "fi", "fl", "ffi", "ffl"][code as usize - 0xfb00],
        ('ℎ', _) => plain.push('h'),
        ('ℱ', _) => plain.push('F'),
        ('ℛ', _) => plain.push('R'),
        (_, 0x1d400..=0x1d6a3) => {
            plain.extend(nth(['A', 'a'][(code as usize - 0x1d400) / 26 % 2], (code - 0x1d400) % 26))
        }
        (_, 0x1d6a8..=0x1d7c9) => plain.extend(match (code - 0x1d6a8) % 58 {
            capital @ (0..=16 | 18..=24) => nth('Α', capital),
            small @ 26..51 => nth('α', small - 26),
            _ => Some(character),
        }),
        (_, 0x1d7ce..=0x1d7ff) => plain.extend(nth('0', (code - 0x1d7ce) % 10)),
        _ => plain.push(character),
    }
}
