//! Names that could finish the word being typed in a formula.

use crate::logic::{BinaryOp, print_name};
use crate::model::kripke::{Kripke, Value};
use crate::page::editor::fits_a_drawing;
use crate::text::document::{Lexer, Token, TokenKind, WrittenModel};
use serde::{Deserialize, Serialize};
use std::ops::Range;

const MOST_OFFERED: usize = 8;
const MOST_KNOWN: usize = 500;

/// The names in a document.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Vocabulary {
    pub models: Vec<String>,
    pub variables: Vec<KnownVariable>,
    pub symbols: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KnownVariable {
    pub name: String,
    pub least: Value,
    pub greatest: Value,
}

impl KnownVariable {
    /// Whether a formula can compare the two.
    pub fn is_like(&self, other: &Self) -> bool {
        self.least.kind() == other.least.kind() || self.greatest.kind() == other.greatest.kind()
    }
}

impl Vocabulary {
    /// Leaves out the variables of models that the page does not draw: the worker knows those.
    pub fn of_model(model: &WrittenModel) -> Self {
        let mut vocabulary = Self { models: vec![model.name.text.to_string()], ..Self::default() };
        let states = model.drawn().filter(|drawn| fits_a_drawing(drawn)).map(|drawn| &drawn.states);
        for label in states.into_iter().flatten().flat_map(|state| &state.labels) {
            match label.value {
                Value::Bool(_) => vocabulary.learn(&label.name, &[false, true].map(Value::Bool)),
                _ => vocabulary.learn(&label.name, std::slice::from_ref(&label.value)),
            }
        }
        vocabulary
    }

    /// Whether it may have had to leave variables out.
    pub fn is_full(&self) -> bool {
        self.variables.len() == MOST_KNOWN
    }

    pub fn of_kripke(kripke: &Kripke) -> Self {
        let mut vocabulary = Self::default();
        kripke.variables.iter().for_each(|each| vocabulary.learn(each.name(), each.domain()));
        vocabulary
    }

    pub fn merge(&mut self, other: &Self) {
        other.models.iter().for_each(|name| add(&mut self.models, name));
        for KnownVariable { name, least, greatest } in &other.variables {
            self.learn(name, &[least.clone(), greatest.clone()]);
        }
        other.symbols.iter().for_each(|name| add(&mut self.symbols, name));
    }

    fn learn(&mut self, variable: &str, values: &[Value]) {
        let known = self.variables.iter().position(|known| known.name == variable);
        let ends =
            known.iter().flat_map(|&it| [&self.variables[it].least, &self.variables[it].greatest]);
        let all = values.iter().chain(ends);
        if let (Some(least), Some(greatest)) = (all.clone().min().cloned(), all.max().cloned()) {
            let learnt = KnownVariable { name: variable.into(), least, greatest };
            match known {
                Some(index) => self.variables[index] = learnt,
                None if self.is_full() => {}
                None => self.variables.push(learnt),
            }
        }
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
        let variables = vocabulary.variables.iter().map(|it| print_name(&it.name));
        let atoms = variables.flat_map(|v| traces.iter().map(move |t| format!("{v}[{t}]")));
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
        let mut vocabulary =
            Vocabulary { models: names(&["K1", "my model"]), ..Vocabulary::default() };
        vocabulary.learn("act", &[Value::Symbol("send".into())]);
        vocabulary.learn("safe", &[Value::Bool(true)]);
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
