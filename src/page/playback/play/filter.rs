//! Narrows a long list of moves by value: `pc=2 n>0 ready !busy`.

use crate::base::{nearest, set_of};
use crate::logic::{BinaryOp, Expr, Node, Slot, Trace, apply_binary};
use crate::model::Model;
use crate::model::kripke::{Kind, Kripke, StateId, Value, Variable};

const OPERATORS: [&str; 7] = ["!=", "<=", ">=", "==", "=", "<", ">"];
const MOST_SUGGESTIONS: usize = 200;
const MOST_VALUES_SUGGESTED: usize = 12;

pub struct MoveFilter<'a> {
    model: &'a Kripke,
    terms: Vec<Term<'a>>,
}

enum Term<'a> {
    /// A comparison, and for each value in the variable's domain whether it passes.
    Values(&'a Variable, (BinaryOp, Value), Vec<bool>),
    NameStarts(String),
}

impl<'a> MoveFilter<'a> {
    /// A term that is only half typed lets all pass. The error is for the user to read.
    pub fn read(text: &str, Trace { name, model, .. }: &'a Trace) -> Result<Self, String> {
        // The trace may be named, as a formula or a move's label would name it.
        let text = text.replace(&format!("[{name}]"), "");
        let mut terms = Vec::new();
        for word in words(text.strip_prefix(&format!("{name}:")).unwrap_or(&text)) {
            terms.extend(term(&word, model)?);
        }
        Ok(Self { model, terms })
    }

    /// Its comparisons, on the variables of the model that this one is a part of.
    pub fn conditions(&self, whole: &Model) -> Vec<Expr> {
        let conditions = self.terms.iter().filter_map(|term| {
            let Term::Values(variable, (comparison, wanted), _) = term else { return None };
            let variable = whole.variables.iter().position(|it| it.0 == *variable.name())?;
            let sides =
                [Node::Variable(Slot { trace: 0, variable }), Node::Constant(wanted.clone())];
            let [read, wanted] = sides.map(Expr::from);
            Some(Expr::binary(*comparison, read, wanted))
        });
        conditions.collect()
    }

    pub fn passes(&self, state: StateId) -> bool {
        self.terms.iter().all(|term| match term {
            Term::Values(variable, _, passing) => passing[variable.code(state) as usize],
            Term::NameStarts(start) => self.model.state_name(state).starts_with(start),
        })
    }
}

/// Spaces, commas and `&` part them, except within quotes and around an operator.
fn words(text: &str) -> Vec<String> {
    let (mut pieces, mut is_quoted) = (vec![String::new()], false);
    for letter in text.chars() {
        match (letter, pieces.last_mut()) {
            ('"', _) => is_quoted ^= true,
            (' ' | ',' | '&', _) if !is_quoted => pieces.push(String::new()),
            (_, piece) => piece.into_iter().for_each(|piece| piece.push(letter)),
        }
    }
    let mut words = Vec::<String>::new();
    for piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
        let starts_with_operator = OPERATORS.iter().any(|operator| piece.starts_with(operator));
        match words.last_mut() {
            Some(last) if starts_with_operator || last.ends_with(['=', '<', '>']) => {
                *last += &piece
            }
            _ => words.push(piece),
        }
    }
    words
}

/// `None` if it is only half typed.
fn term<'a>(word: &str, model: &'a Kripke) -> Result<Option<Term<'a>>, String> {
    let operator_at =
        |(at, _)| Some((at, *OPERATORS.iter().find(|it| word[at..].starts_with(**it))?));
    let (name, operator, typed) = match word.char_indices().find_map(operator_at) {
        Some((at, operator)) => (&word[..at], operator, &word[at + operator.len()..]),
        None => (word.trim_matches('!'), "=", if word.starts_with('!') { "false" } else { "true" }),
    };
    let (is_bare, names) =
        (!word.contains(['=', '<', '>']), model.variables.iter().map(|it| &**it.name()));
    let Some(variable) = model.variable_index(name).map(|index| &model.variables[index]) else {
        if is_bare && model.graph.states().any(|state| model.state_name(state).starts_with(word)) {
            return Ok(Some(Term::NameStarts(word.into())));
        } else if is_bare && names.clone().any(|known| known.starts_with(name)) {
            return Ok(None);
        }
        let meant = names
            .clone()
            .find(|known| known.ends_with(&format!(".{name}")))
            .or_else(|| nearest(name, names));
        let hint = meant.map(|it| format!(": did you mean `{it}`?")).unwrap_or_default();
        return Err(format!("there is no variable `{name}`{hint}"));
    };
    let kind = variable.kind();
    if matches!(typed, "" | "-") || is_bare && kind != Kind::Bool && !word.starts_with('!') {
        return Ok(None);
    }
    let is_ordered = !matches!(operator, "=" | "==" | "!=");
    let wanted = match (kind, typed.parse::<i64>(), typed.to_ascii_lowercase().as_str()) {
        (Kind::Int | Kind::Mixed, Ok(number), _) => Value::Int(number),
        (Kind::Bool, _, truth @ ("true" | "false")) if !is_ordered => Value::Bool(truth == "true"),
        (Kind::Symbol | Kind::Mixed, ..) if !is_ordered && !is_bare => Value::Symbol(typed.into()),
        _ => return Err(format!("`{word}` does not fit `{name}`, which is {}", kind.noun())),
    };
    let comparison = match operator {
        "<" => BinaryOp::Less,
        "<=" => BinaryOp::LessEqual,
        ">" => BinaryOp::Greater,
        ">=" => BinaryOp::GreaterEqual,
        "!=" => BinaryOp::NotEqual,
        _ => BinaryOp::Equal,
    };
    let passes = |value| apply_binary(comparison, value, &wanted) == Some(Value::Bool(true));
    let passing = variable.domain().iter().map(passes).collect();
    Ok(Some(Term::Values(variable, (comparison, wanted), passing)))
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
        let trace = question(text).0.traces.remove(0);
        let (filter, model) = (MoveFilter::read(filter, &trace)?, &trace.model);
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
            ("A: ready[A] n[A]>0", "r"),
            ("r", "r"),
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
        for filter in
            ["n<idle", "n=one", "ready=1", "ready!=0", "!n", "!job", "job>a", "!redy", "n=1|n=2"]
        {
            assert!(passing(filter).is_err(), "{filter}");
        }
    }
}
