//! Looks up a formula's names in the models, and says what was meant by one that is wrong.

use crate::base::{Diagnostic, Interner, Span, bail, set_of};
use crate::engine::{no_variable, unknown_symbol};
use crate::logic::{Expr, Node, Slot, Trace};
use crate::model::Model;
use crate::model::kripke::{Kind, Kripke, Value, Variable};
use crate::text::document::{Name, Parse, Reference};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub type Written = Expr<Reference>;

type Leaf = (Node<Slot>, Kind);

/// Each warning costs a search for the nearest name, and nobody reads thousands.
const MOST_WARNINGS: usize = 100;

pub struct Resolver<'a> {
    pub traces: Vec<Trace<Model>>,
    pub warnings: &'a mut Vec<Diagnostic>,
    /// For each trace, the index and kind of each variable that its model came with.
    variables: Vec<FxHashMap<Arc<str>, (usize, Kind)>>,
    symbols: FxHashSet<Arc<str>>,
    pub bare_symbols: Vec<(Arc<str>, Span)>,
    /// In an exercise, a right answer may be a model in which no state has some value.
    pub allows_absent_symbols: bool,
    /// For each model by name, the propositions that it lacks. They will follow its variables.
    missing: FxHashMap<Arc<str>, Interner<u32, Arc<str>>>,
    /// While a lookahead is read: how many traces it may see.
    pub lookahead_traces: Option<usize>,
}

