//! Splits a document into tokens. It never fails: what it cannot read becomes an `Invalid` token.

use super::token::{Flaw, Token, TokenKind, after_block_quotes};
use super::{latex, signs::sign};
use crate::base::{QUOTES, Span, is_blank, is_name_character};
use crate::logic::BinaryOp;

/// How a PDF gives `≠`. The stroke alone would be an accent on a name.
const STRUCK_EQUALS: &str = "\u{338}=";

/// What the lexer is in. Braces hold a state's labels, but in a formula a subscript.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Model,
    Formula,
    /// A formula that has had a LaTeX command.
    Latex,
}

/// Yields every token, comments included, but not `End`.
#[derive(Clone)]
pub struct Lexer<'a> {
    pub text: &'a str,
    offset: usize,
    /// The last token, if it was a word: it decides whether quotes may span lines.
    previous_word: &'a str,
    /// The number of tokens since a `model` that can start an item.
    since_model: u8,
    /// How many are open.
    braces: u8,
    mode: Mode,
    /// The last token was a bracket or an operator, and not one between two `~`.
    wants_operand: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            offset: 0,
            previous_word: "",
            since_model: u8::MAX,
            braces: 0,
            mode: Mode::Formula,
            wants_operand: false,
        }
    }

    /// For a text that starts outside any formula, where LaTeX is not read.
    pub fn outside_formula(text: &'a str) -> Self {
        Self { mode: Mode::Model, ..Self::new(text) }
    }

    fn measure(&self, rest: &str, first: char) -> (TokenKind, usize) {
        let follows = |keyword: &str| self.previous_word.eq_ignore_ascii_case(keyword);
        if is_name_character(first) && first != '·' && !rest.starts_with(STRUCK_EQUALS) {
            (TokenKind::Word, self.word_length(rest))
        } else if let Some(command) = latex::command(rest) {
            latex_token(rest, command)
        } else if first == '~' && self.mode == Mode::Latex {
            (TokenKind::Invalid(Flaw::AmbiguousTilde), 1)
        } else if first == '#'
            || rest.starts_with("//")
            || (self.mode == Mode::Latex && latex::starts_comment(rest))
        {
            (TokenKind::Comment, line_length(rest))
        } else if (follows("smv") || follows("program") && matches!(self.since_model, 2 | 3))
            && let Some(inside) = after_block_quotes(rest)
        {
            let mut quotes = inside.match_indices(QUOTES);
            match quotes.find_map(|(at, _)| after_block_quotes(&inside[at..])) {
                Some(after) => (TokenKind::Block, rest.len() - after.len()),
                None => (TokenKind::Invalid(Flaw::OpenBlock), rest.len()),
            }
        } else if QUOTES.contains(&first) {
            match quoted_length(rest, first, ["note", "title", "exercise"].into_iter().any(follows))
            {
                Some(length) => (TokenKind::Quoted, length),
                None => (TokenKind::Invalid(Flaw::OpenQuote), line_length(rest)),
            }
        } else {
            sign(rest, first)
        }
    }

    fn word_length(&self, text: &str) -> usize {
        let mut after = text.trim_start_matches(is_name_character);
        let word = &text[..text.len() - after.len()];
        // Unicode allows a middle dot within names, but after a number it multiplies.
        let digits = word.len() - word.trim_start_matches(|c: char| c.is_ascii_digit()).len();
        if word[digits..].starts_with('·') {
            return digits;
        }
        if let Some(word) = word.strip_suffix('\u{338}').filter(|_| after.starts_with('=')) {
            return word.len();
        }
        if self.mode == Mode::Latex || (self.mode == Mode::Formula && word.ends_with('_')) {
            return latex::name(text).1;
        }
        if after.starts_with(" ′") {
            // A PDF sets the prime off.
            after = &after[1..];
        }
        text.len() - after.trim_start_matches(latex::PRIMES).len()
    }

    /// Whether the `~` that `rest` starts with might be more than LaTeX's space.
    fn could_negate(&self, rest: &str) -> bool {
        let (before, after) = (&self.text[..self.text.len() - rest.len()], &rest[1..]);
        let leans_on_operand =
            after.starts_with(|c| is_name_character(c) || c == '(') && before.ends_with(is_blank);
        let after_name = after.trim_start_matches(is_blank).trim_start_matches(is_name_character);
        self.wants_operand || leans_on_operand || after_name.starts_with('[')
    }

    /// Passes blanks, and LaTeX's markup that prints no symbol.
    fn skip_blanks(&mut self) -> &'a str {
        let mut rest = &self.text[self.offset..];
        loop {
            rest = rest.trim_start_matches(is_blank);
            if self.mode == Mode::Model {
                return rest;
            }
            let invisible = latex::invisible_length(rest);
            if invisible.is_some() || latex::command(rest).is_some() {
                self.mode = Mode::Latex;
            }
            let is_layout =
                rest.starts_with(['{', '}']) || (rest.starts_with('~') && !self.could_negate(rest));
            match invisible.or((is_layout && self.mode == Mode::Latex).then_some(1)) {
                Some(length) => rest = &rest[length..],
                None => return rest,
            }
        }
    }
}

