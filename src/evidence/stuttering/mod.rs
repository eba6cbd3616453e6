//! Evidence for a verdict up to stuttering, and its checker.
//!
//! The evidence is an argument whose leaves are *lemmas*: ordinary questions in lockstep, about models
//! that are collapsed or stretched, each with its own evidence. Between them it fixes a trace to a lasso,
//! or goes through all the ways that a trace can look. A verdict under every stuttering is that of the
//! negated question. Read `lemma.rs` first.

mod collapse;
mod lemma;
mod view;

pub use lemma::{Fixed, LemmaKind};
pub use view::{View, colours};

use super::{Block, Evidence, Refusal, confirm, paths::confirm_paths, refusal::require};
use crate::base::Budget;
use crate::logic::{Observations, Quantifier, Question, Timing};
use crate::model::kripke::Path;
use std::{borrow::Cow, slice, sync::Arc};

#[derive(Clone, Debug, PartialEq)]
pub struct StutteringProof {
    /// One for each trace.
    pub views: Vec<Arc<View>>,
    /// For the outer block, where it decides. The argument starts with these fixed.
    pub lassos: Vec<Path>,
    pub argument: Argument,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Lemma(LemmaKind, Evidence),
    /// The side that wins keeps this trace to this lasso, whatever else happens.
    Choice(usize, Path, Box<Argument>),
    /// The first open trace is the loser's. It can look only like one of these lassos.
    Cases(Vec<(Path, Argument)>),
}

impl Argument {
    pub fn is_whole(&self, traces: usize) -> bool {
        match self {
            Self::Lemma(_, evidence) => evidence.is_whole(traces),
            Self::Choice(_, _, rest) => rest.is_whole(traces),
            Self::Cases(cases) => cases.iter().all(|case| case.1.is_whole(traces)),
        }
    }
}

/// The question in the form that arguments are about, and whether it has the opposite verdict.
pub fn up_to_stuttering(question: &Question) -> (Cow<'_, Question>, bool) {
    match question.timing {
        Timing::EveryStuttering => (Cow::Owned(question.negated()), true),
        _ => (Cow::Borrowed(question), false),
    }
}

impl StutteringProof {
    pub(super) fn check(
        &self,
        question: &Question,
        holds: bool,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let (question, is_negated) = up_to_stuttering(question);
        let observations = Observations::new(&question);
        require(self.views.len() == question.traces.len(), "it has no view of some trace")?;
        for (index, (view, trace)) in self.views.iter().zip(&question.traces).enumerate() {
            let is_the_bodys = view.collapse.classes == observations.classes(index, false)
                && view.opening_classes == observations.classes(index, true);
            require(is_the_bodys, "its classes of states are not those of the body")?;
            let mut earlier = self.views[..index].iter().zip(&question.traces);
            if !earlier.any(|(same, other)| {
                Arc::ptr_eq(view, same) && Arc::ptr_eq(&trace.model, &other.model)
            }) {
                collapse::confirm_collapse(&trace.model, &view.collapse, budget)?;
                require(view.merges_only_bisimilar_states(), "it merges states that differ")?;
            }
        }
        let mut checker = ArgumentChecker {
            question: &question,
            views: &self.views,
            holds: holds != is_negated,
            needs_changes_together: observations.needs_changes_together(),
            fixed: vec![None; question.traces.len()],
            budget,
        };
        for (trace, lasso) in self.lassos.iter().enumerate() {
            checker.fix(trace, lasso, true)?;
        }
        checker.check(&self.argument)
    }
}

struct ArgumentChecker<'a> {
    question: &'a Question,
    views: &'a [Arc<View>],
    holds: bool,
    needs_changes_together: bool,
    fixed: Fixed,
    budget: &'a Budget,
}

impl ArgumentChecker<'_> {
    fn fix(&mut self, index: usize, lasso: &Path, is_winners: bool) -> Result<(), Refusal> {
        require(self.fixed.get(index) == Some(&None), "it fixes a trace that is not open")?;
        let trace = &self.question.traces[index];
        let wins = (trace.quantifier == Quantifier::Exists) == self.holds;
        require(wins == is_winners, "it fixes a trace of the wrong side")?;
        require(lasso.loop_start.is_some(), "a lasso has no loop")?;
        confirm_paths(Block(slice::from_ref(trace)), slice::from_ref(lasso))?;
        self.fixed[index] = Some(lasso.clone());
        Ok(())
    }

    fn check_with(
        &mut self,
        trace: usize,
        lasso: &Path,
        is_winners: bool,
        rest: &Argument,
    ) -> Result<(), Refusal> {
        self.fix(trace, lasso, is_winners)?;
        self.check(rest)?;
        self.fixed[trace] = None;
        Ok(())
    }

    fn check(&mut self, argument: &Argument) -> Result<(), Refusal> {
        match argument {
            Argument::Lemma(kind, evidence) => {
                let carries_over = kind.shows(self.holds, self.needs_changes_together);
                require(carries_over, "a lemma does not bear on the verdict")?;
                let (lemma, _) = kind.question(self.question, self.views, &self.fixed);
                confirm(&lemma, self.holds, evidence, None, self.budget)
            }
            Argument::Choice(trace, lasso, rest) => self.check_with(*trace, lasso, true, rest),
            Argument::Cases(cases) => {
                let trace = self.fixed.iter().position(Option::is_none).unwrap_or(self.fixed.len());
                require(!cases.is_empty(), "it has no cases")?;
                cases
                    .iter()
                    .try_for_each(|(lasso, rest)| self.check_with(trace, lasso, false, rest))?;
                let lassos = Vec::from_iter(cases.iter().map(|case| case.0.clone()));
                let missed = self.views[trace].another_look(&lassos, self.budget)?;
                require(missed.is_none(), "its cases leave out a way that a trace can look")
            }
        }
    }
}
