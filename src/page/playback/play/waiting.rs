//! The moves of a user who also stretches the traces, and so may let any of them wait.

use super::opponent::PlayedMoves;
use crate::model::kripke::{Path, StateId};
use std::borrow::Cow;

/// The user may let a trace wait, but not for ever.
pub struct Stretching {
    /// The lassos that the first few traces must keep to. No state follows itself, but at the very end.
    lassos: Vec<Path>,
}

impl Stretching {
    pub fn of(lassos: &[Path]) -> Self {
        Self { lassos: lassos.iter().map(|lasso| lasso.without_repeats(|state| state)).collect() }
    }

    pub fn bound_traces(&self) -> usize {
        self.lassos.len()
    }
}

impl<'a> PlayedMoves<'a> {
    fn lasso(&self, trace: usize) -> Option<&Path> {
        self.stretching.as_ref()?.lassos.get(trace)
    }

    fn state_at(&self, step: usize, trace: usize) -> StateId {
        self.played[step].entry.fixed[trace]
    }

    /// How far along its lasso the trace was at each step.
    fn positions(&self, trace: usize, lasso: &Path) -> Vec<usize> {
        let advance = |position: &mut usize, step: usize| {
            *position = following(lasso, *position, self.state_at(step, trace));
            Some(*position)
        };
        (0..self.played.len()).scan(0, advance).collect()
    }

    /// Where one of the user's traces can be after the next move.
    pub fn next_states(&self, trace: usize) -> Cow<'a, [StateId]> {
        let now = self.played.last().map(|last| last.entry.fixed[trace]);
        let moves = match self.lasso(trace) {
            Some(lasso) => {
                let next = self.positions(trace, lasso).last().and_then(|&it| lasso.after(it));
                Cow::Owned(vec![lasso.states[next.unwrap_or(0)]])
            }
            None => Cow::Borrowed(self.question.traces[trace].model.moves_from(now)),
        };
        match now.filter(|now| self.stretching.is_some() && !moves.contains(now)) {
            Some(now) => Cow::Owned([&moves[..], &[now]].concat()),
            None => moves,
        }
    }

    /// Whether it is waiting for the trace to stay at `state`, where it may not stay for ever.
    pub fn is_wait(&self, trace: usize, state: StateId) -> bool {
        let stays = self.played.last().is_some_and(|last| last.entry.fixed[trace] == state);
        stays
            && self.stretching.is_some()
            && match self.lasso(trace) {
                Some(lasso) => self
                    .positions(trace, lasso)
                    .last()
                    .is_some_and(|&it| lasso.after(it) != Some(it)),
                None => self.question.traces[trace].model.is_wait(state, state),
            }
    }

    /// The first step from which on some trace has only waited.
    pub fn idle_from(&self) -> usize {
        let Some(last) = self.played.len().checked_sub(1) else { return 0 };
        let waiting = self.mine.clone().filter(|&it| self.is_wait(it, self.state_at(last, it)));
        let arrival = |trace| {
            let elsewhere =
                (0..last).rfind(|&step| self.state_at(step, trace) != self.state_at(last, trace));
            elsewhere.map_or(0, |step| step + 1)
        };
        waiting.map(arrival).min().unwrap_or(self.played.len())
    }

    /// For each step, whether going back to it now would keep the traces to their lassos.
    pub fn keeps_to_lassos(&self) -> Vec<bool> {
        let mut keeps = vec![true; self.played.len()];
        for (trace, lasso) in self.stretching.iter().flat_map(|it| &it.lassos).enumerate() {
            let positions = self.positions(trace, lasso);
            for (step, &position) in positions.iter().enumerate() {
                keeps[step] &=
                    following(lasso, positions[positions.len() - 1], lasso.states[position])
                        == position;
            }
        }
        keeps
    }
}

/// The position in the lasso, after a wait or a step from `position` has led to `state`.
fn following(lasso: &Path, position: usize, state: StateId) -> usize {
    if lasso.states[position] == state {
        position
    } else {
        lasso.after(position).unwrap_or(position)
    }
}
