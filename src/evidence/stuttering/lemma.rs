//! Questions in lockstep whose verdicts carry over to one up to stuttering.
//!
//! A body with no `X` cannot tell a trace from its collapse, once either may be stretched. So all
//! lemmas start from the collapsed models. A trace that ranges over a stretched model chooses its own
//! waiting, and that is sound for `holds` if it is an ∃ that is chosen after every ∀.

use super::View;
use crate::logic::{Expr, Node, Quantifier, Question, Trace};
use crate::model::kripke::Path;
use std::sync::Arc;

/// For each trace, the lasso of its own model that it is kept to, or `None` if it is open.
pub type Fixed = Vec<Option<Path>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LemmaKind {
    /// No trace waits: all make each visible change together. That is one way to stretch them.
    Together,
    /// The fixed traces may wait, and so may the ∃ traces that come after every open ∀.
    LastWait,
    /// Every trace is an ∃, and may wait. If even that fails, the formula does.
    AllWait,
}

impl LemmaKind {
    /// Whether this verdict of the lemma is the formula's too.
    pub fn shows(self, holds: bool, needs_changes_together: bool) -> bool {
        match self {
            Self::Together => holds || needs_changes_together,
            Self::LastWait => holds,
            Self::AllWait => !holds,
        }
    }

    pub fn lets_wait(self, question: &Question, fixed: &Fixed, trace: usize) -> bool {
        let is_open_forall =
            |it: usize| fixed[it].is_none() && question.traces[it].quantifier == Quantifier::Forall;
        match self {
            Self::Together => false,
            Self::LastWait => fixed[trace].is_some() || !(trace..fixed.len()).any(is_open_forall),
            Self::AllWait => true,
        }
    }

    /// The lemma, and for each of its traces the one of `question` that it stands for.
    pub fn question(
        self,
        question: &Question,
        views: &[Arc<View>],
        fixed: &Fixed,
    ) -> (Question, Vec<usize>) {
        let (waiting, others): (Vec<_>, Vec<_>) =
            (0..fixed.len()).partition(|&it| self.lets_wait(question, fixed, it));
        let (given, open): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|&it| fixed[it].is_some());
        // A fixed trace has one path, so it joins the first block whatever its own quantifier.
        let first = open.first().map_or(Quantifier::Exists, |&it| question.traces[it].quantifier);
        let order = [given, open, waiting].concat();
        let trace = |&index: &usize| {
            let Trace { quantifier, name, model, .. } = &question.traces[index];
            let (quantifier, model) = match &fixed[index] {
                Some(lasso) => (first, model.along(&views[index].look_of(lasso)).into()),
                None => (*quantifier, views[index].merged().clone()),
            };
            let (quantifier, model) = match self.lets_wait(question, fixed, index) {
                true => (Quantifier::Exists, Arc::new(model.stretched())),
                false => (quantifier, model),
            };
            Trace { quantifier, name: name.clone(), model_name: name.clone(), model }
        };
        let mut body = question.body.clone();
        reorder(&mut body, &order);
        (Question::new(order.iter().map(trace).collect(), body), order)
    }
}

fn reorder(expr: &mut Expr, order: &[usize]) {
    match &mut expr.node {
        Node::Variable(slot) => {
            slot.trace = order.iter().take_while(|&&it| it != slot.trace).count()
        }
        _ => expr.children_mut().for_each(|child| reorder(child, order)),
    }
}
