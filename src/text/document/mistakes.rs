//! The errors for a name that a formula gets wrong, and for a part of the wrong type.

use super::{
    Name, Reference,
    resolve::{Scope, Written},
};
use crate::{
    base::diagnostic::{Diagnostic, Span},
    logic::{Notation, print_expr},
    model::kripke::Kind,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Scope<'_> {
    pub fn with_hint(&self, diagnostic: Diagnostic, trace: usize, typed: &str) -> Diagnostic {
        let known = &self.variables[trace];
        let unprefixed = typed.trim_start_matches(['X', 'F', 'G']);
        if known.contains_key(unprefixed) {
            let operators = &typed[..typed.len() - unprefixed.len()];
            return diagnostic.with_help(format!("did you mean `{operators} {unprefixed}`?"));
        }
        let names = self.traces[trace].model.variables.iter().map(|each| &**each.name());
        diagnostic.with_nearest(typed, names)
    }

    pub fn unknown_word(&self, word: &str, span: Span) -> Diagnostic {
        if let Some(trace) = self.variables.iter().position(|known| known.contains_key(word)) {
            return Diagnostic::error(span, format!("`{word}` needs a trace to be read on"))
                .with_help(format!("write `{word}[{}]`", self.traces[trace].name));
        }
        let names = self.variables.iter().flat_map(FxHashMap::keys).chain(&self.symbols);
        let has_dash = |name: &&Arc<str>| name.split_once('-').is_some_and(|parts| parts.0 == word);
        if let Some(name) = names.filter(has_dash).min() {
            return Diagnostic::error(span, format!("unknown name `{word}`"))
                .with_help(format!("a name with a `-` goes in quotes: `\"{name}\"`"));
        }
        if let Some((variable, trace)) = word.rsplit_once('_')
            && self.variables.iter().any(|known| known.contains_key(variable))
            && let Err(unbound) = self.find_trace(&Name { text: trace.into(), span })
        {
            return unbound;
        }
        Diagnostic::error(span, format!("unknown name `{word}`: no state has such a value"))
            .with_help("a variable is read on a trace, as in `x[A]`")
            .with_nearest(word, self.sorted_symbols().into_iter().chain(["true", "false"]))
    }

    pub fn sorted_symbols(&self) -> Vec<&str> {
        let mut symbols: Vec<&str> = self.symbols.iter().map(|symbol| &**symbol).collect();
        symbols.sort();
        symbols
    }
}

fn described(written: &Written, kind: Kind) -> String {
    let text = print_expr(written, Notation::Ascii, &Reference::to_string);
    let subject = if text.len() > 60 { "this part".into() } else { format!("`{text}`") };
    format!("{subject} is {}", kind.noun())
}

pub fn wrong_kind(written: &Written, found: Kind, wanted: Kind) -> Diagnostic {
    let message = format!("{}, but {} is needed here", described(written, found), wanted.noun());
    let error = Diagnostic::error(written.span, message);
    if wanted == Kind::Bool { error.with_help("compare it with `=` or `!=`") } else { error }
}

pub fn unlike_kinds(left: (&Written, Kind), right: (&Written, Kind)) -> Diagnostic {
    let (a, b) = (described(left.0, left.1), described(right.0, right.1));
    Diagnostic::error(
        left.0.span.to(right.0.span),
        format!("cannot compare unlike types: {a}, and {b}"),
    )
}
