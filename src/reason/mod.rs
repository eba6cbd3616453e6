//! Why a verdict is what it is, in the models' states and the formula's parts. The page and the
//! command line both say what is written here. Nothing here bears on a verdict.
//!
//! `witnesses` speaks of the evidence for safety bodies, `stuttering` of traces that do not keep step, `symbolic` of circuits, and
//! `verdicts` of all the rest. They draw on
//! the other files, each of which finds one kind of reason. Read `verdicts.rs` first.

mod attempts;
mod blame;
pub mod breakage;
mod choices;
mod conjuncts;
mod cornering;
mod dodging;
mod examples;
mod foretelling;
mod inquiry;
mod matching;
mod meetings;
mod near_misses;
mod replay;
mod strategy;
mod stuttering;
mod symbolic;
#[cfg(test)]
mod tests;
mod unavoidable;
mod vacuity;
mod valuations;
mod verdicts;
mod witnesses;
pub mod words;

pub use blame::{Blame, blame};
pub use foretelling::Foretelling;
pub use replay::{InnerReplay, InnerTuples, moves};
pub use strategy::replies_of;
pub use stuttering::fails_only_by_timing;
pub use vacuity::vacuity;
pub use valuations::Valuations;

use crate::base::{Work, joined};
use crate::engine::{Answer, Verdict};
use crate::evidence::{Evidence, PairId};
use crate::logic::Question;
use crate::model::kripke::{Path, StateId};
use inquiry::Inquiry;

/// What reasons may take: some tens of milliseconds. Past that they only get less specific.
pub const REASON_WORK: Work = 2_000_000;

#[derive(Default)]
pub struct Reason {
    /// A few words that stand beside the verdict.
    pub headline: String,
    /// With formulas and states set off by marks, which [`words::unmarked`] takes out.
    pub paragraphs: Vec<String>,
    /// Runs that show it, where the evidence is not one itself.
    pub examples: Vec<Example>,
    /// What the paragraphs say that the verdict rests on.
    pub landmarks: Vec<Landmark>,
    /// The step of the evidence's own paths that matters most.
    pub key_step: Option<usize>,
}

/// A state of a trace's model, or an edge into it.
#[derive(Clone, Copy, PartialEq)]
pub struct Landmark {
    pub trace: usize,
    pub from: Option<StateId>,
    pub state: StateId,
}

#[derive(Default)]
pub struct Example {
    pub label: String,
    /// For the first few traces.
    pub lassos: Vec<Path>,
    /// For each of their steps, the pair of [`replies_of`], if they follow a strategy.
    pub pairs: Vec<PairId>,
    pub blame: Option<Blame>,
}

/// The answer must have a verdict.
pub fn explain(question: &Question, answer: &Answer, work: Work) -> Reason {
    let inquiry = &Inquiry::new(question, work);
    let mut reason = match &answer.evidence {
        Evidence::Simulation(simulation) => witnesses::simulation(inquiry, answer, simulation),
        Evidence::Plan(plan) => witnesses::plan(inquiry, &plan.lassos, answer.minimal),
        Evidence::Counterexample(paths) => {
            witnesses::counterexample(inquiry, paths, answer.minimal)
        }
        Evidence::Refutation(refutation) => witnesses::refutation(inquiry, refutation),
        Evidence::Stuttering(proof) => stuttering::tell(inquiry, answer.verdict, proof),
        Evidence::Symbolic(found) => {
            symbolic::tell(question, answer.verdict == Verdict::Holds, found)
        }
        other if other.outer_paths().len() == question.traces.len() => {
            verdicts::on_lassos(question, other.outer_paths())
        }
        _ if answer.verdict == Verdict::Holds => verdicts::holds(inquiry, answer),
        _ => verdicts::violated(inquiry, answer),
    };
    let valuations = Valuations::new(question);
    reason.paragraphs.iter_mut().for_each(|text| *text = valuations.annotate_fully(text));
    reason
}

impl Reason {
    fn say(&mut self, sentences: impl IntoIterator<Item = String>) {
        let paragraph = joined(sentences, " ");
        self.paragraphs.extend(Some(paragraph).filter(|it| !it.is_empty()));
    }

    fn mark(&mut self, trace: usize, states: &[StateId]) {
        self.landmarks.extend(states.iter().map(|&state| Landmark { trace, from: None, state }));
    }
}
