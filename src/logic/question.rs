//! A formula tied to its models: what every technique starts from.

use super::BinaryOp::{Equal, Iff, NotEqual, Xor};
use super::{Expr, Node, Notation, Quantifier, Slot, UnaryOp, print_expr, print_variable};
use crate::model::kripke::{Kripke, StateId, Value, Variable};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// One quantifier, with the model that it ranges over.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace<M = Kripke> {
    pub quantifier: Quantifier,
    pub name: Arc<str>,
    pub model_name: Arc<str>,
    pub model: Arc<M>,
}

/// It has at least one trace, and its body is a well-typed Boolean formula. Once its models are
/// listed as structures, the body's truth never hangs on an overflow or a division by zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Question<M = Kripke> {
    /// Outermost first.
    pub traces: Vec<Trace<M>>,
    pub body: Expr,
    pub timing: Timing,
}

/// How the steps of the traces line up. To *stretch* a trace is to repeat each state finitely often.
/// Unless the timing is lockstep, the body has no `X`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Timing {
    #[default]
    Lockstep,
    /// Some way to stretch the traces makes the body true.
    UpToStuttering,
    EveryStuttering,
}

impl Timing {
    /// What a formula says between its quantifiers and its body.
    pub fn clause(self) -> &'static str {
        match self {
            Self::Lockstep => "",
            Self::UpToStuttering => "up to stuttering. ",
            Self::EveryStuttering => "under every stuttering. ",
        }
    }
}

impl<M> Question<M> {
    /// In lockstep.
    pub fn new(traces: Vec<Trace<M>>, body: Expr) -> Self {
        Self { traces, body, timing: Timing::Lockstep }
    }

    pub fn stutters(&self) -> bool {
        self.timing != Timing::Lockstep
    }

    /// The runs of equal quantifiers, outermost first.
    pub fn blocks(&self) -> impl Iterator<Item = &[Trace<M>]> {
        self.traces.chunk_by(|a, b| a.quantifier == b.quantifier)
    }

    pub fn outer_block(&self) -> &[Trace<M>] {
        self.blocks().next().unwrap_or_default()
    }

    /// The outer block, and all the traces after it.
    pub fn split(&self) -> (&[Trace<M>], &[Trace<M>]) {
        self.traces.split_at(self.outer_block().len())
    }

    pub fn is_forall_exists(&self) -> bool {
        self.outer_quantifier() == Quantifier::Forall && self.blocks().count() == 2
    }

    pub fn outer_quantifier(&self) -> Quantifier {
        self.traces[0].quantifier
    }
}

impl Question {
    /// The question that has the opposite verdict.
    pub fn negated(&self) -> Self {
        let opposite = |trace: &Trace| {
            let is_universal = trace.quantifier == Quantifier::Forall;
            Trace {
                quantifier: if is_universal { Quantifier::Exists } else { Quantifier::Forall },
                ..trace.clone()
            }
        };
        let timing = match self.timing {
            Timing::Lockstep => Timing::Lockstep,
            Timing::UpToStuttering => Timing::EveryStuttering,
            Timing::EveryStuttering => Timing::UpToStuttering,
        };
        Self {
            traces: self.traces.iter().map(opposite).collect(),
            body: Expr::unary(UnaryOp::Not, self.body.clone()),
            timing,
        }
    }

    pub fn has_submodels(&self) -> bool {
        self.traces.iter().any(|trace| trace.model.is_submodel)
    }

    /// Of all the models together.
    pub fn state_count(&self) -> usize {
        self.traces.iter().map(|trace| trace.model.state_count()).sum()
    }

    /// The states and edges of all the models together.
    pub fn size(&self) -> usize {
        let edges = self.traces.iter().map(|trace| trace.model.graph.edge_count());
        edges.fold(self.state_count(), usize::saturating_add)
    }

    #[inline]
    pub fn variable(&self, slot: Slot) -> &Variable {
        &self.traces[slot.trace].model.variables[slot.variable]
    }

    /// The truth of a formula with no temporal operator, where trace `i` stands on `states[i]`.
    pub fn holds_in(&self, predicate: &Expr, states: &[StateId]) -> bool {
        let read = |slot: &Slot| self.variable(*slot).value(states[slot.trace]);
        // A checker may compare two variables millions of times, so that case copies no value.
        if let Node::Binary(op @ (Equal | NotEqual | Iff | Xor), left, right) = &predicate.node
            && let (Node::Variable(left), Node::Variable(right)) = (&left.node, &right.node)
        {
            return (read(left) == read(right)) == matches!(op, Equal | Iff);
        }
        predicate.value(&|slot| read(slot).clone()) == Value::Bool(true)
    }

    /// Text that parses back to `expr` under this question's prefix.
    pub fn print(&self, expr: &Expr, notation: Notation) -> String {
        print_expr(expr, notation, &|&slot| {
            print_variable(self.variable(slot).name(), &self.traces[slot.trace].name)
        })
    }
}
