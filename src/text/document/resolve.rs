//! Looks up a formula's names in the models, and checks its types.

use super::{
    Name, Reference,
    mistakes::{unlike_kinds, wrong_kind},
};
use crate::{
    base::diagnostic::{Diagnostic, Span},
    logic::{BinaryOp, Expr, Node, Slot, Trace, UnaryOp},
    model::kripke::{Kind, Value, Variable},
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub type Written = Expr<Reference>;
type Resolved<T> = Result<T, Diagnostic>;

/// Each warning costs a search for the nearest name, and nobody reads thousands.
const MOST_WARNINGS: usize = 100;

pub struct Scope<'a> {
    pub traces: Vec<Trace>,
    pub warnings: &'a mut Vec<Diagnostic>,
    is_drawn: Vec<bool>,
    /// For each trace, the index and kind of each variable that its model came with.
    pub variables: Vec<FxHashMap<Arc<str>, (usize, Kind)>>,
    pub symbols: FxHashSet<Arc<str>>,
    /// For each model by name, the propositions that it lacks, and the indices that they will have.
    missing: FxHashMap<Arc<str>, FxHashMap<Arc<str>, usize>>,
    /// While a lookahead is read: how many traces it may see.
    foreseen: Option<usize>,
}

/// What a leaf turns out to be.
enum Meaning<'a> {
    Variable { trace: usize, name: &'a str },
    Symbol(&'a Arc<str>),
}

impl<'a> Scope<'a> {
    pub fn new(traces: Vec<Trace>, is_drawn: Vec<bool>, warnings: &'a mut Vec<Diagnostic>) -> Self {
        let mut symbols = FxHashSet::default();
        let mut variables = Vec::new();
        for trace in &traces {
            let mut by_name = FxHashMap::default();
            for (index, variable) in trace.model.variables.iter().enumerate() {
                by_name.insert(variable.name().clone(), (index, variable.kind()));
                symbols.extend(variable.domain().iter().filter_map(|value| match value {
                    Value::Symbol(symbol) => Some(symbol.clone()),
                    _ => None,
                }));
            }
            variables.push(by_name);
        }
        Self {
            traces,
            warnings,
            is_drawn,
            variables,
            symbols,
            missing: FxHashMap::default(),
            foreseen: None,
        }
    }

    pub fn formula(&mut self, written: &Written) -> Resolved<Expr> {
        self.expect(written, Kind::Bool)
    }

    /// A formula over the first `traces` traces, or a term under a run of `X`s.
    pub fn lookahead(&mut self, written: &Written, traces: usize) -> Resolved<Expr> {
        self.foreseen = Some(traces);
        match &written.node {
            Node::Unary(UnaryOp::Next, later) => {
                Ok(Expr::unary(UnaryOp::Next, self.lookahead(later, traces)?))
            }
            _ => Ok(self.resolve(written, Kind::Bool)?.0),
        }
    }

    fn expect(&mut self, written: &Written, wanted: Kind) -> Resolved<Expr> {
        let (expr, kind) = self.resolve(written, wanted)?;
        if kind == wanted { Ok(expr) } else { Err(wrong_kind(written, kind, wanted)) }
    }

    /// `likely` is the kind that the context asks for: only a Boolean may be missing from a model.
    fn resolve(&mut self, written: &Written, likely: Kind) -> Resolved<(Expr, Kind)> {
        let (node, kind) = match &written.node {
            Node::Constant(_) | Node::Variable(_) => self.leaf(written, likely)?,
            Node::Unary(op, operand) => {
                let kind = if *op == UnaryOp::Minus { Kind::Int } else { Kind::Bool };
                (Node::Unary(*op, Box::new(self.expect(operand, kind)?)), kind)
            }
            Node::Chain(op, operands) => {
                let operands = operands.iter().map(|operand| self.formula(operand));
                (Node::Chain(*op, operands.collect::<Resolved<_>>()?), Kind::Bool)
            }
            Node::Binary(op @ (BinaryOp::Equal | BinaryOp::NotEqual), left, right) => {
                (self.equality(*op, left, right)?, Kind::Bool)
            }
            Node::Binary(op, left, right) => {
                let takes_numbers = op.is_arithmetic() || op.is_comparison();
                let operands = if takes_numbers { Kind::Int } else { Kind::Bool };
                let (left, right) = (self.expect(left, operands)?, self.expect(right, operands)?);
                let kind = if op.is_arithmetic() { Kind::Int } else { Kind::Bool };
                (Node::Binary(*op, Box::new(left), Box::new(right)), kind)
            }
        };
        Ok((Expr { node, span: written.span }, kind))
    }

    fn equality(&mut self, op: BinaryOp, left: &Written, right: &Written) -> Resolved<Node<Slot>> {
        let likely = self.evident_kind(left).or(self.evident_kind(right)).unwrap_or(Kind::Bool);
        let ((a, a_kind), (b, b_kind)) =
            (self.resolve(left, likely)?, self.resolve(right, likely)?);
        let op = match (a_kind, b_kind) {
            (Kind::Bool, Kind::Bool) if op == BinaryOp::Equal => BinaryOp::Iff,
            (Kind::Bool, Kind::Bool) => BinaryOp::Xor,
            (Kind::Bool, _)
            | (_, Kind::Bool)
            | (Kind::Int, Kind::Symbol)
            | (Kind::Symbol, Kind::Int) => {
                return Err(unlike_kinds((left, a_kind), (right, b_kind)));
            }
            _ => op,
        };
        Ok(Node::Binary(op, Box::new(a), Box::new(b)))
    }

    /// The kind, if it shows without resolving anything below the top.
    fn evident_kind(&self, written: &Written) -> Option<Kind> {
        match (&written.node, self.meaning(written)) {
            (_, Ok(Some(Meaning::Variable { trace, name }))) => {
                self.variables[trace].get(name).map(|&(_, kind)| kind)
            }
            (_, Ok(Some(Meaning::Symbol(_)))) => Some(Kind::Symbol),
            (Node::Constant(value), _) => Some(value.kind()),
            (Node::Variable(_), _) => None,
            (Node::Unary(UnaryOp::Minus, _), _) => Some(Kind::Int),
            (Node::Binary(op, ..), _) if op.is_arithmetic() => Some(Kind::Int),
            _ => Some(Kind::Bool),
        }
    }

    /// `None` for all but a name that is known, or that has a trace.
    fn meaning<'w>(&self, written: &'w Written) -> Resolved<Option<Meaning<'w>>> {
        let has = |trace: usize, name: &str| self.variables[trace].contains_key(name);
        let (name, reference) = match &written.node {
            Node::Variable(Reference { name, trace: Some(trace) }) => {
                return Ok(Some(Meaning::Variable { trace: self.find_trace(trace)?, name }));
            }
            Node::Variable(reference) => (&reference.name, Some(reference)),
            Node::Constant(Value::Symbol(name)) => (name, None),
            _ => return Ok(None),
        };
        let is_symbol = self.symbols.contains(name);
        if self.foreseen == Some(1) && has(0, name) && (reference.is_some() || !is_symbol) {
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

    pub fn find_trace(&self, name: &Name) -> Resolved<usize> {
        self.traces.iter().position(|trace| trace.name == name.text).ok_or_else(|| {
            Diagnostic::error(name.span, format!("no quantifier binds the trace `{}`", name.text))
                .with_nearest(&name.text, self.traces.iter().map(|trace| &*trace.name))
        })
    }

    fn leaf(&mut self, written: &Written, likely: Kind) -> Resolved<(Node<Slot>, Kind)> {
        let span = written.span;
        let value = match (self.meaning(written)?, &written.node) {
            (Some(Meaning::Variable { trace, name }), _) => {
                return self.variable(trace, name, span, likely);
            }
            (Some(Meaning::Symbol(symbol)), _) => Value::Symbol(symbol.clone()),
            (None, Node::Variable(Reference { name, .. })) => {
                if self.foreseen == Some(1) && likely == Kind::Bool {
                    return self.variable(0, name, span, likely);
                }
                return Err(self.unknown_word(name, span));
            }
            (None, Node::Constant(value)) => {
                if let Value::Symbol(symbol) = value
                    && self.warnings.len() < MOST_WARNINGS
                {
                    let message = format!("no state has the value \"{symbol}\"");
                    let warning = Diagnostic::warning(span, message);
                    self.warnings.push(warning.with_nearest(symbol, self.sorted_symbols()));
                }
                value.clone()
            }
            _ => unreachable!("only constants and names are leaves"),
        };
        let kind = value.kind();
        Ok((Node::Constant(value), kind))
    }

    fn variable(
        &mut self,
        trace: usize,
        name: &str,
        span: Span,
        likely: Kind,
    ) -> Resolved<(Node<Slot>, Kind)> {
        if self.foreseen.is_some_and(|foreseen| trace >= foreseen) {
            return Err(Diagnostic::error(span, "a prophecy can only foretell the ∀ traces"));
        }
        let (variable, kind) = match self.variables[trace].get(name) {
            Some(&known) => known,
            None if likely == Kind::Bool && self.is_drawn[trace] => {
                (self.false_proposition(trace, name, span), Kind::Bool)
            }
            None => {
                let model = &self.traces[trace].model_name;
                let message = format!("model `{model}` has no variable `{name}`");
                return Err(self.with_hint(Diagnostic::error(span, message), trace, name));
            }
        };
        Ok((Node::Variable(Slot { trace, variable }), kind))
    }

    /// The index that a proposition which holds nowhere will have in the trace's model.
    fn false_proposition(&mut self, trace: usize, name: &str, span: Span) -> usize {
        let Trace { model, model_name, .. } = self.traces[trace].clone();
        let missing = self.missing.entry(model_name.clone()).or_default();
        let fresh = model.variables.len() + missing.len();
        let index = *missing.entry(name.into()).or_insert(fresh);
        if index == fresh && self.warnings.len() < MOST_WARNINGS {
            let message =
                format!("no state of `{model_name}` carries `{name}`, so it is always false");
            self.warnings.push(self.with_hint(Diagnostic::warning(span, message), trace, name));
        }
        index
    }

    /// The traces, with the propositions that their models turned out to lack.
    pub fn finish(mut self) -> Vec<Trace> {
        for (model_name, missing) in self.missing {
            let mut missing = Vec::from_iter(missing);
            missing.sort_by_key(|&(_, index)| index);
            let mut extended = None;
            for trace in self.traces.iter_mut().filter(|trace| trace.model_name == model_name) {
                let model = extended.get_or_insert_with(|| {
                    let mut model = (*trace.model).clone();
                    let nowhere =
                        |(name, _): &(Arc<str>, _)| Variable::proposition(name.clone(), Vec::new());
                    model.variables.extend(missing.iter().map(nowhere));
                    Arc::new(model)
                });
                trace.model = model.clone();
            }
        }
        self.traces
    }
}
