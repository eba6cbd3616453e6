//! The game for each kind of evidence, and those that go move by move.

use super::choices::{MOST_CHOICES, NO_SUCH_MOVE, TOO_LARGE, choice, invitation};
use super::lassos;
use crate::evidence::{Evidence, PairId, Simulation, Tuple};
use crate::model::kripke::{Path, StateId};
use crate::page::playback::runs::outline::{OutlineStep, RunOutline, StoryContext};
use crate::page::playback::runs::paths::{step_against_inner, tuple_at};
use crate::page::playback::runs::prophecy::{ProphecyView, step_at_pair};
use crate::page::playback::runs::replay::{InnerReplay, InnerTuples, moves};
use crate::page::playback::{story::Round, words};
use crate::{base::Budget, engine::Answer, logic::Question};

/// Each of `chosen` is an index into the choices of the round before it.
pub fn play(
    context: &StoryContext,
    answer: &Answer,
    chosen: &[usize],
    budget: &Budget,
) -> Result<Round, String> {
    let question = context.question;
    let (split, all) = (question.outer_block().len(), question.traces.len());
    let replay = || context.replay().ok_or(TOO_LARGE);
    let (mut opponent, mine) = match &answer.evidence {
        Evidence::Simulation(simulation) => (
            Opponent::Simulation(
                simulation,
                ProphecyView::new(question, answer.prophecy.as_deref(), simulation),
            ),
            0..split,
        ),
        Evidence::Plan(plan) => (Opponent::Paths(replay()?, &plan.lassos), split..all),
        Evidence::Counterexample(paths) => (Opponent::Paths(replay()?, paths), split..all),
        Evidence::Refutation(_) => (Opponent::AllPaths(replay()?), 0..split),
        other => return lassos::play(context, other.outer_paths(), chosen, budget),
    };
    let mut played: Vec<AnsweredMove> = Vec::new();
    let mut turns = opponent.turns(question, &played).ok_or(TOO_LARGE)?;
    for &index in chosen {
        played.push(turns.into_iter().nth(index).ok_or(NO_SUCH_MOVE)?);
        turns = opponent.turns(question, &played).ok_or(TOO_LARGE)?;
    }
    let me = words::side(&question.traces[mine.clone()]);
    let prompt = match (turns.first(), played.len()) {
        (None, steps) => format!(
            "You lost at step {}. Take a move back, and try another way.",
            steps.saturating_sub(1)
        ),
        _ if turns
            .iter()
            .any(|turn| turn.entry.foretold.iter().any(|each| each.text.is_some())) =>
        {
            format!("You play {me}: choose a move, and commit to what it foretells.")
        }
        (_, steps) => invitation(&me, steps),
    };
    let choices = turns.iter().map(|turn| choice(question, &turn.entry, mine.clone())).collect();
    let outline = RunOutline {
        entries: played.into_iter().map(|turn| turn.entry).collect(),
        ..RunOutline::default()
    };
    Ok(Round { run: context.run(outline), prompt, first_trace: mine.start, choices })
}

/// A move of the user's, with the answer to it.
struct AnsweredMove {
    entry: OutlineStep,
    pair: Option<PairId>,
}

enum Opponent<'a> {
    /// The user moves the ∀ block.
    Simulation(&'a Simulation, ProphecyView<'a>),
    /// The user moves the inner block, while the outer one keeps to its paths.
    Paths(InnerReplay<'a>, &'a [Path]),
    /// The user moves the ∃ block, against all that the ∀ block could do.
    AllPaths(InnerReplay<'a>),
}

impl Opponent<'_> {
    /// What the user may do next: nothing once the body is broken. `None` if there is too much.
    fn turns(&mut self, question: &Question, played: &[AnsweredMove]) -> Option<Vec<AnsweredMove>> {
        let last = played.last();
        let reached = last.and_then(|turn| turn.entry.reached.as_ref());
        if reached.is_some_and(|reached| !reached.failed.is_empty()) {
            return Some(Vec::new());
        }
        let turn = |entry| AnsweredMove { entry, pair: None };
        match self {
            Self::Simulation(simulation, view) => {
                let pairs = simulation.replies(last.and_then(|turn| turn.pair)).iter().copied();
                let turn = |pair| AnsweredMove {
                    entry: step_at_pair(question, simulation, view, pair),
                    pair: Some(pair),
                };
                Some(pairs.take(MOST_CHOICES).map(turn).collect())
            }
            Self::Paths(replay, paths) => {
                let outer = tuple_at(paths, played.len());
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
    OutlineStep { fixed: [outer, &inner].concat(), reached: Some(reached), caption, foretold: None }
}
