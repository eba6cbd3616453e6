//! The parsers' view of the tokens: two of lookahead, no comments, and errors that say what was found.

use crate::base::{Diagnostic, Span, shortened};
use crate::logic::Quantifier;
use crate::text::document::lex::{Flaw, Lexer, Token, TokenKind, latex};
use crate::text::document::{Name, Parse};

#[derive(Clone)]
pub struct Cursor<'a> {
    lexer: Lexer<'a>,
    end: Token<'a>,
    pub previous: Token<'a>,
    pub current: Token<'a>,
    pub next: Token<'a>,
    pub open_brackets: usize,
    /// Whether a line that starts with a later keyword ends the item. Only what version 1 would
    /// refuse is read so.
    pub heeds_later_keywords: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(lexer: Lexer<'a>) -> Self {
        let span = Span::new(lexer.text.len(), lexer.text.len());
        let end = Token { kind: TokenKind::End, text: "", span, starts_line: true };
        let mut cursor = Self {
            lexer,
            end,
            previous: end,
            current: end,
            next: end,
            open_brackets: 0,
            heeds_later_keywords: false,
        };
        cursor.advance();
        cursor.advance();
        cursor.previous.span = Span::default();
        cursor
    }

    pub fn advance(&mut self) -> Token<'a> {
        self.previous = self.current;
        self.current = self.next;
        self.next = self.lexer.find(|token| token.kind != TokenKind::Comment).unwrap_or(self.end);
        self.previous
    }

    pub fn at(&self, mark: char) -> bool {
        self.current.kind == TokenKind::Mark(mark)
    }

    pub fn take(&mut self, kind: TokenKind) -> bool {
        let found = self.current.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    pub fn take_mark(&mut self, mark: char) -> bool {
        self.take(TokenKind::Mark(mark))
    }

    pub fn take_keyword(&mut self, keyword: &str) -> bool {
        self.current.is_keyword(keyword) && self.take(TokenKind::Word)
    }

    /// Whether the current token follows the previous one with nothing between them.
    pub fn is_joined(&self) -> bool {
        self.previous.span.end == self.current.span.start
    }

    /// Whether the item being read is over. `engine[A]` is a variable, even at a line's start.
    pub fn at_item_boundary(&self) -> bool {
        self.current.kind == TokenKind::End
            || (self.current.starts_line
                && (self.current.is_item_keyword()
                    || self.heeds_later_keywords
                        && self.current.is_later_keyword()
                        && self.next.is_name())
                && self.next.kind != TokenKind::Mark('['))
    }

    pub fn quantifier(&self) -> Option<Quantifier> {
        match self.current.kind {
            TokenKind::Quantifier(quantifier) => Some(quantifier),
            _ if !self.next.is_name() => None,
            _ if self.current.is_keyword("forall") => Some(Quantifier::Forall),
            _ if self.current.is_keyword("exists") => Some(Quantifier::Exists),
            _ => None,
        }
    }

    pub fn skip_to_item_boundary(&mut self) {
        self.heeds_later_keywords = true;
        while !self.at_item_boundary() {
            self.advance();
        }
        self.heeds_later_keywords = false;
    }

    pub fn expect_line_end(&self) -> Parse<()> {
        if self.current.starts_line { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// From `start` to the end of the last token read.
    pub fn span_from(&self, start: Span) -> Span {
        start.to(self.previous.span)
    }

    pub fn expect_mark(&mut self, mark: char, purpose: &str) -> Parse<()> {
        if self.take_mark(mark) {
            return Ok(());
        }
        Err(self.expected(&format!("`{mark}` {purpose}")))
    }

    pub fn expect_name(&mut self, what: &str) -> Parse<Name> {
        if !self.current.is_name() || self.at_item_boundary() {
            return Err(self.expected(what));
        }
        let token = self.advance();
        Ok(Name { text: token.name().into(), span: token.span })
    }

    /// Reads the current token, a number, with the given sign.
    pub fn integer(&mut self, negative: bool) -> Parse<i64> {
        let token = self.advance();
        let magnitude = token.text.parse::<i128>().ok();
        magnitude.and_then(|n| i64::try_from(if negative { -n } else { n }).ok()).ok_or_else(|| {
            Diagnostic::error(token.span, "this number is too large: integers have 64 bits")
        })
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let Token { kind, text, span, .. } = self.current;
        let shown = |text| shortened(text, 40);
        let at = |message: &str| Diagnostic::error(span, message);
        let error = match kind {
            TokenKind::Invalid(Flaw::OpenQuote) => at("this quote is never closed"),
            TokenKind::Invalid(Flaw::OpenBlock) => at("this model's text has no closing `\"\"\"`"),
            TokenKind::Invalid(Flaw::AmbiguousTilde) => {
                at("this `~` could be LaTeX's space, or a negation")
                    .with_help("write `\\neg` for a negation, or else remove it")
            }
            TokenKind::Invalid(Flaw::UnknownCharacter) if latex::command(text).is_some() => {
                at(&format!("the LaTeX command `{}` is not known", shown(text)))
                    .with_help("write out what it stands for")
            }
            TokenKind::Invalid(Flaw::UnknownCharacter) => {
                let code = text.chars().next().map_or(0, u32::from);
                at(&format!("expected {what}, found `{text}` (U+{code:04X})"))
            }
            _ if self.at_item_boundary() => Diagnostic::error(
                self.previous.span,
                format!("expected {what} after `{}`", shown(self.previous.text)),
            ),
            _ => at(&format!("expected {what}, found `{}`", shown(text))),
        };
        if self.previous.kind == TokenKind::Quoted && self.previous.text.ends_with("\\\"") {
            return error.with_help("a quote inside quotes is written twice: \"a \"\"b\"\" c\"");
        }
        error
    }
}
