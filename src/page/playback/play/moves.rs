//! The game for each kind of evidence, and those that go move by move.

use super::choices::{MOST_CHOICES, NO_SUCH_MOVE, TOO_LARGE, choice, closing_choice, invitation};
use super::ending::{on_lassos, over, winner};
use super::lassos;
use super::opponent::{AnsweredMove, Opponent};
use crate::evidence::Evidence;
use crate::logic::{JointLasso, Question};
use crate::model::kripke::{Path, Value};
use crate::page::playback::runs::outline::{KeyMoment, MOST_FRAMES, RunOutline, StoryContext};
use crate::page::playback::runs::prophecy::ProphecyView;
use crate::page::playback::{story::Round, tell::answer::loser_of};
use crate::reason::{breakage, replies_of, words};
use crate::{base::Budget, engine::Answer};
use std::ops::Range;

/// Each of `chosen` is an index into the choices of the round before it.
pub fn play(
    context: &StoryContext,
    answer: &Answer,
    chosen: &[usize],
    budget: &Budget,
) -> Result<Round, String> {
    let question = context.question;
    let (replies, replay) =
        (replies_of(question, &answer.evidence), || context.replay().ok_or(TOO_LARGE));
    let opponent = match (&answer.evidence, replies.as_deref()) {
        (_, Some(replies)) => Opponent::Replies(
            replies,
            ProphecyView::new(question, answer.prophecy.as_deref(), replies),
        ),
        (Evidence::Plan(_) | Evidence::Counterexample(_), _) => {
            Opponent::Paths(replay()?, answer.evidence.outer_paths())
        }
        (Evidence::Refutation(_), _) => Opponent::AllPaths(replay()?),
        _ => return lassos::play(context, answer, chosen, budget),
    };
    let first = loser_of(question, answer);
    let mine = first..first + words::block_at(question, first).len();
    let mut game = MoveGame { context, answer, opponent, mine, played: Vec::new() };
    for &index in chosen {
        let (mut turns, closings) = game.options()?;
        match index.checked_sub(turns.len()) {
            None => game.played.push(turns.swap_remove(index)),
            Some(closing) => return game.go_round(*closings.get(closing).ok_or(NO_SUCH_MOVE)?),
        }
    }
    game.round()
}

struct MoveGame<'a> {
    context: &'a StoryContext<'a>,
    answer: &'a Answer,
    opponent: Opponent<'a>,
    /// The traces that the user moves.
    mine: Range<usize>,
    played: Vec<AnsweredMove>,
}

