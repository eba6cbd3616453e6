//! Sets up the game for each kind of evidence, or a walk, and replays the user's moves in it.

use super::ending::{Ending, Referee};
use super::offer::offer;
use super::opponent::{Contest, Opponent, Options, TOO_LARGE};
use crate::evidence::Evidence;
use crate::page::playback::runs::{outline::StoryContext, prophecy::ProphecyView};
use crate::page::playback::{Move, Play, Round, tell::answer::loser_of};
use crate::reason::{replies_of, words};
use crate::{base::Budget, engine::Answer};

pub fn game(
    context: &StoryContext,
    answer: &Answer,
    play: &Play,
    budget: &Budget,
) -> Result<Round, String> {
    let (question, given) = (context.question, answer.evidence.outer_paths());
    let (replies, replay) =
        (replies_of(question, &answer.evidence), || context.replay().ok_or(TOO_LARGE));
    let opponent = match (&answer.evidence, replies.as_deref()) {
        (_, Some(replies)) => Opponent::Replies(
            replies,
            ProphecyView::new(question, answer.prophecy.as_deref(), replies),
        ),
        (Evidence::Plan(_) | Evidence::Counterexample(_), _) => Opponent::Paths(replay()?, given),
        (Evidence::Refutation(_), _) => Opponent::AllPaths(replay()?),
        _ => Opponent::Waiting(given),
    };
    let is_waiting = matches!(opponent, Opponent::Waiting(_));
    let first = if is_waiting { given.len() } else { loser_of(question, answer) };
    let mine = first..first + words::block_at(question, first).len();
    let contest = Contest { question, opponent, mine, played: Vec::new() };
    round(context, contest, Some(Referee { answer, budget }), play)
}

/// The user moves every trace.
pub fn walk(context: &StoryContext, play: &Play) -> Result<Round, String> {
    let (question, opponent) = (context.question, Opponent::Waiting(&[]));
    let contest =
        Contest { question, opponent, mine: 0..question.traces.len(), played: Vec::new() };
    round(context, contest, None, play)
}

/// A walk has no referee.
fn round(
    context: &StoryContext,
    mut contest: Contest,
    referee: Option<Referee>,
    play: &Play,
) -> Result<Round, String> {
    let moves = replay(&mut contest, play)?;
    let ending = match (moves.last(), &referee) {
        (Some(&Move::LoopBackTo(start)), Some(it)) => {
            Some(it.on_loop(context, &mut contest, start)?)
        }
        (Some(&Move::LoopBackTo(start)), None) => Some(Ending::of_walk(context, &contest, start)),
        (_, Some(it)) if contest.is_broken() => Some(it.on_breakage(context, &contest)),
        _ => None,
    };
    if let Some(Ending { outline, prompt }) = ending {
        let prompt = context.valuations.annotate_fully(&prompt);
        return Ok(Round { moves, run: context.run(outline), prompt, offer: None });
    }
    let offer = offer(context.valuations, &mut contest, play)?;
    let foretells = offer.choices.iter().any(|it| it.foretold.iter().any(|it| it.text.is_some()));
    let (me, is_first) =
        (words::side(&context.question.traces[contest.mine.clone()]), moves.is_empty());
    let mut prompt = format!(
        "You {} {me}: choose {}.",
        if referee.is_some() { "play" } else { "walk" },
        match is_first {
            _ if foretells => "a move, and commit to what it foretells",
            true => "where to start",
            false => "a successor",
        }
    );
    let promise = contest.played.last().and_then(|it| it.entry.foretold.as_ref()?.text.as_ref());
    prompt.extend(promise.map(|it| format!(" Open promise: {it}.")));
    if offer.loop_starts.is_empty() && !loop_starts(&contest, moves.len()).is_empty() {
        prompt += " No loop here is fair yet.";
    } else if referee.is_some() && matches!(contest.opponent, Opponent::Waiting(_)) {
        prompt += " Close a loop to get the answer.";
    }
    let run = context.run(contest.outline(context, None, None));
    Ok(Round { moves, run, prompt, offer: Some(offer) })
}

/// The steps before `end` that the user's traces could go back to now.
pub fn loop_starts(contest: &Contest, end: usize) -> Vec<usize> {
    let options = contest.options();
    (0..end).filter(|&step| contest.repeating(&options, &contest.played[step]).is_some()).collect()
}

/// Makes the moves up to the first that cannot be made, and gives those that were.
fn replay(contest: &mut Contest, play: &Play) -> Result<Vec<Move>, String> {
    let (mut made, mut rng) = (Vec::new(), fastrand::Rng::with_seed(play.seed));
    for step in 0..play.moves.len() + play.random_moves {
        let next = play.moves.get(step).cloned().or_else(|| random_move(contest, &mut rng));
        match &next {
            Some(Move::Go { states, reply }) => match contest.answer(states, *reply)? {
                Some(answered) => contest.played.push(answered),
                None => break,
            },
            Some(Move::LoopBackTo(start)) => {
                let is_open = loop_starts(contest, contest.unfair_from()).contains(start);
                made.extend(next.filter(|_| is_open && !contest.is_broken()));
                break;
            }
            None => break,
        }
        made.extend(next);
    }
    Ok(made)
}

fn random_move(contest: &Contest, rng: &mut fastrand::Rng) -> Option<Move> {
    let (reply, states) = match contest.options() {
        Options::Free(each) => {
            (0, each.iter().map(|states| rng.choice(*states).copied()).collect::<Option<_>>()?)
        }
        Options::Listed(tuples) => rng.choice(tuples.into_iter().enumerate())?,
    };
    Some(Move::Go { states, reply })
}
