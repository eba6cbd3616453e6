//! Sets up the game for each kind of evidence, or a walk, and replays the user's moves in it.

use super::ending::{Ending, Referee};
use super::offer::offer;
use super::opponent::{MoveOptions, Opponent, PlayedMoves, TOO_LARGE};
use super::waiting::Stretching;
use crate::evidence::Evidence;
use crate::page::playback::runs::{outline::StoryContext, prophecy::ProphecyView};
use crate::page::playback::{
    Activity, Move, Play, Round,
    tell::answer::{is_playable, loser_of, loses_the_timing},
};
use crate::reason::{replies_of, words};
use crate::{base::Budget, engine::Answer, logic::Quantifier};

pub fn game(
    context: &StoryContext,
    answer: &Answer,
    play: &Play,
    budget: &Budget,
) -> Result<Round, String> {
    let (question, given) = (context.question, answer.evidence.outer_paths());
    let (replies, replay) =
        (replies_of(question, &answer.evidence), || context.replay().ok_or(TOO_LARGE));
    let is_challenge = play.activity == Activity::Challenge;
    if is_challenge
        && (question.outer_quantifier() != Quantifier::Exists
            || question.blocks().count() > 2
            || question.stutters())
    {
        return Err("this game needs an ∃∀ formula in lockstep.".into());
    }
    if !is_playable(question, answer) || is_challenge && question.has_submodels() {
        return Err("this game needs every move of a model that is too large to list.".into());
    }
    let opponent = match (&answer.evidence, replies.as_deref()) {
        _ if is_challenge => Opponent::AllPaths(replay()?),
        (_, Some(replies)) => Opponent::Replies(
            replies,
            ProphecyView::new(question, answer.prophecy.as_deref(), replies),
        ),
        (Evidence::Plan(_) | Evidence::Counterexample(_), _) => Opponent::Paths(replay()?, given),
        (Evidence::Refutation(_), _) => Opponent::AllPaths(replay()?),
        _ => Opponent::Waiting(given),
    };
    let first = match opponent {
        Opponent::Waiting(given) => given.len(),
        Opponent::AllPaths(_) => 0,
        _ => loser_of(question, answer),
    };
    let mine = first..first + words::block_at(question, first).len();
    if question.stutters() && first != loser_of(question, answer) {
        return Err(
            "the winning side's paths were not found, so there is nothing to play against.".into(),
        );
    }
    // The stretching is chosen last, so the user can choose it move by move only as the last to move.
    let so_far = if loses_the_timing(question, answer) && mine.end == question.traces.len() {
        let (opponent, stretching) = (Opponent::Waiting(&[]), Some(Stretching::of(given)));
        PlayedMoves { question, opponent, mine: 0..mine.end, played: Vec::new(), stretching }
    } else {
        PlayedMoves { question, opponent, mine, played: Vec::new(), stretching: None }
    };
    round(context, so_far, Some(Referee { answer, budget, is_challenge }), play)
}

/// The user moves every trace.
pub fn walk(context: &StoryContext, play: &Play) -> Result<Round, String> {
    let (question, opponent) = (context.question, Opponent::Waiting(&[]));
    let (mine, stretching) =
        (0..question.traces.len(), question.stutters().then(|| Stretching::of(&[])));
    let so_far = PlayedMoves { question, opponent, mine, played: Vec::new(), stretching };
    round(context, so_far, None, play)
}

