//! What answers the user's moves.

use super::waiting::Stretching;
use crate::evidence::{PairId, Simulation, Tuple};
use crate::logic::{Question, Trace};
use crate::model::kripke::{Path, StateId, StateNames};
use crate::page::playback::runs::outline::{KeyMoment, OutlineStep, RunOutline, StoryContext};
use crate::page::playback::runs::paths::{plain_step, step_against_inner};
use crate::page::playback::runs::prophecy::{ProphecyView, step_at_pair};
use crate::reason::{InnerReplay, InnerTuples, words};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::{borrow::Cow, ops::Range};

pub const TOO_LARGE: &str = "Answering this move would take too long.";

/// A move of the user's, with the answer to it.
#[derive(Clone)]
pub struct AnsweredMove {
    pub entry: OutlineStep,
    pub pair: Option<PairId>,
}

pub enum Opponent<'a> {
    /// The user moves the traces that a simulation or a strategy answers.
    Replies(&'a Simulation, ProphecyView<'a>),
    /// The user moves the inner block, while the outer one keeps to its paths.
    Paths(InnerReplay<'a>, &'a [Path]),
    /// The user moves the ∃ block, against all that the ∀ block could do.
    AllPaths(InnerReplay<'a>),
    /// The user's traces come after these paths, and nothing answers until a loop is closed.
    Waiting(&'a [Path]),
}

/// The moves that the user's traces can make.
pub enum MoveOptions<'a> {
    /// For each trace, the states that it can go to, whatever the others do.
    Free(Vec<Cow<'a, [StateId]>>),
    /// One for each of a strategy's replies.
    Listed(Vec<Tuple>),
}

/// The state of a game: who moves what, and the moves so far.
pub struct PlayedMoves<'a> {
    pub question: &'a Question,
    pub opponent: Opponent<'a>,
    /// The traces that the user moves.
    pub mine: Range<usize>,
    pub played: Vec<AnsweredMove>,
    /// `None` if the user cannot let a trace wait.
    pub stretching: Option<Stretching>,
}

