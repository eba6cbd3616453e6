//! What a body with no `X` can see of each trace, and when stretching the traces cannot help it.

use super::{BinaryOp, ChainOp, Expr, Node, Question, Slot, UnaryOp};
use crate::base::{Interner, set_of};
use crate::model::kripke::{StateId, Value};

/// A largest part of the body that reads one trace alone, in one moment.
pub struct Observation<'a> {
    pub trace: usize,
    pub expr: &'a Expr,
    /// It stands under a temporal operator. Any other is read only at the start.
    pub is_watched: bool,
    /// Some step of the model changes its value.
    pub changes: bool,
    /// For each state, a number for its value there.
    codes: Vec<u32>,
}

pub struct Observations<'a> {
    question: &'a Question,
    pub all: Vec<Observation<'a>>,
}

fn traces_read(expr: &Expr) -> Vec<usize> {
    set_of(expr.variables().iter().map(|slot| slot.trace))
}

impl<'a> Observations<'a> {
    pub fn new(question: &'a Question) -> Self {
        let mut observations = Self { question, all: Vec::new() };
        observations.collect(&question.body, false);
        observations
    }

    fn collect(&mut self, expr: &'a Expr, is_watched: bool) {
        let ([trace], false) = (&traces_read(expr)[..], expr.is_temporal()) else {
            return expr
                .children()
                .for_each(|it| self.collect(it, is_watched || expr.has_temporal_root()));
        };
        if let Some(known) = self.all.iter_mut().find(|known| known.expr == expr) {
            known.is_watched |= is_watched;
            return;
        }
        let (model, mut values) =
            (&self.question.traces[*trace].model, Interner::<u32, Value>::default());
        let codes = Vec::from_iter(
            model.graph.states().map(|state| values.intern(self.value(expr, state))),
        );
        let is_left = |from: StateId| {
            model.successors(from).iter().any(|&to| codes[to as usize] != codes[from as usize])
        };
        let changes = model.graph.states().any(is_left);
        self.all.push(Observation { trace: *trace, expr, is_watched, changes, codes });
    }

    /// Of an observation, in a state of its trace.
    pub fn value(&self, expr: &Expr, state: StateId) -> Value {
        expr.value(&|&slot: &Slot| self.question.variable(slot).value(state).clone())
    }

    /// For each state of the trace's model, a number below the number of states. Two have the same
    /// if the body cannot tell them apart: as first states if `at_start`, and else later on.
    pub fn classes(&self, trace: usize, at_start: bool) -> Vec<u32> {
        let mut classes = vec![0; self.question.traces[trace].model.state_count()];
        for observation in
            self.all.iter().filter(|it| it.trace == trace && (it.is_watched || at_start))
        {
            let mut pairs = Interner::<u32, (u32, u32)>::default();
            classes
                .iter_mut()
                .zip(&observation.codes)
                .for_each(|(class, &code)| *class = pairs.intern((*class, code)));
        }
        classes
    }

    fn index_of(&self, expr: &Expr) -> Option<usize> {
        self.all.iter().position(|known| known.expr == expr)
    }

    /// The traces of which `expr` sees something change.
    pub fn changing_traces(&self, expr: &Expr) -> Vec<usize> {
        match self.index_of(expr).map(|index| &self.all[index]) {
            Some(observation) => Vec::from_iter(observation.changes.then_some(observation.trace)),
            None => set_of(expr.children().flat_map(|child| self.changing_traces(child))),
        }
    }

    /// Whether its truth at the start is the same however the traces are stretched.
    pub fn ignores_stretching(&self, expr: &Expr) -> bool {
        match expr.has_temporal_root() {
            true => self.changing_traces(expr).len() <= 1,
            false => {
                !expr.is_temporal() || expr.children().all(|child| self.ignores_stretching(child))
            }
        }
    }

    /// Whether the body, if any stretching makes it true, is also true when all traces make each
    /// visible change together. That is so of one which says that the same observations stay equal.
    pub fn needs_changes_together(&self) -> bool {
        self.is_best_together(&self.question.body, true)
    }

