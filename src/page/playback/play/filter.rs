//! Narrows a long list of moves by value: `pc=2 n>0 ready !busy`.

use crate::base::{nearest, set_of};
use crate::model::kripke::{Kripke, StateId, Value, Variable};

const OPERATORS: [&str; 7] = ["!=", "<=", ">=", "==", "=", "<", ">"];
const MOST_SUGGESTIONS: usize = 200;
const MOST_VALUES_SUGGESTED: usize = 12;

pub struct MoveFilter<'a> {
    model: &'a Kripke,
    terms: Vec<Term<'a>>,
}

enum Term<'a> {
    /// For each value in the variable's domain, whether it passes.
    Values(&'a Variable, Vec<bool>),
    NameStarts(String),
}

impl<'a> MoveFilter<'a> {
    /// A term that is only half typed lets all pass. The error is for the user to read.
    pub fn read(text: &str, model: &'a Kripke) -> Result<Self, String> {
        let mut terms = Vec::new();
        for word in words(text) {
            terms.extend(term(&word, model)?);
        }
        Ok(Self { model, terms })
    }

    pub fn passes(&self, state: StateId) -> bool {
        self.terms.iter().all(|term| match term {
            Term::Values(variable, passing) => passing[variable.code(state) as usize],
            Term::NameStarts(start) => self.model.state_name(state).starts_with(start),
        })
    }
}

/// Spaces, commas and `&` part them, except within quotes and around an operator.
fn words(text: &str) -> Vec<String> {
    let (mut words, mut is_quoted, mut is_parted) = (Vec::<String>::new(), false, true);
    for (at, letter) in text.char_indices() {
        match (letter, words.last_mut()) {
            ('"', _) => is_quoted ^= true,
            (' ' | ',' | '&', _) if !is_quoted => is_parted = true,
            (_, Some(last))
                if !std::mem::take(&mut is_parted)
                    || last.ends_with(['=', '<', '>'])
                    || OPERATORS.iter().any(|it| text[at..].starts_with(it)) =>
            {
                last.push(letter)
            }
            _ => {
                words.push(letter.into());
                is_parted = false;
            }
        }
    }
    words
}

fn term<'a>(word: &str, model: &'a Kripke) -> Result<Option<Term<'a>>, String> {
    let named = |name: &str| model.variable_index(name).map(|index| &model.variables[index]);
    let names = || model.variables.iter().map(|variable| &**variable.name());
    let where_it = |variable: &'a Variable, passes: &dyn Fn(&Value) -> bool| {
        Ok(Some(Term::Values(variable, variable.domain().iter().map(passes).collect())))
    };
    let operator_at =
        |(at, _)| Some((at, *OPERATORS.iter().find(|it| word[at..].starts_with(**it))?));
    let Some((at, operator)) = word.char_indices().find_map(operator_at) else {
        let name = word.trim_matches('!');
        return match named(name) {
            Some(it) => where_it(it, &|value| *value != Value::Bool(word.starts_with('!'))),
            None if names().any(|it| it.starts_with(name)) => Ok(None),
            None => Ok(Some(Term::NameStarts(word.into()))),
        };
    };
    let (name, typed) = (&word[..at], &word[at + operator.len()..]);
    let Some(variable) = named(name) else {
        let hint = nearest(name, names()).map(|it| format!(": did you mean `{it}`?"));
        return Err(format!("there is no variable `{name}`{}", hint.unwrap_or_default()));
    };
    let is_it = |value: &Value| match value {
        Value::Bool(truth) => typed.eq_ignore_ascii_case(&truth.to_string()),
        _ => value.to_string() == typed,
    };
    match (operator, typed.parse::<i64>()) {
        _ if matches!(typed, "" | "-") => Ok(None),
        ("=" | "==", _) => where_it(variable, &is_it),
        ("!=", _) => where_it(variable, &|value| !is_it(value)),
        (_, Err(_)) => Err(format!("`{operator}` compares integers, and `{typed}` is none")),
        (_, Ok(bound)) => where_it(variable, &|value| {
            let sign = |number: i64| ['<', '=', '>'][(number.cmp(&bound) as i8 + 1) as usize];
            matches!(*value, Value::Int(number) if operator.contains(sign(number)))
        }),
    }
}

/// `name=value`, for the values that these variables take in these states.
pub fn suggestions(variables: &[&Variable], states: &[StateId]) -> Vec<String> {
    let terms = variables.iter().flat_map(|variable| {
        let codes = set_of(states.iter().map(|&state| variable.code(state)));
        codes.into_iter().take(MOST_VALUES_SUGGESTED).map(|code| {
            let term = format!("{}={}", variable.name(), variable.domain()[code as usize]);
            if term.contains([' ', ',', '&']) { format!("\"{term}\"") } else { term }
        })
    });
    terms.take(MOST_SUGGESTIONS).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::document::question;

    fn passing(filter: &str) -> Result<String, String> {
        let text = "model M { init p, q, r
            p {n=-1, ready, job=\"a b\"} -> p  q {n=2, job=idle} -> q  r {n=5, ready, job=idle} -> r }
            check forall A. true";
        let model = question(text).0.traces.remove(0).model;
        let filter = MoveFilter::read(filter, &model)?;
        Ok(model
            .graph
            .states()
            .filter(|&it| filter.passes(it))
            .map(|it| model.state_name(it))
            .collect())
    }

    #[test]
    fn all_terms_must_pass() {
        for (filter, states) in [
            ("", "pqr"),
            ("n=2", "q"),
            ("n >= 2, ready", "r"),
            ("n<2", "p"),
            ("n<=2 & n>-1", "q"),
            ("n != 2", "pr"),
            ("!ready", "q"),
            ("ready=TRUE job=\"a b\"", "p"),
            ("q", "q"),
            ("n=7", ""),
            ("jo n=", "pqr"),
        ] {
            assert_eq!(passing(filter).unwrap(), states, "{filter}");
        }
    }

    #[test]
    fn a_slip_is_named() {
        assert_eq!(
            passing("jop=idle").unwrap_err(),
            "there is no variable `jop`: did you mean `job`?"
        );
        assert!(passing("n<idle").unwrap_err().contains("compares integers"));
    }
}
