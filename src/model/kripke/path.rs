//! Finite paths and lassos.

use super::StateId;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Path<State = StateId> {
    pub states: Vec<State>,
    /// The position that follows the last one. `None` for a finite path.
    pub loop_start: Option<usize>,
}

impl<State: Copy + PartialEq> Path<State> {
    pub fn finite(states: Vec<State>) -> Self {
        Self { states, loop_start: None }
    }

    pub fn lasso(states: Vec<State>, loop_start: usize) -> Self {
        Self { states, loop_start: Some(loop_start) }
    }

    /// The states before the loop, and those on it.
    pub fn split(&self) -> (&[State], &[State]) {
        self.states.split_at(self.loop_start.unwrap_or(self.states.len()))
    }

    /// The index into `states` after `step` steps. A finite path stays at its end.
    pub fn position(&self, step: usize) -> usize {
        match self.loop_start {
            Some(start) if step >= start => start + (step - start) % (self.states.len() - start),
            _ => step.min(self.states.len() - 1),
        }
    }

    /// The shortest lasso that goes through the same states forever.
    pub fn tightened(mut self) -> Self {
        let Some(mut start) = self.loop_start else { return self };
        let cycle = &self.states[start..];
        let repeats = |&period: &usize| {
            cycle.len().is_multiple_of(period) && cycle[period..] == cycle[..cycle.len() - period]
        };
        let period = (1..cycle.len()).find(repeats).unwrap_or(cycle.len());
        while start > 0 && self.states[start - 1] == self.states[start - 1 + period] {
            start -= 1;
        }
        self.states.truncate(start + period);
        Self::lasso(self.states, start)
    }

    /// The first state of each run of states with one key. A loop that has only one key becomes a
    /// loop of one state.
    pub fn without_repeats<K: PartialEq>(&self, key: impl Fn(State) -> K) -> Self {
        let firsts = |states: &[State]| {
            Vec::from_iter(states.chunk_by(|&a, &b| key(a) == key(b)).map(|run| run[0]))
        };
        let cycle = self.split().1;
        match cycle.windows(2).position(|pair| key(pair[0]) != key(pair[1])) {
            Some(last_alike) => {
                let (early, late) = cycle.split_at(last_alike + 1);
                let prefix = firsts(&[self.split().0, early].concat());
                let start = prefix.len();
                Self::lasso([prefix, firsts(&[late, early].concat())].concat(), start).tightened()
            }
            None => {
                let states = firsts(&self.states);
                Self { loop_start: self.loop_start.map(|_| states.len() - 1), states }
            }
        }
    }

    pub fn map<Other>(&self, convert: impl Fn(State) -> Other) -> Path<Other> {
        Path {
            states: self.states.iter().map(|&state| convert(state)).collect(),
            loop_start: self.loop_start,
        }
    }

    /// The index into `states` that follows this one, if any does.
    pub fn after(&self, position: usize) -> Option<usize> {
        if position + 1 < self.states.len() { Some(position + 1) } else { self.loop_start }
    }

    pub fn state_at(&self, step: usize) -> State {
        self.states[self.position(step)]
    }
}

impl Path {
    /// Where each of the paths is after `step` steps.
    pub fn tuple_at(paths: &[Self], step: usize) -> Vec<StateId> {
        paths.iter().map(|path| path.state_at(step)).collect()
    }

    /// The path of each trace in a sequence of tuples.
    pub fn of_each_trace(steps: &[Vec<StateId>], loop_start: Option<usize>) -> Vec<Self> {
        let path = |trace: usize| Self {
            states: steps.iter().map(|step| step[trace]).collect(),
            loop_start,
        };
        (0..steps.first().map_or(0, Vec::len)).map(path).collect()
    }
}
