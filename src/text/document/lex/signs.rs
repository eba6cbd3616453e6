//! The signs of a document, in all the ways that people type them or a PDF gives them up.

use super::token::{Flaw, TokenKind};
use crate::logic::BinaryOp::{self, *};
use crate::logic::{ChainOp, Quantifier, UnaryOp};

/// A PDF builds long arrows and `≠` from two glyphs, and word processors turn `-` into a dash.
const PIECED: [(&str, BinaryOp); 11] = [
    ("⇐⇒", Iff),
    ("←→", Iff),
    ("<–>", Iff),
    ("<−>", Iff),
    ("=⇒", Implies),
    ("−→", Implies),
    ("–>", Implies),
    ("−>", Implies),
    ("—>", Implies),
    ("=\u{338}", NotEqual),
    ("\u{338}=", NotEqual),
];

/// The sign that the text starts with, and its length.
pub fn sign(text: &str, first: char) -> (TokenKind, usize) {
    use TokenKind::*;
    match text.as_bytes() {
        [b'<', b'-' | b'=', b'>', ..] => return (Binary(Iff), 3),
        [b'-' | b'=', b'>', ..] => return (Binary(Implies), 2),
        [b'<', b'=', ..] => return (Binary(LessEqual), 2),
        [b'>', b'=', ..] => return (Binary(GreaterEqual), 2),
        [b'=', b'=', ..] => return (Binary(Equal), 2),
        [b'!', b'=', ..] => return (Binary(NotEqual), 2),
        [b'&', b'&', ..] | [b'/', b'\\', ..] => return (Chain(ChainOp::And), 2),
        [b'|', b'|', ..] | [b'\\', b'/', ..] => return (Chain(ChainOp::Or), 2),
        [b'[', b']', ..] => return (Unary(UnaryOp::Globally), 2),
        [b'<', b'>', ..] => return (Unary(UnaryOp::Finally), 2),
        [b'-' | b'=' | b'<' | 0x80.., ..] => {
            if let Some((pieces, op)) = PIECED.iter().find(|(pieces, _)| text.starts_with(pieces)) {
                return (Binary(*op), pieces.len());
            }
        }
        _ => {}
    }
    let kind = match narrow(first) {
        mark @ ('(' | ')' | '[' | ']' | '{' | '}' | ',' | '.' | ';' | '@' | '∈') => Mark(mark),
        '⊤' => Truth(true),
        '⊥' => Truth(false),
        '∀' => Quantifier(self::Quantifier::Forall),
        '∃' => Quantifier(self::Quantifier::Exists),
        '!' | '~' | '¬' | '∼' => Unary(UnaryOp::Not),
        '○' | '◯' | '◦' | '⚬' | '⃝' => Unary(UnaryOp::Next),
        '◇' | '◊' | '♢' | '⋄' | '♦' | '⬦' => Unary(UnaryOp::Finally),
        '□' | '◻' | '☐' | '▢' | '⬜' | '◽' => Unary(UnaryOp::Globally),
        '&' | '∧' => Chain(ChainOp::And),
        '|' | '∨' => Chain(ChainOp::Or),
        '↔' | '⇔' | '⟷' | '⟺' | '≡' => Binary(Iff),
        '→' | '⇒' | '⟶' | '⟹' => Binary(Implies),
        '⊕' | '↮' => Binary(Xor),
        '=' => Binary(Equal),
        '≠' => Binary(NotEqual),
        '<' => Binary(Less),
        '≤' | '⩽' => Binary(LessEqual),
        '>' => Binary(Greater),
        '≥' | '⩾' => Binary(GreaterEqual),
        '+' => Binary(Add),
        '-' | '−' | '–' | '‑' => Binary(Subtract),
        '*' | '×' | '·' | '⋅' | '∗' => Binary(Multiply),
        '/' => Binary(Divide),
        _ => Invalid(Flaw::UnknownCharacter),
    };
    (kind, first.len_utf8())
}

/// East Asian keyboards give a wide form of each ASCII sign.
fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((u32::from(character) - 0xfee0) as u8),
        _ => character,
    }
}
