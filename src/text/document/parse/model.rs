//! The grammar of a drawn model's body.

use super::cursor::Cursor;
use super::labels::{MINUS, SharedNames, drop_repeated_labels, labels};
use crate::base::{Diagnostic, bail};
use crate::text::document::lex::{Token, TokenKind};
use crate::text::document::{DrawnModel, Mention, Name, Parse, Statement};
use crate::{logic::BinaryOp, model::kripke::StateId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const ARROW: TokenKind = TokenKind::Binary(BinaryOp::Implies);
/// Far past any screen, and small enough that geometry stays exact.
const FARTHEST_COORDINATE: f64 = 1e7;

/// Reads from just after the opening brace to just after the closing one.
pub fn drawn_model(cursor: &mut Cursor, notes: &mut Vec<Name>) -> Parse<DrawnModel> {
    let opening = cursor.previous.span;
    let mut parser = ModelParser::default();
    while !cursor.take_mark('}') {
        let names_a_state = continues_statement(&cursor.next) || cursor.next.starts_line;
        if cursor.take_mark(';') {
            continue;
        } else if cursor.current.is_keyword("note") && !names_a_state {
            cursor.advance();
            notes.push(cursor.expect_name("the note's text, in quotes")?);
        } else if cursor.current.kind == TokenKind::End
            || (cursor.at_item_boundary() && !names_a_state)
        {
            return Err(Diagnostic::error(opening, "this `{` is never closed: a `}` is missing"));
        } else {
            parser.statement(cursor)?;
        }
    }
    parser.finish()
}

fn continues_statement(token: &Token) -> bool {
    matches!(token.kind, ARROW | TokenKind::Mark('{' | '@'))
}

/// A short name as one number, so that looking it up follows no pointer.
fn packed(name: &str) -> Option<u64> {
    let digits = || name.bytes().fold(1, |number, byte| number << 8 | u64::from(byte));
    (name.len() < size_of::<u64>()).then(digits)
}

#[derive(Default)]
struct ModelParser {
    model: DrawnModel,
    short_ids: FxHashMap<u64, StateId>,
    long_ids: FxHashMap<Arc<str>, StateId>,
    words: SharedNames,
    /// States in the order of their first lines.
    with_lines: Vec<StateId>,
}

impl ModelParser {
    fn statement(&mut self, cursor: &mut Cursor) -> Parse<()> {
        let span = cursor.current.span;
        let mut statement = Statement::default();
        if !continues_statement(&cursor.next) && cursor.take_keyword("init") {
            statement.targets = self.mentions(cursor, "an initial state")?;
            for target in &statement.targets {
                self.model.states[target.state as usize].initial = true;
            }
        } else {
            self.state_line(cursor, &mut statement)?;
        }
        statement.span = cursor.span_from(span);
        self.model.statements.push(statement);
        // In `init a b`, the `b` is a forgotten comma and not a new statement.
        let another_follows = cursor.current.is_name()
            && (continues_statement(&cursor.next) || cursor.current.is_keyword("init"));
        if cursor.current.starts_line || cursor.at('}') || cursor.at(';') || another_follows {
            return Ok(());
        }
        let error = cursor.expected("`,` or the end of the line");
        Err(error.with_help("a state's line looks like `s1 @ 0,0 {a, n=1} -> s2, s3`"))
    }

    fn state_line(&mut self, cursor: &mut Cursor, statement: &mut Statement) -> Parse<()> {
        let subject = self.mention(cursor, "a state, `init` or `}`")?;
        statement.subject = Some(subject);
        let state = &mut self.model.states[subject.state as usize];
        if !state.has_line {
            (state.has_line, state.name.span) = (true, subject.span);
            self.with_lines.push(subject.state);
        }
        loop {
            let start = cursor.current.span;
            if statement.position.is_none() && cursor.take_mark('@') {
                let x = coordinate(cursor)?;
                cursor.expect_mark(',', "between the coordinates")?;
                state.position = Some((x, coordinate(cursor)?));
                statement.position = Some(cursor.span_from(start));
            } else if statement.labels.is_none() && cursor.take_mark('{') {
                let listed = labels(cursor, &mut self.words)?;
                if state.labels.is_empty() {
                    state.labels = listed;
                } else {
                    state.labels.extend(listed);
                }
                if !cursor.take_mark('}') {
                    return Err(cursor.expected("`,` or `}` after a label"));
                }
                statement.labels = Some(cursor.span_from(start));
            } else {
                break;
            }
        }
        if cursor.take(ARROW) {
            statement.arrow = Some(cursor.previous.span);
            statement.targets = self.mentions(cursor, "a successor")?;
            let successors = statement.targets.iter().map(|target| target.state);
            self.model.states[subject.state as usize].successors.extend(successors);
        }
        Ok(())
    }

    fn mentions(&mut self, cursor: &mut Cursor, what: &str) -> Parse<Vec<Mention>> {
        let mut mentions = Vec::with_capacity(2);
        loop {
            if cursor.current.starts_line && continues_statement(&cursor.next) {
                let Token { span, text, .. } = cursor.previous;
                bail!(span, "expected {what} after `{text}`");
            }
            mentions.push(self.mention(cursor, what)?);
            if !cursor.take_mark(',') {
                return Ok(mentions);
            }
        }
    }

    fn mention(&mut self, cursor: &mut Cursor, what: &str) -> Parse<Mention> {
        if !cursor.current.is_name() {
            return Err(cursor.expected(what));
        }
        let token = cursor.advance();
        let (name, span) = (token.name(), token.span);
        let short = packed(&name);
        let known = short.map_or_else(|| self.long_ids.get(&*name), |key| self.short_ids.get(&key));
        if let Some(&state) = known {
            return Ok(Mention { state, span });
        }
        let text = Arc::<str>::from(name);
        let state = self.model.add_state(Name { text: text.clone(), span })?;
        match short {
            Some(key) => self.short_ids.insert(key, state),
            None => self.long_ids.insert(text, state),
        };

        Ok(Mention { state, span })
    }

    /// Numbers the states in the order of their lines, and drops what is said twice.
    fn finish(self) -> Parse<DrawnModel> {
        let Self { mut model, with_lines: mut order, .. } = self;
        let count = model.states.len();
        order.extend((0..count as StateId).filter(|&id| !model.states[id as usize].has_line));
        let mut new_ids = vec![0; count];
        for (new, &old) in order.iter().enumerate() {
            new_ids[old as usize] = new as StateId;
        }
        let mut unordered: Vec<_> = model.states.into_iter().map(Some).collect();
        model.states = order.iter().filter_map(|&old| unordered[old as usize].take()).collect();
        let mut last_source = vec![usize::MAX; count];
        for (source, state) in model.states.iter_mut().enumerate() {
            state.successors.retain_mut(|target| {
                *target = new_ids[*target as usize];
                std::mem::replace(&mut last_source[*target as usize], source) != source
            });
            drop_repeated_labels(&mut state.labels)?;
        }
        for statement in &mut model.statements {
            for mention in statement.subject.iter_mut().chain(&mut statement.targets) {
                mention.state = new_ids[mention.state as usize];
            }
        }
        Ok(model)
    }
}

/// Reads `12` or `-12.5`, to six places. The standard parser's tables would add 25 kB to the page.
pub fn parse_decimal(text: &str) -> Option<f64> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let places = fraction.get(..fraction.len().min(6))?;
    let millionths: i64 = format!("{whole}{places:0<6}").parse().ok()?;
    Some(millionths as f64 / 1e6).filter(|_| !whole.is_empty())
}

fn coordinate(cursor: &mut Cursor) -> Parse<f64> {
    let sign = if cursor.take(MINUS) { -1.0 } else { 1.0 };
    if !cursor.current.is_number() {
        return Err(cursor.expected("a coordinate, as in `@ 120,40`"));
    }
    let whole = cursor.advance();
    let mut digits = whole.text.to_owned();
    if cursor.next.is_number() && cursor.take_mark('.') {
        digits = format!("{digits}.{}", cursor.advance().text);
    }
    let magnitude = parse_decimal(&digits).filter(|&value| value <= FARTHEST_COORDINATE);
    magnitude.map(|value| sign * value).ok_or_else(|| {
        Diagnostic::error(whole.span, format!("coordinates go up to {FARTHEST_COORDINATE}"))
    })
}
