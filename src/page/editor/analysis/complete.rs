//! Names that could finish the word being typed in a formula.

use crate::logic::{BinaryOp, print_name};
use crate::model::kripke::{Kripke, Value};
use crate::page::editor::fits_a_drawing;
use crate::text::document::{Document, Lexer, Token, TokenKind};
use serde::{Deserialize, Serialize};
use std::ops::Range;

const MOST_OFFERED: usize = 8;
const MOST_KNOWN: usize = 500;

/// The names in a document.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Vocabulary {
    pub models: Vec<String>,
    pub variables: Vec<String>,
    pub symbols: Vec<String>,
}

impl Vocabulary {
    /// Leaves out the variables of models that the page does not draw: the worker knows those.
    pub fn of_document(document: &Document) -> Self {
        let mut vocabulary = Self::default();
        for model in &document.models {
            add(&mut vocabulary.models, &model.name.text);
            let states =
                model.drawn().filter(|drawn| fits_a_drawing(drawn)).map(|drawn| &drawn.states);
            for label in states.into_iter().flatten().flat_map(|state| &state.labels) {
                vocabulary.learn(&label.name, std::slice::from_ref(&label.value));
            }
        }
        vocabulary
    }

    pub fn of_kripke(kripke: &Kripke) -> Self {
        let mut vocabulary = Self::default();
        kripke.variables.iter().for_each(|each| vocabulary.learn(each.name(), each.domain()));
        vocabulary
    }

    pub fn merge(&mut self, other: &Self) {
        other.variables.iter().for_each(|name| add(&mut self.variables, name));
        other.symbols.iter().for_each(|name| add(&mut self.symbols, name));
    }

    fn learn(&mut self, variable: &str, values: &[Value]) {
        add(&mut self.variables, variable);
        for value in values {
            if let Value::Symbol(symbol) = value {
                add(&mut self.symbols, symbol);
            }
        }
    }
}

fn add(names: &mut Vec<String>, name: &str) {
    if names.len() < MOST_KNOWN && !names.iter().any(|known| known == name) {
        names.push(name.to_owned());
    }
}

pub struct Completion {
    /// The bytes that an offer replaces.
    pub range: Range<usize>,
    pub offers: Vec<String>,
}

pub fn complete(formula: &str, caret: usize, vocabulary: &Vocabulary) -> Completion {
    let mut before: Vec<Token> = Lexer::new(&formula[..caret]).collect();
    let word =
        before.pop_if(|last| last.kind == TokenKind::Word && last.span.end as usize == caret);
    let typed = word.map_or("", |word| word.text);
    let binds = |token: &Token| {
        matches!(token.kind, TokenKind::Quantifier(_))
            || token.is_keyword("forall")
            || token.is_keyword("exists")
    };
    let traces = before.windows(2).filter(|pair| binds(&pair[0]) && pair[1].is_name());
    let traces: Vec<&str> = traces.map(|pair| pair[1].text).collect();
    let written =
        |names: &[String]| names.iter().map(|n| print_name(n).into_owned()).collect::<Vec<_>>();
    let atoms = || {
        let variables = written(&vocabulary.variables);
        let atoms = variables.iter().flat_map(|v| traces.iter().map(move |t| format!("{v}[{t}]")));
        atoms.collect::<Vec<_>>()
    };
    let quantifiers = ["forall ".to_owned(), "exists ".to_owned()];
    let candidates: Vec<String> = match before.last() {
        None => quantifiers.into(),
        Some(last) if binds(last) => Vec::new(),
        Some(last) if last.is_keyword("in") || last.kind == TokenKind::Mark('∈') => {
            written(&vocabulary.models)
        }
        Some(last) if last.kind == TokenKind::Mark('[') => {
            let closing = if formula[caret..].starts_with(']') { "" } else { "]" };
            traces.iter().map(|trace| format!("{trace}{closing}")).collect()
        }
        _ if typed.is_empty() => Vec::new(),
        Some(last) => match last.kind {
            TokenKind::Mark('.') => quantifiers.into_iter().chain(atoms()).collect(),
            TokenKind::Binary(BinaryOp::Equal | BinaryOp::NotEqual) => {
                [written(&vocabulary.symbols), atoms()].concat()
            }
            _ => atoms(),
        },
    };
    let fits = |offer: &String| offer != typed && offer.trim_start_matches('"').starts_with(typed);
    let offers = candidates.into_iter().filter(fits).take(MOST_OFFERED).collect();
    Completion { range: caret - typed.len()..caret, offers }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offers(typed: &str) -> Vec<String> {
        let names = |names: &[&str]| names.iter().map(ToString::to_string).collect();
        let vocabulary = Vocabulary {
            models: names(&["K1", "my model"]),
            variables: names(&["act", "safe"]),
            symbols: names(&["send"]),
        };
        complete(typed, typed.len(), &vocabulary).offers
    }

    #[test]
    fn offers_depend_on_what_comes_before() {
        assert_eq!(offers("fo"), ["forall "]);
        assert_eq!(offers("forall A in "), ["K1", "\"my model\""]);
        assert_eq!(offers("∀A. ∃B. G (a"), ["act[A]", "act[B]"]);
        assert_eq!(offers("∀A. ∃B. G act["), ["A]", "B]"]);
        assert_eq!(offers("∀A. act[A] = s"), ["send", "safe[A]"]);
        assert!(offers("forall a").is_empty());
    }
}