/// A walk has no referee.
fn round(
    context: &StoryContext,
    mut so_far: PlayedMoves,
    referee: Option<Referee>,
    play: &Play,
) -> Result<Round, String> {
    let moves = replay(&mut so_far, play)?;
    let ending = match (moves.last(), &referee) {
        (Some(&Move::LoopBackTo(start)), Some(it)) => {
            Some(it.on_loop(context, &mut so_far, start)?)
        }
        (Some(&Move::LoopBackTo(start)), None) => Some(Ending::of_walk(context, &so_far, start)),
        (_, Some(it)) if so_far.is_broken() => Some(it.on_breakage(context, &so_far)),
        _ => None,
    };
    if let Some(Ending { outline, prompt }) = ending {
        let prompt = context.valuations.annotate_fully(&prompt);
        return Ok(Round { moves, run: context.run(outline), prompt, offer: None });
    }
    let offer = offer(context.valuations, &mut so_far, play)?;
    let foretells = offer.choices.iter().any(|it| it.foretold.iter().any(|it| it.text.is_some()));
    let (me, is_first) =
        (words::side(&context.question.traces[so_far.mine.clone()]), moves.is_empty());
    let mut prompt = format!(
        "You {} {me}: choose {}.",
        if referee.is_some() { "play" } else { "walk" },
        match is_first {
            _ if foretells => "a move, and commit to what it foretells",
            true => "where to start",
            false if so_far.stretching.is_some() => "who moves on, and who waits",
            false => "a successor",
        }
    );
    if let Some(bound @ 1..) = so_far.stretching.as_ref().map(Stretching::bound_traces) {
        prompt += &format!(
            " The path of {} is fixed, but not its pace.",
            words::side(&context.question.traces[..bound])
        );
    }
    let promise = so_far.played.last().and_then(|it| it.entry.foretold.as_ref()?.text.as_ref());
    prompt.extend(promise.map(|it| format!(" Open promise: {it}.")));
    if offer.loop_starts.is_empty() && !loop_starts(&so_far, moves.len()).is_empty() {
        prompt += " No loop here is fair yet.";
    } else if referee.is_some() && matches!(so_far.opponent, Opponent::Waiting(_)) {
        prompt += " Close a loop to get the answer.";
    }
    if let Some(lost @ 1..) = play.moves.len().checked_sub(moves.len()) {
        prompt = format!("{} can no longer be made. {prompt}", words::count(lost, "move"));
    }
    let run = context.run(so_far.outline(context, None, None));
    Ok(Round { moves, run, prompt, offer: Some(offer) })
}

/// The steps before `end` that the user's traces could go back to now.
pub fn loop_starts(so_far: &PlayedMoves, end: usize) -> Vec<usize> {
    let (options, keeps) = (so_far.options(), so_far.keeps_to_lassos());
    (0..end)
        .filter(|&step| keeps[step] && so_far.repeating(&options, &so_far.played[step]).is_some())
        .collect()
}

/// Makes the moves up to the first that cannot be made, and gives those that were.
fn replay(so_far: &mut PlayedMoves, play: &Play) -> Result<Vec<Move>, String> {
    let (mut made, mut rng) = (Vec::new(), fastrand::Rng::with_seed(play.seed));
    for step in 0..play.moves.len() + play.random_moves {
        match play.moves.get(step).cloned().or_else(|| random_move(so_far, &mut rng)) {
            Some(Move::Go { states, reply, identities }) => {
                let Some(states) = so_far.find_again(states, &identities) else { break };
                let Some(answered) = so_far.answer(&states, reply)? else { break };
                so_far.played.push(answered);
                made.push(Move::Go { identities: so_far.identities(&states), states, reply });
            }
            Some(Move::LoopBackTo(start)) => {
                let is_open = loop_starts(so_far, so_far.unfair_from()).contains(&start);
                made.extend((is_open && !so_far.is_broken()).then_some(Move::LoopBackTo(start)));
                break;
            }
            None => break,
        }
    }
    Ok(made)
}

fn random_move(so_far: &PlayedMoves, rng: &mut fastrand::Rng) -> Option<Move> {
    let (reply, states) = match so_far.options() {
        MoveOptions::Free(each) => {
            (0, each.iter().map(|states| rng.choice(&**states).copied()).collect::<Option<_>>()?)
        }
        MoveOptions::Listed(tuples) => rng.choice(tuples.into_iter().enumerate())?,
    };
    Some(Move::Go { states, reply, identities: Vec::new() })
}