fn latex_token(text: &str, command: &str) -> (TokenKind, usize) {
    let length = 1 + command.len();
    match latex::symbol(command).and_then(|symbol| Some((symbol, symbol.chars().next()?))) {
        Some((_, first)) if first.is_alphabetic() => (TokenKind::Word, length),
        Some((symbol, first)) => (sign(symbol, first).0, length),
        None if latex::name_part(text).is_some() => (TokenKind::Word, latex::name(text).1),
        None if text.starts_with("\\not=") => (TokenKind::Binary(BinaryOp::NotEqual), length + 1),
        None => (TokenKind::Invalid(Flaw::UnknownCharacter), length),
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let unread = &self.text[self.offset..];
        let rest = self.skip_blanks();
        let blank = &unread[..unread.len() - rest.len()];
        let starts_line = self.offset == 0 || blank.contains(['\n', '\r']);
        let (kind, length) = self.measure(rest, rest.chars().next()?);
        let start = self.offset + blank.len();
        self.offset = start + length;
        let text = &rest[..length];
        self.previous_word = if kind == TokenKind::Word { text } else { "" };
        if let TokenKind::Mark(brace @ ('{' | '}')) = kind {
            self.braces = self.braces.saturating_add_signed(if brace == '{' { 1 } else { -1 });
        }
        // Anywhere else `program` is a name, as it is in version 1, and a quoted name may follow it.
        if self.previous_word.eq_ignore_ascii_case("model") && (starts_line || self.braces == 0) {
            self.since_model = 0;
        } else if kind != TokenKind::Comment {
            self.since_model = self.since_model.saturating_add(1);
        }
        if kind == TokenKind::Word && text.len() == 5 && !rest[length..].starts_with('[') {
            if text.eq_ignore_ascii_case("model") {
                self.mode = Mode::Model;
            } else if text.eq_ignore_ascii_case("check") {
                self.mode = Mode::Formula;
            }
        }
        let token = Token { kind, text, span: Span::new(start, self.offset), starts_line };
        self.wants_operand = self.mode != Mode::Model && wants_operand(&token, blank.contains('~'));
        Some(token)
    }
}

fn wants_operand(token: &Token, follows_tilde: bool) -> bool {
    match token.kind {
        TokenKind::Unary(_) | TokenKind::Mark('(' | '[') => true,
        TokenKind::Binary(_) | TokenKind::Chain(_) => !follows_tilde,
        TokenKind::Word => match &*token.name() {
            "U" | "W" | "R" | "xor" => !follows_tilde,
            word => word.bytes().all(|letter| b"XFG".contains(&letter)),
        },
        _ => false,
    }
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

/// A backslash is ordinary text; a quote inside quotes is written twice.
fn quoted_length(text: &str, opening: char, may_span_lines: bool) -> Option<usize> {
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((at, character)) = characters.next() {
        match character {
            '\n' | '\r' if !may_span_lines => return None,
            '"' if characters.next_if(|&(_, next)| next == '"').is_some() => {}
            '"' => return Some(at + 1),
            '”' | '“' if opening != '"' => return Some(at + character.len_utf8()),
            _ => {}
        }
    }
    None
}
