//! The grammar of what goes between a state's braces.

use super::cursor::Cursor;
use crate::text::document::{Label, Parse, lex::TokenKind};
use crate::{base::Diagnostic, logic::BinaryOp, model::kripke::Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub const MINUS: TokenKind = TokenKind::Binary(BinaryOp::Subtract);

/// Reads labels up to, but not including, the first token that cannot continue them.
pub fn labels(cursor: &mut Cursor, words: &mut SharedNames) -> Parse<Vec<Label>> {
    let mut labels = Vec::with_capacity(1);
    while !cursor.at('}') && cursor.current.kind != TokenKind::End {
        let start = cursor.current.span;
        let name = words.take(cursor, "a proposition, or `name=value`")?;
        let has_value = cursor.take(TokenKind::Binary(BinaryOp::Equal));
        let value = if has_value { value(cursor, words)? } else { Value::Bool(true) };
        labels.push(Label { name, value, span: cursor.span_from(start) });
        if !cursor.take_mark(',') {
            break;
        }
    }
    Ok(labels)
}

fn value(cursor: &mut Cursor, words: &mut SharedNames) -> Parse<Value> {
    let negative = cursor.next.is_number() && cursor.take(MINUS);
    Ok(if cursor.current.is_number() {
        Value::Int(cursor.integer(negative)?)
    } else if cursor.take_keyword("true") {
        Value::Bool(true)
    } else if cursor.take_keyword("false") {
        Value::Bool(false)
    } else {
        Value::Symbol(words.take(cursor, "a value: a Boolean, an integer or a symbol")?)
    })
}

/// Shares the names and symbols that a large model repeats on every line.
#[derive(Default)]
pub struct SharedNames(FxHashSet<Arc<str>>);

impl SharedNames {
    fn take(&mut self, cursor: &mut Cursor, what: &str) -> Parse<Arc<str>> {
        if !cursor.current.is_name() {
            return Err(cursor.expected(what));
        }
        let word = cursor.advance().name();
        Ok(self.0.get(&*word).cloned().unwrap_or_else(|| {
            let shared: Arc<str> = word.into();
            self.0.insert(shared.clone());
            shared
        }))
    }
}

pub fn drop_repeated_labels(labels: &mut Vec<Label>) -> Parse<()> {
    if labels.len() < 2 {
        return Ok(());
    }
    let mut values = FxHashMap::default();
    let mut conflict = Ok(());
    labels.retain(|label| match values.insert(label.name.clone(), label.value.clone()) {
        Some(earlier) if earlier != label.value => {
            let message = format!("`{}` already has the value {earlier} in this state", label.name);
            conflict = Err(Diagnostic::error(label.span, message));
            false
        }
        earlier => earlier.is_none(),
    });
    conflict
}
