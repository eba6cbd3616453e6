//! The user plays the losing side, and the witness answers.
//!
//! A game keeps no state: it is replayed from the user's moves, so taking one back is dropping it.

use super::{
    cloud::{Cloud, Referee, Tuple, moves},
    foresight::Seer,
    lasso_game,
    script::{Beat, Script, Stage},
    story::{Choice, Round},
    tell_paths::{clouded_beat, tuple_at},
    tell_simulation::beat,
    tour::answered_moves,
    words,
};
use crate::{
    base::budget::Budget,
    engine::check::Answer,
    evidence::{Simulation, Witness},
    logic::Question,
    model::kripke::Path,
};
use std::ops::Range;

pub const MOST_CHOICES: usize = 400;
pub const TOO_LARGE: &str = "There are too many moves here to play by hand.";
pub const NO_SUCH_MOVE: &str = "That move is no longer on offer.";

/// Each of `moves` is an index into the choices of the round before it.
pub fn play(
    stage: &Stage,
    answer: &Answer,
    moves: &[usize],
    budget: &Budget,
) -> Result<Round, String> {
    let question = stage.question;
    let (split, all) = (question.outer_block().len(), question.traces.len());
    let referee = || Referee::new(stage).ok_or(TOO_LARGE);
    let (mut table, mine) = match &answer.witness {
        Some(Witness::Simulation(simulation)) => {
            (Table::Simulation(simulation, Seer::new(question, answer, simulation)), 0..split)
        }
        Some(Witness::Plan(plan)) => (Table::AgainstPaths(referee()?, &plan.lassos), split..all),
        Some(Witness::Counterexample(paths)) => {
            (Table::AgainstPaths(referee()?, paths), split..all)
        }
        Some(Witness::Refutation(_)) => (Table::AgainstCloud(referee()?), 0..split),
        Some(Witness::Lassos(lassos)) => return lasso_game::play(stage, lassos, moves, budget),
        None => return lasso_game::play(stage, &[], moves, budget),
    };
    let mut played: Vec<Turn> = Vec::new();
    let mut turns = table.turns(question, &played).ok_or(TOO_LARGE)?;
    for &index in moves {
        played.push(turns.into_iter().nth(index).ok_or(NO_SUCH_MOVE)?);
        turns = table.turns(question, &played).ok_or(TOO_LARGE)?;
    }
    let me = words::side(&question.traces[mine.clone()]);
    let prompt = match (turns.first(), played.len()) {
        (None, steps) => format!(
            "You lost at step {}. Take a move back, and try another way.",
            steps.saturating_sub(1)
        ),
        _ if turns.iter().any(|turn| turn.beat.foretold.iter().any(|each| each.text.is_some())) => {
            format!("You play {me}: choose a move, and commit to what it foretells.")
        }
        (_, steps) => invitation(&me, steps),
    };
    let choices = turns.iter().map(|turn| choice(question, &turn.beat, mine.clone())).collect();
    let script =
        Script { beats: played.into_iter().map(|turn| turn.beat).collect(), ..Script::default() };
    Ok(Round { run: stage.run(script), prompt, first_trace: mine.start, choices })
}

pub fn invitation(me: &str, steps: usize) -> String {
    format!("You play {me}: choose {}.", if steps == 0 { "where to start" } else { "a successor" })
}

/// The offer of moving the traces `mine` to where they stand in `beat`.
pub fn choice(question: &Question, beat: &Beat, mine: Range<usize>) -> Choice {
    const MOST_PREVIEWED: usize = 50;
    let (traces, states) = (&question.traces[mine.clone()], &beat.fixed[mine.clone()]);
    let mut reply = Vec::new();
    for world in &beat.worlds(question, MOST_PREVIEWED) {
        let names = words::state_names(&question.traces, world).into_iter().enumerate();
        reply.extend(names.filter(|(trace, _)| !mine.contains(trace)));
    }
    let promise = beat.foretold.as_ref().and_then(|foretold| foretold.text.as_ref());
    let promise = promise.map(|text| format!(" · {text}"));
    Choice {
        states: words::state_names(traces, states),
        label: words::tuple(traces, states) + &promise.unwrap_or_default(),
        foretold: beat.foretold.clone(),
        reply,
    }
}

/// A move of the user's, with the answer to it.
struct Turn {
    beat: Beat,
    pair: Option<usize>,
}

enum Table<'a> {
    /// The user moves the ∀ block.
    Simulation(&'a Simulation, Seer<'a>),
    /// The user moves the inner block, while the outer one keeps to its paths.
    AgainstPaths(Referee<'a>, &'a [Path]),
    /// The user moves the ∃ block, against all that the ∀ block could do.
    AgainstCloud(Referee<'a>),
}

impl Table<'_> {
    /// What the user may do next: nothing once the body is broken. `None` if there is too much.
    fn turns(&mut self, question: &Question, played: &[Turn]) -> Option<Vec<Turn>> {
        let last = played.last();
        let cloud = last.and_then(|turn| turn.beat.cloud.as_ref());
        if cloud.is_some_and(|cloud| !cloud.failed.is_empty()) {
            return Some(Vec::new());
        }
        let turn = |beat| Turn { beat, pair: None };
        match self {
            Self::Simulation(simulation, seer) => {
                let pairs = answered_moves(simulation, last.and_then(|turn| turn.pair));
                let turn =
                    |pair| Turn { beat: beat(question, simulation, seer, pair), pair: Some(pair) };
                Some(pairs.take(MOST_CHOICES).map(turn).collect())
            }
            Self::AgainstPaths(referee, paths) => {
                let outer = tuple_at(paths, played.len());
                let Cloud { alive, failed } = referee.advance(cloud, &outer)?;
                let broken = |tuple| Cloud { alive: Vec::new(), failed: vec![tuple] };
                let outcomes =
                    alive.into_iter().map(Cloud::of).chain(failed.into_iter().map(broken));
                let beats =
                    outcomes.take(MOST_CHOICES).map(|cloud| duel_beat(referee, &outer, cloud));
                Some(beats.map(turn).collect())
            }
            Self::AgainstCloud(referee) => {
                let options = moves(referee.outer, last.map(|turn| &turn.beat.fixed[..]))?;
                let answered = |outer: Tuple| {
                    let cloud = referee.advance(cloud, &outer)?;
                    Some(turn(clouded_beat(question, outer, Some(cloud))))
                };
                options.into_iter().take(MOST_CHOICES).map(answered).collect()
            }
        }
    }
}

/// `cloud` holds just the tuple that the user chose.
fn duel_beat(referee: &Referee, outer: &[u32], cloud: Cloud) -> Beat {
    let inner = cloud.tuples().next().cloned().unwrap_or_default();
    let caption = format!(
        "With {} and you at {}, {}.",
        words::places(referee.outer, outer),
        words::tuple(referee.inner, &inner),
        if cloud.alive.is_empty() { "the formula breaks" } else { "the formula stands" },
    );
    Beat { fixed: [outer, &inner].concat(), cloud: Some(cloud), caption, foretold: None }
}
