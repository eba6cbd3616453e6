//! From the outline of a run to the frames that the page shows.

use super::outline::{OutlineStep, RunOutline, StoryContext};
use super::{excerpt::excerpts, parts::truth_rows, values::run_values};
use crate::model::kripke::{Path, StateId};
use crate::page::playback::run::{Frame, ShownRun, TraceStates};
use crate::reason::{breakage, words};
use crate::{
    base::set_of,
    logic::{Quantifier, Trace},
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const MOST_STATES_NAMED: usize = 300;
/// A loop may always be unrolled to this many steps.
const MOST_UNROLLED: usize = 400;

/// Where a trace is at one step.
#[derive(Default)]
pub struct TracePlace {
    pub states: Vec<StateId>,
    pub failed: Vec<StateId>,
    pub is_set: bool,
}

impl StoryContext<'_> {
    pub fn run(&self, mut outline: RunOutline) -> Rc<ShownRun> {
        self.add_possible_states(&mut outline);
        let (parts, mut truths) = truth_rows(
            self.question,
            &outline,
            outline.key.as_ref().and_then(|key| key.part.as_ref()),
        );
        let key = outline.key.take().filter(|key| key.step < outline.length);
        let collision = key.as_ref().filter(|key| key.is_collision);
        let collides = |trace, step| {
            let part = collision.filter(|key| key.step == step).and_then(|key| key.part.as_ref());
            part.is_some_and(|part| part.variables().iter().any(|slot| slot.trace == trace))
        };
        let traces = 0..self.question.traces.len();
        let column = |entry| Vec::from_iter(traces.clone().map(|it| self.place_of(it, entry)));
        let columns = Vec::from_iter(outline.entries.iter().map(column));
        let frame = |(column, entry): (usize, &OutlineStep)| {
            let waits = |trace: usize| {
                let before =
                    column.checked_sub(1).and_then(|it| outline.entries[it].fixed.get(trace));
                let model = &self.question.traces[trace].model;
                self.question.stutters()
                    && before
                        .zip(entry.fixed.get(trace))
                        .is_some_and(|(&from, &to)| model.is_wait(from, to))
            };
            let waiting = traces
                .clone()
                .filter(|&it| waits(it))
                .map(|it| format!(" {} waits.", self.question.traces[it].name));
            let named = |(trace, at): (usize, &TracePlace)| {
                let is_marked = collides(trace, outline.first_step + column) && !at.is_set;
                TraceStates {
                    states: self.names(trace, &at.states),
                    failed: self.names(trace, if is_marked { &at.states } else { &at.failed }),
                    count: at.states.len(),
                    is_set: at.is_set,
                    waits: waits(trace),
                }
            };
            Frame {
                traces: columns[column].iter().enumerate().map(named).collect(),
                truths: std::mem::take(&mut truths[column]),
                caption: self.valuations.annotate(&entry.caption)
                    + &String::from_iter(waiting)
                    + &self.movers(&entry.fixed),
                details: self.failures(entry),
                foretold: entry.foretold.clone(),
            }
        };
        Rc::new(ShownRun {
            frames: outline.entries.iter().enumerate().map(frame).collect(),
            values: run_values(self, &columns),
            laps: traces.map(|trace| own_lap(&outline, trace)).collect(),
            excerpts: excerpts(self, &outline),
            parts,
            length: outline.length,
            first_step: outline.first_step,
            loop_start: outline.loop_start,
            is_cut_short: outline.is_cut_short,
            key_lasts: key.as_ref().is_some_and(|key| key.lasts),
            key_step: key.map(|key| key.step),
            label: outline.label,
        })
    }

    /// Gives a row to each trace that the run leaves open, unless that is too much work. A loop is
    /// unrolled until their sets repeat.
    fn add_possible_states(&self, outline: &mut RunOutline) {
        let Some(first) = outline.entries.first().filter(|it| it.reached.is_none()) else { return };
        let open = &self.question.traces[first.fixed.len()..];
        let work: usize = open.iter().map(|trace| trace.model.graph.edge_count()).sum();
        let affordable = (self.effort as usize / work.max(1)).max(MOST_UNROLLED);
        if open.is_empty()
            || self.question.stutters()
            || work.saturating_mul(outline.length) > self.effort as usize
            || outline.entries.len() < outline.length
        {
            return;
        }
        let shape = Path { states: vec![(); outline.length], loop_start: outline.loop_start };
        let (mut unrolled, mut seen) = (Vec::<OutlineStep>::new(), FxHashMap::default());
        for step in (0..).take_while(|&step| shape.loop_start.is_some() || step < outline.length) {
            let before = |index: usize| unrolled.last().map(|it| &it.possible[index][..]);
            let possible = Vec::from_iter(
                open.iter().enumerate().map(|(index, it)| it.model.next_possible(before(index))),
            );
            if let Some(earlier) = seen.insert((shape.position(step), possible.clone()), step) {
                outline.loop_start = Some(earlier);
                break;
            } else if step == affordable.min(self.longest_stretch()) {
                return;
            }
            let mut entry = outline.entries[shape.position(step)].clone();
            for (trace, states) in open.iter().zip(&possible) {
                entry.caption +=
                    &format!(" {} can be at {}.", trace.name, words::states(trace, states, "or"));
            }
            unrolled.push(OutlineStep { possible, ..entry });
        }
        (outline.length, outline.entries) = (unrolled.len(), unrolled);
    }

    /// In models with processes or threads, a sentence on who takes the next step.
    fn movers(&self, states: &[StateId]) -> String {
        let traces = &self.question.traces;
        let mover = |(trace, &state): (&Trace, &StateId)| {
            Some((trace.model.process_selector()?.value(state).to_string(), trace.name.clone()))
        };
        let movers = Vec::from_iter(traces.iter().zip(states).filter_map(mover));
        let Some((first, _)) = movers.first() else { return String::new() };
        if movers.len() == traces.len() && movers.iter().all(|it| it.0 == *first) {
            return format!(" Next to move: {first}.");
        }
        let each =
            words::list_of(&movers, |(process, trace)| format!("{process} on {trace}"), "and");
        format!(" Next to move: {each}.")
    }

    fn names(&self, trace: usize, states: &[StateId]) -> Vec<String> {
        let model = &self.question.traces[trace].model;
        states.iter().take(MOST_STATES_NAMED).map(|&state| model.state_name(state).into()).collect()
    }

    fn place_of(&self, trace: usize, entry: &OutlineStep) -> TracePlace {
        let inner = trace.checked_sub(self.question.outer_block().len());
        if let Some(&state) = entry.fixed.get(trace) {
            let is_broken =
                inner.is_some() && entry.reached.as_ref().is_some_and(|c| c.alive.is_empty());
            let failed = Vec::from_iter(is_broken.then_some(state));
            return TracePlace { states: vec![state], failed, is_set: false };
        }
        if let Some(states) = entry.possible.get(trace - entry.fixed.len()) {
            return TracePlace { states: states.clone(), failed: Vec::new(), is_set: true };
        }
        let (Some(reached), Some(inner)) = (&entry.reached, inner) else {
            return TracePlace::default();
        };
        let alive = set_of(reached.alive.iter().map(|(tuple, _)| tuple[inner]));
        let mut failed = set_of(reached.failed.iter().map(|tuple| tuple[inner]));
        // A candidate of the ∃ side lives if any tuple keeps it; one of the ∀ side wins by any.
        let is_universal = self.question.traces[trace].quantifier == Quantifier::Forall;
        failed.retain(|state| is_universal || alive.binary_search(state).is_err());
        let states =
            if is_universal { set_of(reached.tuples().map(|tuple| tuple[inner])) } else { alive };
        TracePlace { states, failed, is_set: true }
    }

    fn failures(&self, entry: &OutlineStep) -> Vec<String> {
        let failed = entry.reached.as_ref().map_or(&[][..], |reached| &reached.failed);
        if failed.is_empty() {
            return Vec::new();
        }
        let outer = &entry.fixed[..self.question.outer_block().len()];
        let failures = breakage::failures(self.question, outer, failed);
        failures.iter().map(|text| self.valuations.annotate(text)).collect()
    }
}

/// The first and last step of the shortest, earliest loop that a fixed trace keeps to.
fn own_lap(outline: &RunOutline, trace: usize) -> Option<(usize, usize)> {
    let joint_start = outline.loop_start?;
    let Some(path) = outline.paths.get(trace) else {
        let entry = outline.entries.last()?;
        let has_inner = entry.reached.is_some() || !entry.possible.is_empty();
        return has_inner.then(|| (joint_start, outline.length - 1));
    };
    let lasso = path.clone().tightened();
    Some((lasso.loop_start?, lasso.states.len() - 1))
}