/// What a leaf turns out to be.
pub enum Meaning<'a> {
    Variable { trace: usize, name: &'a str },
    Symbol(&'a Arc<str>),
}

impl<'a> Resolver<'a> {
    pub fn new(traces: Vec<Trace<Model>>, warnings: &'a mut Vec<Diagnostic>) -> Self {
        let symbols = traces.iter().flat_map(|trace| &trace.model.symbols).cloned().collect();
        let by_name = |trace: &Trace<Model>| {
            let variables = trace.model.variables.iter().cloned().enumerate();
            // Should a variable that listing adds have the name of the model's own, that one is meant.
            variables.rev().map(|(index, (name, kind))| (name, (index, kind))).collect()
        };
        let variables = traces.iter().map(by_name).collect();
        let (bare_symbols, allows_absent_symbols, missing, lookahead_traces) = Default::default();
        Self {
            traces,
            warnings,
            variables,
            symbols,
            bare_symbols,
            allows_absent_symbols,
            missing,
            lookahead_traces,
        }
    }

    /// The index and kind of a variable that the trace's model came with.
    pub fn find_variable(&self, trace: usize, name: &str) -> Option<(usize, Kind)> {
        let known = &self.variables[trace];
        known
            .get(name)
            .or_else(|| known.get(&*self.traces[trace].model.declared_name(name)?))
            .copied()
    }

    /// `None` for all but a name that is known, or that has a trace.
    pub fn meaning<'w>(&self, written: &'w Written) -> Parse<Option<Meaning<'w>>> {
        let has = |trace: usize, name: &str| self.find_variable(trace, name).is_some();
        let (name, reference) = match &written.node {
            Node::Variable(Reference { name, trace: Some(trace) }) => {
                return Ok(Some(Meaning::Variable { trace: self.find_trace(trace)?, name }));
            }
            Node::Variable(reference) => (&reference.name, Some(reference)),
            Node::Constant(Value::Symbol(name)) => (name, None),
            _ => return Ok(None),
        };
        let is_symbol = self.symbols.contains(name);
        if self.lookahead_traces == Some(1) && has(0, name) && (reference.is_some() || !is_symbol) {
            return Ok(Some(Meaning::Variable { trace: 0, name }));
        }
        let subscripts = (0..self.traces.len()).filter_map(|trace| {
            Some((trace, reference?.subscripted_by(&self.traces[trace].name)?))
        });
        Ok(match subscripts.max_by_key(|&(trace, name)| has(trace, name)) {
            Some((trace, name)) if has(trace, name) || !is_symbol => {
                Some(Meaning::Variable { trace, name })
            }
            _ => is_symbol.then_some(Meaning::Symbol(name)),
        })
    }

    fn find_trace(&self, name: &Name) -> Parse<usize> {
        self.traces.iter().position(|trace| trace.name == name.text).ok_or_else(|| {
            Diagnostic::error(name.span, format!("no quantifier binds the trace `{}`", name.text))
                .with_nearest(&name.text, self.traces.iter().map(|trace| &*trace.name))
        })
    }

    pub fn leaf(&mut self, written: &Written, likely: Kind) -> Parse<Leaf> {
        let span = written.span;
        let value = match (self.meaning(written)?, &written.node) {
            (Some(Meaning::Variable { trace, name }), _) => {
                return self.variable(trace, name, span, likely);
            }
            (Some(Meaning::Symbol(symbol)), node) => {
                let is_bare = matches!(node, Node::Variable(_)) && !self.allows_absent_symbols;
                self.bare_symbols.extend(is_bare.then(|| (symbol.clone(), span)));
                Value::Symbol(symbol.clone())
            }
            (None, Node::Variable(Reference { name, .. })) => {
                if self.lookahead_traces == Some(1) && likely == Kind::Bool {
                    return self.variable(0, name, span, likely);
                }
                let is_variable = self.variables.iter().any(|known| known.contains_key(name));
                if !self.allows_absent_symbols || likely != Kind::Symbol || is_variable {
                    return Err(self.unknown_word(name, span));
                }
                self.absent_symbol(name, span)
            }
            (None, Node::Constant(Value::Symbol(symbol))) => self.absent_symbol(symbol, span),
            (None, Node::Constant(value)) => value.clone(),
            _ => unreachable!("only constants and names are leaves"),
        };
        let kind = value.kind();
        Ok((Node::Constant(value), kind))
    }

    fn absent_symbol(&mut self, symbol: &Arc<str>, span: Span) -> Value {
        if self.warnings.len() < MOST_WARNINGS {
            let warning = Diagnostic::warning(span, format!("no state has the value \"{symbol}\""));
            self.warnings.push(warning.with_nearest(symbol, self.sorted_symbols()));
        }
        Value::Symbol(symbol.clone())
    }

    fn variable(&mut self, trace: usize, name: &str, span: Span, likely: Kind) -> Parse<Leaf> {
        if self.lookahead_traces.is_some_and(|count| trace >= count) {
            bail!(span, "a prophecy can only foretell the outermost traces");
        }
        let (variable, kind) = match self.find_variable(trace, name) {
            Some(known) => known,
            None if likely == Kind::Bool && self.traces[trace].model.is_drawn() => {
                (self.false_proposition(trace, name, span), Kind::Bool)
            }
            None => {
                let error = no_variable(&self.traces[trace].model_name, name, span);
                return Err(self.with_hint(error, trace, name));
            }
        };
        Ok((Node::Variable(Slot { trace, variable }), kind))
    }

    /// The index that a proposition which holds nowhere will have in the trace's model.
    fn false_proposition(&mut self, trace: usize, name: &str, span: Span) -> usize {
        let (model, model_name) =
            (self.traces[trace].model.clone(), self.traces[trace].model_name.clone());
        let missing = self.missing.entry(model_name.clone()).or_default();
        let fresh = missing.count();
        let index = missing.intern(name.into()) as usize;
        if index == fresh && self.warnings.len() < MOST_WARNINGS {
            let message =
                format!("no state of `{model_name}` carries `{name}`, so it is always false");
            self.warnings.push(self.with_hint(Diagnostic::warning(span, message), trace, name));
        }
        model.variables.len() + index
    }

    /// The traces, with the propositions that their models turned out to lack.
    pub fn finish(mut self) -> Vec<Trace<Model>> {
        for (model_name, missing) in self.missing {
            let mut extended = None;
            for trace in self.traces.iter_mut().filter(|trace| trace.model_name == model_name) {
                let model = extended.get_or_insert_with(|| {
                    let mut kripke = Kripke::clone(trace.model.listed().expect("a drawn model"));
                    let nowhere = |name| Variable::proposition(name, Vec::new());
                    kripke.variables.extend(missing.values().iter().cloned().map(nowhere));
                    Arc::new(Model::drawn(kripke))
                });
                trace.model = model.clone();
            }
        }
        self.traces
    }

    fn with_hint(&self, diagnostic: Diagnostic, trace: usize, typed: &str) -> Diagnostic {
        let known = &self.variables[trace];
        let unprefixed = typed.trim_start_matches(['X', 'F', 'G']);
        if known.contains_key(unprefixed) {
            let operators = &typed[..typed.len() - unprefixed.len()];
            return diagnostic.with_respelling(typed, operators, unprefixed);
        }
        let names = self.traces[trace].model.variables.iter().map(|(name, _)| &**name);
        diagnostic.with_nearest(typed, names)
    }

    fn unknown_word(&self, word: &str, span: Span) -> Diagnostic {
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
        unknown_symbol(word, span, self.sorted_symbols())
    }

    fn sorted_symbols(&self) -> Vec<&str> {
        set_of(self.symbols.iter().map(|symbol| &**symbol))
    }
}
