//! A verdict, as a true formula of the form ∀*∃*∀*.

use crate::evidence::{Block, Refusal, paths::confirm_paths, refusal::require};
use crate::logic::Quantifier::{Exists, Forall};
use crate::logic::Question;
use crate::model::kripke::{Path, StateId};
use std::{ops::Range, sync::Arc};

pub struct Claim {
    /// Negated if the verdict is `violated`, so that the prover's traces are the ∃ ones. A trace that
    /// is fixed to a lasso ranges over the lasso's positions, and is a ∀: it has only one path.
    pub question: Question,
    /// The prover's traces that are not fixed. Those before them are *watched* by a strategy. Those
    /// after them are *hidden* from it, since the opponent chooses them later.
    pub played: Range<usize>,
    /// For each trace, see [`Self::forget_labels`].
    twins: Vec<Vec<StateId>>,
}

impl Claim {
    pub fn new(original: &Question, holds: bool, lassos: &[Path]) -> Result<Self, Refusal> {
        let mut question = if holds { original.clone() } else { original.negated() };
        let fixed =
            if question.outer_quantifier() == Exists { question.outer_block() } else { &[] };
        require(lassos.is_empty() || !fixed.is_empty(), "lassos cannot show this verdict")?;
        confirm_paths(Block(fixed), lassos)?;
        for (trace, lasso) in question.traces.iter_mut().zip(lassos) {
            require(lasso.loop_start.is_some(), "a lasso has no loop")?;
            (trace.model, trace.quantifier) = (Arc::new(trace.model.along(lasso)), Forall);
        }
        require(question.blocks().count() <= 3, "it is for a prefix with fewer alternations")?;
        let watched = question.outer_block().len();
        let played = watched..watched + question.blocks().nth(1).map_or(0, <[_]>::len);
        let twins = question.traces.iter().map(|trace| trace.model.graph.first_twins()).collect();
        Ok(Self { question, played, twins })
    }

    pub fn watched_traces(&self) -> Block<'_> {
        Block(&self.question.traces[..self.played.start])
    }

    pub fn played_traces(&self) -> Block<'_> {
        Block(&self.question.traces[self.played.clone()])
    }

    pub fn hidden_traces(&self) -> Block<'_> {
        Block(&self.question.traces[self.played.end..])
    }

    /// Once a state has been read, only its successors matter. So this replaces the states of the
    /// traces from `first_trace` on by the first that have the same ones. A model's inputs make many such.
    #[inline]
    pub fn forget_labels(&self, first_trace: usize, states: &mut [StateId]) {
        for (state, twins) in states.iter_mut().zip(&self.twins[first_trace..]) {
            *state = twins[*state as usize];
        }
    }
}