impl<'a> PlayedMoves<'a> {
    /// Where the user's traces were after this move.
    pub fn own<'m>(&self, played: &'m AnsweredMove) -> &'m [StateId] {
        &played.entry.fixed[self.mine.clone()]
    }

    /// `None` before the first move.
    pub fn standing(&self) -> Option<&[StateId]> {
        self.played.last().map(|last| self.own(last))
    }

    fn reached(&self) -> Option<&InnerTuples> {
        self.played.last()?.entry.reached.as_ref()
    }

    pub fn is_broken(&self) -> bool {
        self.reached().is_some_and(|reached| !reached.failed.is_empty())
    }

    pub fn options(&self) -> MoveOptions<'a> {
        let (last, mine) = (self.played.last(), self.mine.clone());
        if let Opponent::Replies(simulation, _) = self.opponent {
            let pairs = simulation.replies(last.and_then(|it| it.pair)).iter();
            return MoveOptions::Listed(
                pairs.map(|&pair| simulation.states_at(pair)[mine.clone()].to_vec()).collect(),
            );
        }
        MoveOptions::Free(mine.map(|trace| self.next_states(trace)).collect())
    }

    fn is_move(&self, states: &[StateId]) -> bool {
        states.len() == self.mine.len()
            && self.mine.clone().zip(states).all(|(trace, it)| self.next_states(trace).contains(it))
    }

    /// What a state is, whatever its number: its model, and its name or else its values.
    fn identity(trace: &Trace, state: StateId) -> u64 {
        let mut hasher = DefaultHasher::new();
        trace.model_name.hash(&mut hasher);
        match &trace.model.names {
            StateNames::Listed(names) => names[state as usize].hash(&mut hasher),
            StateNames::Numbered => trace
                .model
                .variables
                .iter()
                .for_each(|it| (it.name(), it.value(state)).hash(&mut hasher)),
        }
        hasher.finish()
    }

    pub fn identities(&self, states: &[StateId]) -> Vec<u64> {
        let traces = &self.question.traces[self.mine.clone()];
        traces.iter().zip(states).map(|(trace, &state)| Self::identity(trace, state)).collect()
    }

    /// The next states with these identities, under the numbers that they have now.
    pub fn find_again(&self, states: Tuple, identities: &[u64]) -> Option<Tuple> {
        if identities.is_empty() {
            return Some(states);
        }
        let traces = Some(&self.question.traces[self.mine.clone()])
            .filter(|it| it.len() == identities.len())?;
        let find = |(place, trace): (usize, &Trace)| {
            let next = self.next_states(self.mine.start + place);
            let as_before = next.iter().find(|&&state| state == states[place]);
            as_before
                .into_iter()
                .chain(&*next)
                .copied()
                .find(|&it| Self::identity(trace, it) == identities[place])
        };
        traces.iter().enumerate().map(find).collect()
    }

    /// What comes of the move, or `None` if there is no such move.
    pub fn answer(
        &mut self,
        states: &[StateId],
        reply: usize,
    ) -> Result<Option<AnsweredMove>, &'static str> {
        let (question, step, last) = (self.question, self.played.len(), self.played.last());
        if self.is_broken() || !self.is_move(states) {
            return Ok(None);
        }
        let reached = last.and_then(|it| it.entry.reached.as_ref());
        let entry = match &mut self.opponent {
            Opponent::Replies(simulation, view) => {
                let pair = simulation.replies(last.and_then(|it| it.pair)).get(reply).copied();
                let entry = pair.map(|pair| step_at_pair(question, simulation, view, pair));
                let entry = entry.filter(|entry| entry.fixed[self.mine.clone()] == *states);
                return Ok(entry.map(|entry| AnsweredMove { entry, pair }));
            }
            Opponent::Paths(replay, paths) => {
                let outer = Path::tuple_at(paths, step);
                let reached = replay.follow(reached, &outer, states).ok_or(TOO_LARGE)?;
                let caption = format!(
                    "With {} and you at {}, the formula {}.",
                    words::places(replay.outer, &outer),
                    words::tuple(replay.inner, states),
                    if reached.alive.is_empty() { "breaks" } else { "stands" },
                );
                let fixed = [&outer[..], states].concat();
                OutlineStep { fixed, reached: Some(reached), caption, ..OutlineStep::default() }
            }
            Opponent::AllPaths(replay) => {
                let reached = replay.advance(reached, states).ok_or(TOO_LARGE)?;
                step_against_inner(question, states.to_vec(), Some(reached))
            }
            Opponent::Waiting(paths) => {
                plain_step(question, [&Path::tuple_at(paths, step)[..], states].concat())
            }
        };
        Ok(Some(AnsweredMove { entry, pair: None }))
    }

    /// Which reply, if any, would make an earlier move again now, with what it foretold.
    pub fn repeating(&self, options: &MoveOptions, earlier: &AnsweredMove) -> Option<usize> {
        let states = self.own(earlier);
        match (options, &self.opponent) {
            (MoveOptions::Listed(tuples), Opponent::Replies(simulation, view)) => {
                let pairs = simulation.replies(self.played.last()?.pair);
                let foretold = |reply: usize| view.foretold(simulation.pairs[pairs[reply]].vertex);
                (0..tuples.len()).find(|&reply| {
                    tuples[reply] == states && foretold(reply) == earlier.entry.foretold
                })
            }
            (MoveOptions::Free(each), _) => {
                each.iter().zip(states).all(|(next, it)| next.contains(it)).then_some(0)
            }
            _ => None,
        }
    }

    /// For the traces that are fixed, and only if the moves from `loop_start` on do make a loop.
    pub fn lassos(&self, loop_start: usize) -> Vec<Path> {
        let steps = Vec::from_iter(self.played.iter().map(|it| it.entry.fixed.clone()));
        Path::of_each_trace(&steps, Some(loop_start))
    }

    /// A long run is shown around its key step, or else at its end.
    pub fn outline(
        &self,
        context: &StoryContext,
        loop_start: Option<usize>,
        key: Option<KeyMoment>,
    ) -> RunOutline {
        let step = context.step.or(key.is_none().then_some(self.played.len()));
        let steps = Vec::from_iter(self.played.iter().map(|it| it.entry.clone()));
        StoryContext { step, ..*context }.outline(&steps, loop_start, key)
    }

    /// The first step from which on the moves so far would no longer make a fair loop.
    pub fn unfair_from(&self) -> usize {
        let after_last_visits = self.mine.clone().flat_map(|trace| {
            self.question.traces[trace].model.fairness.iter().map(move |set| {
                let visit = self.played.iter().rposition(|it| set[it.entry.fixed[trace] as usize]);
                visit.map_or(0, |step| step + 1)
            })
        });
        after_last_visits.fold(self.idle_from(), usize::min)
    }
}