    /// `expr` is to have the truth `wanted`.
    fn is_best_together(&self, expr: &Expr, wanted: bool) -> bool {
        let (mut invariants, mut others) = (Vec::new(), Vec::new());
        for (part, wanted) in
            all_of(expr, wanted).into_iter().filter(|part| !self.ignores_stretching(part.0))
        {
            match (&part.node, wanted) {
                (Node::Unary(UnaryOp::Globally, kept), true)
                | (Node::Unary(UnaryOp::Finally, kept), false)
                    if !kept.is_temporal() =>
                {
                    invariants.push((&**kept, wanted));
                }
                _ => others.push((part, wanted)),
            }
        }
        let is_choice_of_such = |&(part, wanted): &(&Expr, bool)| {
            let options = any_of(part, wanted);
            options.len() > 1
                && options.iter().all(|&(option, wanted)| self.is_best_together(option, wanted))
        };
        self.forces_changes_together(&invariants) && others.iter().all(is_choice_of_such)
    }

    /// Whether, as long as these predicates keep their truths, none of the traces that they read can
    /// change visibly unless all do. Then every stretching that keeps them makes the traces' changes
    /// together, and differs from the collapsed traces in lockstep only by steps in which all wait.
    fn forces_changes_together(&self, predicates: &[(&Expr, bool)]) -> bool {
        let mut parts =
            Vec::from_iter(predicates.iter().flat_map(|&(expr, wanted)| all_of(expr, wanted)));
        // In `G (low[A] = low[B] -> …)`, what never changes either settles the predicate or drops out.
        while let [(only, wanted)] = parts[..]
            && any_of(only, wanted).len() > 1
        {
            let mut options = any_of(only, wanted);
            options.retain(|option| !self.changing_traces(option.0).is_empty());
            let [(rest, wanted)] = options[..] else { return false };
            parts = all_of(rest, wanted);
        }
        // Observations with one number are tied: if one changes, so do the others.
        let mut groups = Vec::from_iter(0..self.all.len());
        for &(part, wanted) in &parts {
            if let Node::Binary(op, left, right) = &part.node
                && matches!(
                    (op, wanted),
                    (BinaryOp::Iff | BinaryOp::Xor, _)
                        | (BinaryOp::Equal, true)
                        | (BinaryOp::NotEqual, false)
                )
                && let (Some(left), Some(right)) = (self.index_of(left), self.index_of(right))
            {
                let (merged, kept) = (groups[left], groups[right]);
                groups.iter_mut().filter(|group| **group == merged).for_each(|group| *group = kept);
            }
        }
        let traces = set_of(parts.iter().flat_map(|part| self.changing_traces(part.0)));
        let members = || self.all.iter().zip(&groups);
        let is_tied_to =
            |group, trace| members().any(|(it, &own)| own == group && it.trace == trace);
        (members().filter(|(it, _)| it.is_watched && it.changes && traces.contains(&it.trace)))
            .all(|(_, &group)| traces.iter().all(|&trace| is_tied_to(group, trace)))
    }
}

/// Parts with truths, all of which are needed for `expr` to have the truth `wanted`, and together enough.
fn all_of(expr: &Expr, wanted: bool) -> Vec<(&Expr, bool)> {
    match (&expr.node, wanted) {
        // An observation stays whole.
        _ if !expr.is_temporal() && traces_read(expr).len() <= 1 => vec![(expr, wanted)],
        (Node::Unary(UnaryOp::Not, operand), _) => all_of(operand, !wanted),
        (Node::Chain(ChainOp::And, operands), true)
        | (Node::Chain(ChainOp::Or, operands), false) => {
            operands.iter().flat_map(|operand| all_of(operand, wanted)).collect()
        }
        (Node::Binary(BinaryOp::Implies, premise, conclusion), false) => {
            [all_of(premise, true), all_of(conclusion, false)].concat()
        }
        _ => vec![(expr, wanted)],
    }
}

/// Parts with truths, any of which gives `expr` the truth `wanted`, and one of which is needed.
fn any_of(expr: &Expr, wanted: bool) -> Vec<(&Expr, bool)> {
    all_of(expr, !wanted).into_iter().map(|(part, truth)| (part, !truth)).collect()
}
