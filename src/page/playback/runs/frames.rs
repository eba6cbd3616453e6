//! From the outline of a run to the frames that the page shows.

use super::outline::{MOST_FRAMES, OutlineStep, RunOutline, StoryContext};
use super::{excerpt::excerpts, parts::truth_rows};
use crate::model::kripke::{Path, StateId, Variable};
use crate::page::playback::story::{Frame, Reading, ShownRun, TraceStates};
use crate::reason::{breakage, words};
use crate::{base::set_of, logic::Quantifier};
use rustc_hash::FxHashMap;

const MOST_STATES_NAMED: usize = 300;

const MOST_READINGS: usize = 60;

impl StoryContext<'_> {
    pub fn run(&self, mut outline: RunOutline) -> ShownRun {
        self.add_possible_states(&mut outline);
        if outline.entries.len() > MOST_FRAMES {
            outline.entries.truncate(MOST_FRAMES);
            (outline.loop_start, outline.is_cut_short) = (None, true);
        }
        let (parts, mut truths) = truth_rows(
            self.question,
            &outline,
            outline.key.as_ref().and_then(|key| key.part.as_ref()),
        );
        let key = outline.key.take().filter(|key| key.step < outline.entries.len());
        let collision = key.as_ref().filter(|key| key.is_collision);
        let collides = |trace, step| {
            let part = collision.filter(|key| key.step == step).and_then(|key| key.part.as_ref());
            part.is_some_and(|part| part.variables().iter().any(|slot| slot.trace == trace))
        };
        let frame = |(step, entry): (usize, &OutlineStep)| Frame {
            traces: (0..self.question.traces.len())
                .map(|trace| {
                    let place = self.place(trace, entry, outline.entries[..step].last());
                    let is_marked = collides(trace, step) && !place.is_set;
                    TraceStates {
                        failed: if is_marked { place.states.clone() } else { place.failed },
                        ..place
                    }
                })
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
            key_lasts: key.as_ref().is_some_and(|key| key.lasts),
            key_step: key.map(|key| key.step),
            label: outline.label,
        }
    }

    /// Gives a row to each trace that the run leaves open. A loop is unrolled until their sets repeat.
    fn add_possible_states(&self, outline: &mut RunOutline) {
        let Some(first) = outline.entries.first().filter(|it| it.reached.is_none()) else { return };
        let open = &self.question.traces[first.fixed.len()..];
        let work: usize = open.iter().map(|trace| trace.model.graph.edge_count()).sum();
        if open.is_empty() || work.saturating_mul(outline.entries.len()) > self.effort as usize {
            return;
        }
        let shape =
            Path { states: vec![(); outline.entries.len()], loop_start: outline.loop_start };
        let steps = if shape.loop_start.is_some() { MOST_FRAMES + 1 } else { shape.states.len() };
        let (mut unrolled, mut seen) = (Vec::<OutlineStep>::new(), FxHashMap::default());
        for step in 0..steps {
            let before = |index: usize| unrolled.last().map(|it| &it.possible[index][..]);
            let possible = Vec::from_iter(
                open.iter().enumerate().map(|(index, it)| it.model.next_possible(before(index))),
            );
            if let Some(earlier) = seen.insert((shape.position(step), possible.clone()), step) {
                outline.loop_start = Some(earlier);
                break;
            }
            let mut entry = outline.entries[shape.position(step)].clone();
            for (trace, states) in open.iter().zip(&possible) {
                entry.caption +=
                    &format!(" {} can be at {}.", trace.name, words::states(trace, states, "or"));
            }
            unrolled.push(OutlineStep { possible, ..entry });
        }
        outline.entries = unrolled;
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
        if let Some(states) = entry.possible.get(trace - entry.fixed.len()) {
            return TraceStates {
                count: states.len(),
                states: names(states),
                is_set: true,
                ..TraceStates::default()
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
        let failed = entry.reached.as_ref().map_or(&[][..], |reached| &reached.failed);
        breakage::failures(self.question, &entry.fixed[..self.question.outer_block().len()], failed)
    }
}

/// The first and last frame of the shortest, earliest loop that a fixed trace keeps to.
fn own_lap(outline: &RunOutline, trace: usize) -> Option<(usize, usize)> {
    let joint_start = outline.loop_start?;
    let states = outline.entries.iter().map(|entry| entry.fixed.get(trace).copied());
    let Some(states) = states.collect::<Option<Vec<_>>>() else {
        let entry = &outline.entries[joint_start];
        let has_inner = entry.reached.is_some() || !entry.possible.is_empty();
        return has_inner.then(|| (joint_start, outline.entries.len() - 1));
    };
    let lasso = Path::lasso(states, joint_start).tightened();
    Some((lasso.loop_start?, lasso.states.len() - 1))
}