impl MoveGame<'_> {
    /// The moves, and the steps that a fair loop can go back to.
    fn options(&mut self) -> Result<(Vec<AnsweredMove>, Vec<usize>), String> {
        let question = self.context.question;
        let turns = self.opponent.turns(question, &self.played).ok_or(TOO_LARGE)?;
        let closes = |&start: &usize| {
            let lap = |trace: usize| {
                Vec::from_iter(self.played[start..].iter().map(|it| it.entry.fixed[trace]))
            };
            turns.iter().any(|it| self.is_same_move(it, &self.played[start]))
                && self.mine.clone().all(|trace| question.traces[trace].model.is_fair(&lap(trace)))
        };
        let closings = (0..self.played.len()).filter(closes).collect();
        Ok((turns, closings))
    }

    fn is_same_move(&self, first: &AnsweredMove, second: &AnsweredMove) -> bool {
        let (first, second) = (&first.entry, &second.entry);
        first.fixed[self.mine.clone()] == second.fixed[self.mine.clone()]
            && first.foretold == second.foretold
    }

    fn round(mut self) -> Result<Round, String> {
        let (question, (turns, closings)) = (self.context.question, self.options()?);
        if turns.is_empty() {
            return Ok(self.broken());
        }
        let me = words::side(&question.traces[self.mine.clone()]);
        let news = |it: &AnsweredMove| it.entry.foretold.as_ref()?.text.clone();
        let mut prompt = match turns.iter().any(|turn| news(turn).is_some()) {
            true => format!("You play {me}: choose a move, and commit to what it foretells."),
            false => invitation(&me, self.played.len()),
        };
        prompt.extend(self.played.last().and_then(news).map(|it| format!(" Open promise: {it}.")));
        let choices = turns.iter().map(|turn| choice(question, &turn.entry, self.mine.clone()));
        let choices = choices.chain(closings.into_iter().map(closing_choice)).collect();
        Ok(Round {
            run: self.context.run(self.outline(None)),
            prompt,
            first_trace: self.mine.start,
            choices,
        })
    }

    /// Repeats the user's moves from step `start` on, until the body breaks or the whole game repeats.
    fn go_round(mut self, start: usize) -> Result<Round, String> {
        let question = self.context.question;
        let lap = self.played[start..].to_vec();
        while self.played.len() < MOST_FRAMES {
            let turns = self.opponent.turns(question, &self.played).ok_or(TOO_LARGE)?;
            if turns.is_empty() {
                return Ok(self.broken());
            }
            let (step, due) = (self.played.len(), &lap[(self.played.len() - start) % lap.len()]);
            let is_cut = turns.len() >= MOST_CHOICES;
            let Some(turn) = turns.into_iter().find(|it| self.is_same_move(it, due)) else {
                if is_cut {
                    return Err(TOO_LARGE.into());
                }
                let prompt = format!(
                    "{}: on this loop, what you foretell cannot come true.",
                    winner(question, self.answer)
                );
                return Ok(over(self.context, self.outline(None), prompt));
            };
            let repeats = |&earlier: &usize| {
                let before = &self.played[earlier];
                let position = |step| self.opponent.position(step);
                (before.pair, &before.entry.reached, position(earlier))
                    == (turn.pair, &turn.entry.reached, position(step))
            };
            if let Some(loop_start) =
                (start + (step - start) % lap.len()..step).step_by(lap.len()).find(repeats)
            {
                return self.judge(loop_start);
            }
            self.played.push(turn);
        }
        let prompt = format!(
            "{}, but this loop takes too many laps to show why.",
            winner(question, self.answer)
        );
        Ok(over(self.context, RunOutline { is_cut_short: true, ..self.outline(None) }, prompt))
    }

    fn judge(self, loop_start: usize) -> Result<Round, String> {
        let steps = Vec::from_iter(self.played.iter().map(|it| it.entry.fixed.clone()));
        let (lassos, outline) =
            (Path::of_each_trace(&steps, Some(loop_start)), self.outline(Some(loop_start)));
        let Some((step, promise)) = self.first_lie(self.context.question, &lassos) else {
            return on_lassos(self.context, self.answer, &lassos, outline);
        };
        let prompt = format!(
            "{}: at step {step} you promised {promise}, and this loop never keeps that.",
            winner(self.context.question, self.answer)
        );
        let key = Some(KeyMoment::at(step));
        Ok(over(self.context, RunOutline { key, ..outline }, prompt))
    }

    /// A simulation needs no promise to be kept, so only a strategy's are held against the user.
    fn first_lie(&self, question: &Question, lassos: &[Path]) -> Option<(usize, String)> {
        let Opponent::Replies(replies, view) = &self.opponent else { return None };
        let lasso = JointLasso::new(lassos, MOST_FRAMES)?;
        self.answer.evidence.strategy()?.prophecies.iter().enumerate().find_map(
            |(index, prophecy)| {
                let truths = lasso.truth(question, prophecy);
                self.played.iter().zip(truths).enumerate().find_map(|(step, (turn, truth))| {
                    let vertex = replies.pairs[turn.pair?].vertex;
                    let is_lie =
                        replies.outer.vertices[vertex].foretold[index] != Value::Bool(truth);
                    is_lie.then(|| (step, view.words.all_at(vertex).swap_remove(index)))
                })
            },
        )
    }

    /// The body has broken at the last step.
    fn broken(self) -> Round {
        let (question, step) = (self.context.question, self.played.len() - 1);
        let entry = &self.played[step].entry;
        let failed = entry.reached.iter().flat_map(|it| it.failed.first());
        let states =
            [&entry.fixed[..question.outer_block().len()], failed.last().map_or(&[][..], |it| it)]
                .concat();
        let key = Some(KeyMoment::collision(step, breakage::failing_part(question, &states)));
        let prompt = format!(
            "{}: at step {step}, {}.",
            winner(question, self.answer),
            breakage::failure(question, &states)
        );
        over(self.context, RunOutline { key, ..self.outline(None) }, prompt)
    }

    fn outline(&self, loop_start: Option<usize>) -> RunOutline {
        RunOutline {
            entries: self.played.iter().map(|it| it.entry.clone()).collect(),
            loop_start,
            ..RunOutline::default()
        }
    }
}
