//! Runs to watch, for a verdict that no single path shows: lassos of the losing side, each with the
//! winner's answer.

use super::strategy::respond;
use super::{Example, Inquiry};
use crate::evidence::{Evidence, Simulation};
use crate::logic::{Expr, Trace};
use crate::model::kripke::{Kripke, Path, StateId};

const MOST_SAMPLES: usize = 8;
const LONGEST_SAMPLE: usize = 24;

/// Finds the winner's answer to the loser's lassos.
pub struct Respondent<'a> {
    pub inquiry: &'a Inquiry<'a>,
    pub evidence: &'a Evidence,
    pub replies: Option<&'a Simulation>,
}

impl Respondent<'_> {
    /// With no strategy to follow, the answer is one that decides `formula` the winner's way.
    pub fn answer(&self, lassos: Vec<Path>, formula: &Expr) -> Option<Example> {
        let question = self.inquiry.question;
        if let Some((strategy, replies)) = self.evidence.strategy().zip(self.replies) {
            return respond(question, replies, &strategy.prophecies, &lassos);
        }
        let mut example = Example { lassos, ..Example::default() };
        if example.lassos.len() < question.traces.len() {
            example.lassos.extend(self.inquiry.decide(formula.clone(), &example.lassos)?.lassos?);
        }
        Some(example)
    }
}

/// A few different ways for the block to go.
pub fn sample_lassos(block: &[Trace]) -> Vec<Vec<Path>> {
    let mut samples = Vec::new();
    for turn in 0..MOST_SAMPLES {
        let lassos = block
            .iter()
            .enumerate()
            .map(|(index, trace)| wander(&trace.model, turn + index * (turn + 1)));
        let lassos: Option<Vec<Path>> = lassos.collect();
        samples.extend(lassos.filter(|lassos| !samples.contains(lassos)));
    }
    samples
}

/// A fair lasso that goes to new states while it can. The digits of `choices` settle its forks.
fn wander(model: &Kripke, mut choices: usize) -> Option<Path> {
    let mut states: Vec<StateId> = Vec::new();
    while states.len() < LONGEST_SAMPLE {
        let next = model.moves_from(states.last().copied());
        let visits = |state: &StateId| states.iter().filter(|&seen| seen == state).count();
        let fewest = next.iter().map(visits).min()?;
        let closes =
            |&start: &usize| next.contains(&states[start]) && model.is_fair(&states[start..]);
        if let Some(start) = (0..states.len()).find(closes).filter(|_| fewest > 0) {
            return Some(Path { states, loop_start: Some(start) });
        }
        let rarest: Vec<StateId> = next.iter().copied().filter(|s| visits(s) == fewest).collect();
        states.push(rarest[choices % rarest.len()]);
        choices /= rarest.len();
    }
    None
}
