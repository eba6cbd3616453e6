//! A hash of the tokens that a check's answer depends on: its own and the models', without
//! positions, notes and comments. In an exercise every check's tokens count, for the marks.
//!
//! Texts with the same fingerprint have the same answer, so moving a state starts no new check.

use super::abridged::AbridgedParse;
use crate::base::{Order, Span};
use crate::page::editor::workspace::keeps_from_running;
use crate::text::document::{Check, Lexer, TokenKind};
use std::hash::{DefaultHasher, Hash, Hasher};

#[derive(Clone, Debug, Default)]
pub struct CheckFingerprint {
    /// Hashed in 64 bits, so that two texts all but never share it by chance.
    digest: u64,
    /// The same of the models and the formula alone, however they are spaced.
    pub subject: u64,
    token_starts: Vec<u32>,
}

impl PartialEq for CheckFingerprint {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest && self.token_starts.len() == other.token_starts.len()
    }
}

impl CheckFingerprint {
    /// `abridged` is `text` as it was parsed.
    pub fn new(text: &str, abridged: &AbridgedParse, check: usize) -> Self {
        let document = &abridged.parsed.document;
        let mut ignored: Vec<Span> = Vec::new();
        let mut regions: Vec<Span> = document.models.iter().map(|model| model.span).collect();
        for model in &document.models {
            ignored.extend(model.notes.iter().map(|note| note.span));
            let statements = model.drawn().into_iter().flat_map(|drawn| &drawn.statements);
            ignored.extend(statements.filter_map(|statement| statement.position));
        }
        let chosen = document.checks.get(check);
        // An exercise is marked on all its checks at once.
        let counts = |it: &&Check| {
            document.exercise.is_some() || chosen.is_some_and(|own| own.span == it.span)
        };
        regions.extend(document.exercise.iter().map(|exercise| exercise.span));
        for check in document.written_checks().filter(counts) {
            regions.push(check.span);
            ignored.extend(check.notes.iter().map(|note| note.span));
        }
        ignored.order_by_key(|span| span.start);
        regions.order_by_key(|span| span.start);
        let mut ignored = ignored.into_iter().peekable();
        let (mut hasher, mut token_starts) = (DefaultHasher::new(), Vec::new());
        abridged.blanked.iter().for_each(|span| text[span.range()].hash(&mut hasher));
        let mut subject = DefaultHasher::new();
        // The checks of one text differ only in the model that they are tried on.
        chosen.and_then(|it| it.tried_on.as_ref()).map(|model| &model.text).hash(&mut hasher);
        document.exercise.as_ref().map(|_| check).hash(&mut hasher);
        // An error can lie in what is otherwise ignored.
        let errors = abridged.parsed.errors.iter();
        errors.filter(|it| keeps_from_running(document, it, check)).count().hash(&mut hasher);
        for region in regions {
            // In a formula even a space can matter: `p.x` is a name, and `p .x` is not.
            let is_formula = document.checks.iter().any(|it| it.span == region);
            let mut end = 0;
            for token in Lexer::new(&abridged.text[region.range()]) {
                let start = region.start + token.span.start;
                while ignored.next_if(|span| span.end <= start).is_some() {}
                let is_ignored = ignored.peek().is_some_and(|span| span.start <= start);
                if !is_ignored && token.kind != TokenKind::Comment {
                    let is_joined = is_formula && token.span.start == end;
                    (token.text, token.starts_line, is_joined).hash(&mut hasher);
                    token_starts.push(start);
                    if !is_formula
                        || chosen
                            .is_some_and(|it| it.formula_span.range().contains(&(start as usize)))
                    {
                        token.text.hash(&mut subject);
                    }
                }
                end = token.span.end;
            }
        }
        Self { digest: hasher.finish(), subject: subject.finish(), token_starts }
    }

    /// Where a span of this text lies in another that has the same fingerprint.
    pub fn carry(&self, span: Span, other: &Self) -> Span {
        let carry = |at: u32, is_end: bool| {
            let before =
                self.token_starts.partition_point(|&start| start + u32::from(is_end) <= at);
            let Some(token) = before.checked_sub(1) else { return at };
            let offset = at - self.token_starts[token];
            other.token_starts.get(token).map_or(at, |start| start + offset)
        };
        Span { start: carry(span.start, false), end: carry(span.end, span.end > span.start) }
    }
}
