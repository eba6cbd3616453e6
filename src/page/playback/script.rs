//! A run in terms of state numbers, and its staging as the frames that the page shows.

use super::{
    cloud::{Cloud, Tuple},
    excerpt::excerpts,
    parts::truth_rows,
    story::{Foretold, Frame, Reading, Run, Standing},
    words,
};
use crate::{logic::Question, model::kripke::StateId};

pub const MOST_FRAMES: usize = 400;
const MOST_CLOUD_STATES: usize = 300;
const MOST_DETAILS: usize = 4;
const MOST_READINGS: usize = 60;

/// One step of a run.
#[derive(Clone, Debug, Default)]
pub struct Beat {
    /// The states of the first few traces.
    pub fixed: Tuple,
    /// All that the traces after the outer block could be doing. If `fixed` covers those too, it
    /// only says whether the body is broken.
    pub cloud: Option<Cloud>,
    pub caption: String,
    pub foretold: Option<Foretold>,
}

#[derive(Clone, Debug, Default)]
pub struct Script {
    pub label: String,
    pub beats: Vec<Beat>,
    pub loop_start: Option<usize>,
    pub is_cut_short: bool,
}

/// A question, and what the page has of its models.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub question: &'a Question,
    /// For each trace, whether the page draws its whole model.
    pub is_drawn: &'a [bool],
    pub effort: Effort,
}

/// How many members of clouds may be followed. Explaining an answer must not take much longer than
/// finding it, so past this a run goes on without its cloud.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// For an answer that a better one may replace at once.
    Sketch = 5_000,
    Story = 100_000,
    Game = 1_500_000,
}

impl Beat {
    /// At most `most` of the ways that all the traces, or else the fixed ones, could be standing.
    pub fn worlds(&self, question: &Question, most: usize) -> Vec<Tuple> {
        match &self.cloud {
            Some(cloud) if self.fixed.len() < question.traces.len() => {
                cloud.tuples().take(most).map(|inner| [&self.fixed[..], inner].concat()).collect()
            }
            _ => vec![self.fixed.clone()],
        }
    }
}

impl Stage<'_> {
    pub fn run(&self, mut script: Script) -> Run {
        if script.beats.len() > MOST_FRAMES {
            script.beats.truncate(MOST_FRAMES);
            (script.loop_start, script.is_cut_short) = (None, true);
        }
        let (parts, mut truths) = truth_rows(self.question, &script);
        let frame = |(step, beat): (usize, &Beat)| Frame {
            standings: (0..self.question.traces.len())
                .map(|trace| self.standing(trace, beat, script.beats[..step].last()))
                .collect(),
            truths: std::mem::take(&mut truths[step]),
            caption: beat.caption.clone(),
            details: self.failures(beat),
            foretold: beat.foretold.clone(),
        };
        Run {
            frames: script.beats.iter().enumerate().map(frame).collect(),
            laps: (0..self.question.traces.len()).map(|trace| own_lap(&script, trace)).collect(),
            excerpts: excerpts(self, &script),
            parts,
            loop_start: script.loop_start,
            is_cut_short: script.is_cut_short,
            label: script.label,
        }
    }

    fn standing(&self, trace: usize, beat: &Beat, before: Option<&Beat>) -> Standing {
        let model = &self.question.traces[trace].model;
        let names = |states: &[StateId]| {
            states
                .iter()
                .take(MOST_CLOUD_STATES)
                .map(|&state| model.state_name(state).into())
                .collect()
        };
        let inner = trace.checked_sub(self.question.outer_block().len());
        if let Some(&state) = beat.fixed.get(trace) {
            let was = before.and_then(|before| before.fixed.get(trace));
            let reading = |variable: &crate::model::kripke::Variable| Reading {
                variable: variable.name().to_string(),
                value: variable.value(state).to_string(),
                changed: was.is_some_and(|&was| variable.code(was) != variable.code(state)),
            };
            let is_broken =
                inner.is_some() && beat.cloud.as_ref().is_some_and(|c| c.alive.is_empty());
            return Standing {
                states: names(&[state]),
                failed: if is_broken { names(&[state]) } else { Vec::new() },
                count: 1,
                is_cloud: false,
                values: model.variables.iter().take(MOST_READINGS).map(reading).collect(),
            };
        }
        let (Some(cloud), Some(inner)) = (&beat.cloud, inner) else { return Standing::default() };
        let alive = distinct(cloud.alive.iter().map(|(tuple, _)| tuple[inner]));
        let mut failed = distinct(cloud.failed.iter().map(|tuple| tuple[inner]));
        // A candidate of the ∃ side lives if any tuple keeps it; one of the ∀ side wins by any.
        let is_universal =
            self.question.traces[trace].quantifier == crate::logic::Quantifier::Forall;
        failed.retain(|state| is_universal || alive.binary_search(state).is_err());
        let states =
            if is_universal { distinct(cloud.tuples().map(|tuple| tuple[inner])) } else { alive };
        Standing {
            count: states.len(),
            states: names(&states),
            failed: names(&failed),
            is_cloud: true,
            values: Vec::new(),
        }
    }

    fn failures(&self, beat: &Beat) -> Vec<String> {
        let (outer, inner) = self.question.traces.split_at(self.question.outer_block().len());
        let failed = beat.cloud.as_ref().map_or(&[][..], |cloud| &cloud.failed);
        let explain = |tuple: &Tuple| {
            let why = words::failure(self.question, &[&beat.fixed[..outer.len()], tuple].concat());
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

fn distinct(states: impl Iterator<Item = StateId>) -> Vec<StateId> {
    let mut states: Vec<StateId> = states.collect();
    states.sort_unstable();
    states.dedup();
    states
}

/// The first and last frame of the shortest, earliest loop that a fixed trace keeps to.
fn own_lap(script: &Script, trace: usize) -> Option<(usize, usize)> {
    let joint_start = script.loop_start?;
    let states = script.beats.iter().map(|beat| beat.fixed.get(trace));
    let Some(states) = states.collect::<Option<Vec<_>>>() else {
        let has_cloud = script.beats[joint_start].cloud.is_some();
        return has_cloud.then(|| (joint_start, script.beats.len() - 1));
    };
    let lap = &states[joint_start..];
    let repeats =
        |&period: &usize| lap.len() % period == 0 && lap[period..] == lap[..lap.len() - period];
    let period = (1..=lap.len()).find(repeats)?;
    let earlier = (0..joint_start).rev().take_while(|&step| states[step] == states[step + period]);
    let start = earlier.last().unwrap_or(joint_start);
    Some((start, start + period - 1))
}
