//! From the outline of a run to the frames that the page shows.

use super::outline::{MOST_FRAMES, OutlineStep, RunOutline, StoryContext};
use super::{excerpt::excerpts, parts::truth_rows};
use crate::model::kripke::{Path, StateId, Variable};
use crate::page::playback::story::{Frame, Reading, ShownRun, TraceStates};
use crate::page::playback::words;
use crate::{base::set_of, evidence::Tuple, logic::Quantifier};

const MOST_STATES_NAMED: usize = 300;
const MOST_DETAILS: usize = 4;
const MOST_READINGS: usize = 60;

impl StoryContext<'_> {
    pub fn run(&self, mut outline: RunOutline) -> ShownRun {
        if outline.entries.len() > MOST_FRAMES {
            outline.entries.truncate(MOST_FRAMES);
            (outline.loop_start, outline.is_cut_short) = (None, true);
        }
        let (parts, mut truths) = truth_rows(self.question, &outline);
        let frame = |(step, entry): (usize, &OutlineStep)| Frame {
            traces: (0..self.question.traces.len())
                .map(|trace| self.place(trace, entry, outline.entries[..step].last()))
                .collect(),
            truths: std::mem::take(&mut truths[step]),
            caption: entry.caption.clone(),
            details: self.failures(entry),
            foretold: entry.foretold.clone(),
        };
        ShownRun {
            frames: outline.entries.iter().enumerate().map(frame).collect(),
            laps: (0..self.question.traces.len()).map(|trace| own_lap(&outline, trace)).collect(),
            excerpts: excerpts(self, &outline),
            parts,
            loop_start: outline.loop_start,
            is_cut_short: outline.is_cut_short,
            label: outline.label,
        }
    }

    fn place(
        &self,
        trace: usize,
        entry: &OutlineStep,
        before: Option<&OutlineStep>,
    ) -> TraceStates {
        let model = &self.question.traces[trace].model;
        let names = |states: &[StateId]| {
            states
                .iter()
                .take(MOST_STATES_NAMED)
                .map(|&state| model.state_name(state).into())
                .collect()
        };
        let inner = trace.checked_sub(self.question.outer_block().len());
        if let Some(&state) = entry.fixed.get(trace) {
            let was = before.and_then(|before| before.fixed.get(trace));
            let reading = |variable: &Variable| Reading {
                variable: variable.name().to_string(),
                value: variable.value(state).to_string(),
                changed: was.is_some_and(|&was| variable.code(was) != variable.code(state)),
            };
            let is_broken =
                inner.is_some() && entry.reached.as_ref().is_some_and(|c| c.alive.is_empty());
            return TraceStates {
                states: names(&[state]),
                failed: if is_broken { names(&[state]) } else { Vec::new() },
                count: 1,
                is_set: false,
                values: model.variables.iter().take(MOST_READINGS).map(reading).collect(),
            };
        }
        let (Some(reached), Some(inner)) = (&entry.reached, inner) else {
            return TraceStates::default();
        };
        let alive = set_of(reached.alive.iter().map(|(tuple, _)| tuple[inner]));
        let mut failed = set_of(reached.failed.iter().map(|tuple| tuple[inner]));
        // A candidate of the ∃ side lives if any tuple keeps it; one of the ∀ side wins by any.
        let is_universal = self.question.traces[trace].quantifier == Quantifier::Forall;
        failed.retain(|state| is_universal || alive.binary_search(state).is_err());
        let states =
            if is_universal { set_of(reached.tuples().map(|tuple| tuple[inner])) } else { alive };
        TraceStates {
            count: states.len(),
            states: names(&states),
            failed: names(&failed),
            is_set: true,
            values: Vec::new(),
        }
    }

    fn failures(&self, entry: &OutlineStep) -> Vec<String> {
        let (outer, inner) = self.question.split();
        let failed = entry.reached.as_ref().map_or(&[][..], |reached| &reached.failed);
        let explain = |tuple: &Tuple| {
            let why = words::failure(self.question, &[&entry.fixed[..outer.len()], tuple].concat());
            if inner.is_empty() {
                return format!("Here {why}.");
            }
            format!("With {}, {why}.", words::places(inner, tuple))
        };
        let mut details: Vec<String> = failed.iter().take(MOST_DETAILS).map(explain).collect();
        if failed.len() > MOST_DETAILS {
            details.push(format!("And {} more.", failed.len() - MOST_DETAILS));
        }
        details
    }
}

/// The first and last frame of the shortest, earliest loop that a fixed trace keeps to.
fn own_lap(outline: &RunOutline, trace: usize) -> Option<(usize, usize)> {
    let joint_start = outline.loop_start?;
    let states = outline.entries.iter().map(|entry| entry.fixed.get(trace).copied());
    let Some(states) = states.collect::<Option<Vec<_>>>() else {
        let has_inner = outline.entries[joint_start].reached.is_some();
        return has_inner.then(|| (joint_start, outline.entries.len() - 1));
    };
    let lasso = Path::lasso(states, joint_start).tightened();
    Some((lasso.loop_start?, lasso.states.len() - 1))
}
