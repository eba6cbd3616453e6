//! The winning side of a game that goes move by move.

use super::choices::MOST_CHOICES;
use crate::evidence::{PairId, Simulation, Tuple};
use crate::logic::Question;
use crate::model::kripke::{Path, StateId};
use crate::page::playback::runs::outline::OutlineStep;
use crate::page::playback::runs::paths::step_against_inner;
use crate::page::playback::runs::prophecy::{ProphecyView, step_at_pair};
use crate::reason::{InnerReplay, InnerTuples, moves, words};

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
}

impl Opponent<'_> {
    /// Where its own paths are at this step, if it has any.
    pub fn position(&self, step: usize) -> Option<usize> {
        if let Self::Paths(_, paths) = self { Some(paths[0].position(step)) } else { None }
    }

    /// What the user may do next: nothing once the body is broken. `None` if there is too much.
    pub fn turns(
        &mut self,
        question: &Question,
        played: &[AnsweredMove],
    ) -> Option<Vec<AnsweredMove>> {
        let last = played.last();
        let reached = last.and_then(|turn| turn.entry.reached.as_ref());
        if reached.is_some_and(|reached| !reached.failed.is_empty()) {
            return Some(Vec::new());
        }
        let turn = |entry| AnsweredMove { entry, pair: None };
        match self {
            Self::Replies(simulation, view) => {
                let pairs = simulation.replies(last.and_then(|turn| turn.pair)).iter().copied();
                let turn = |pair| AnsweredMove {
                    entry: step_at_pair(question, simulation, view, pair),
                    pair: Some(pair),
                };
                Some(pairs.take(MOST_CHOICES).map(turn).collect())
            }
            Self::Paths(replay, paths) => {
                let outer = Path::tuple_at(paths, played.len());
                let InnerTuples { alive, failed } = replay.advance(reached, &outer)?;
                let broken = |tuple| InnerTuples { alive: Vec::new(), failed: vec![tuple] };
                let outcomes =
                    alive.into_iter().map(InnerTuples::of).chain(failed.into_iter().map(broken));
                let entries =
                    outcomes.take(MOST_CHOICES).map(|reached| chosen_step(replay, &outer, reached));
                Some(entries.map(turn).collect())
            }
            Self::AllPaths(replay) => {
                let options = moves(replay.outer, last.map(|turn| &turn.entry.fixed[..]))?;
                let answered = |outer: Tuple| {
                    let reached = replay.advance(reached, &outer)?;
                    Some(turn(step_against_inner(question, outer, Some(reached))))
                };
                options.into_iter().take(MOST_CHOICES).map(answered).collect()
            }
        }
    }
}

/// `reached` holds just the tuple that the user chose.
fn chosen_step(replay: &InnerReplay, outer: &[StateId], reached: InnerTuples) -> OutlineStep {
    let inner = reached.tuples().next().cloned().unwrap_or_default();
    let caption = format!(
        "With {} and you at {}, {}.",
        words::places(replay.outer, outer),
        words::tuple(replay.inner, &inner),
        if reached.alive.is_empty() { "the formula breaks" } else { "the formula stands" },
    );
    OutlineStep {
        fixed: [outer, &inner].concat(),
        reached: Some(reached),
        caption,
        ..OutlineStep::default()
    }
}
