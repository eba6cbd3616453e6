//! The end of a game or a walk: who has won, and why.

use super::opponent::{Opponent, PlayedMoves};
use crate::base::Budget;
use crate::engine::{Answer, Verdict, automata, stuttering::ArgumentSearch};
use crate::evidence::{Evidence, up_to_stuttering};
use crate::logic::{JointLasso, Node, Quantifier, Question, Trace};
use crate::model::kripke::{Path, Value};
use crate::page::playback::runs::outline::{KeyMoment, RunOutline, StoryContext};
use crate::page::playback::runs::{parts::LONGEST_JUDGED, paths::lasso_outline};
use crate::reason::{blame, breakage, words};
use rustc_hash::FxHashMap;

const CONTRADICTION: &str = "Internal error: this lasso contradicts the verdict. Please report it.";
const NO_ANSWER: &str = "No answer was found: lining these traces up is too much work.";
/// The user's loop is repeated for at most this many further steps.
const MOST_STEPS_REPEATED: usize = 20_000;

pub struct Ending {
    pub outline: RunOutline,
    pub prompt: String,
}

impl Ending {
    /// It says what is true of these paths, which is no verdict.
    pub fn of_walk(context: &StoryContext, so_far: &PlayedMoves, loop_start: usize) -> Self {
        let (question, lassos) = (context.question, so_far.lassos(loop_start));
        let blame = blame(question, &lassos, &question.body)
            .filter(|_| !matches!(question.body.node, Node::Constant(_)));
        let prompt = match (&blame, body_truth(question, &lassos)) {
            (Some(blame), Some(truth)) => {
                format!("On this walk the formula’s body is {truth}: {}.", blame.clause)
            }
            _ => format!("The loop is closed: {}.", words::paths(&question.traces, &lassos)),
        };
        let key = blame.as_ref().map(KeyMoment::from);
        Self { outline: so_far.outline(context, Some(loop_start), key), prompt }
    }
}

/// `None` unless every trace has a lasso.
fn body_truth(question: &Question, lassos: &[Path]) -> Option<bool> {
    let lasso = JointLasso::new(lassos, LONGEST_JUDGED);
    Some(
        lasso.filter(|_| lassos.len() == question.traces.len())?.truth(question, &question.body)[0],
    )
}

/// Ends a game, and holds its end against the verdict.
pub struct Referee<'a> {
    pub answer: &'a Answer,
    pub budget: &'a Budget,
    /// The user has the ∃ side, whatever the verdict.
    pub is_challenge: bool,
}

impl Referee<'_> {
    fn holds(&self) -> bool {
        self.answer.verdict == Verdict::Holds
    }

    /// The side that is not the user's.
    fn winner(&self, question: &Question) -> String {
        let side = if self.holds() && !self.is_challenge {
            Quantifier::Exists
        } else {
            Quantifier::Forall
        };
        let names = Vec::from_iter(
            question.traces.iter().filter(|it| it.quantifier == side).map(|it| &*it.name),
        );
        match names[..] {
            [] => "You lose".into(),
            [only] => format!("{only} wins"),
            _ => format!("{} win", words::list(&names, "and")),
        }
    }

    /// The body has broken at the last step.
    pub fn on_breakage(&self, context: &StoryContext, so_far: &PlayedMoves) -> Ending {
        let (question, step) = (context.question, so_far.played.len() - 1);
        let entry = &so_far.played[step].entry;
        let failed = entry.reached.as_ref().and_then(|it| it.failed.first());
        let states =
            [&entry.fixed[..question.outer_block().len()], failed.map_or(&[][..], |it| it)]
                .concat();
        let key = KeyMoment::collision(step, breakage::failing_part(question, &states));
        let (winner, why) = (self.winner(question), breakage::failure(question, &states));
        let prompt = format!("{winner}: at step {step}, {why}.");
        Ending { outline: so_far.outline(context, None, Some(key)), prompt }
    }

    /// Repeats the user's moves from step `start` on, until the body breaks or the whole game repeats.
    pub fn on_loop(
        &self,
        context: &StoryContext,
        so_far: &mut PlayedMoves,
        start: usize,
    ) -> Result<Ending, String> {
        let given = match so_far.opponent {
            Opponent::Waiting(given) => {
                let own = so_far.lassos(start).split_off(given.len());
                if so_far.stretching.is_some() {
                    return self.on_repetition(context, so_far, start);
                }
                return self.answer_lassos(context, [given, &own].concat());
            }
            Opponent::Paths(_, paths) => paths.first(),
            _ => None,
        };
        let (end, winner) = (so_far.played.len(), self.winner(context.question));
        let mut seen = FxHashMap::default();
        for step in start..end + MOST_STEPS_REPEATED {
            let due = start + (step - start) % (end - start);
            if step >= end {
                let states = so_far.own(&so_far.played[due]).to_vec();
                let reply = so_far.repeating(&so_far.options(), &so_far.played[due]);
                let answered = reply.map_or(Ok(None), |reply| so_far.answer(&states, reply))?;
                let Some(answered) = answered else {
                    let prompt =
                        format!("{winner}: on this loop, what you foretell cannot come true.");
                    return Ok(Ending { outline: so_far.outline(context, None, None), prompt });
                };
                so_far.played.push(answered);
            }
            if so_far.is_broken() {
                return Ok(self.on_breakage(context, so_far));
            }
            let (now, position) = (&so_far.played[step], given.map(|path| path.position(step)));
            let situation = (due, now.pair, now.entry.reached.clone(), position);
            if let Some(loop_start) = seen.insert(situation, step) {
                so_far.played.pop();
                return self.on_repetition(context, so_far, loop_start);
            }
        }
        let outline = RunOutline { is_cut_short: true, ..so_far.outline(context, None, None) };
        Ok(Ending {
            outline,
            prompt: format!("{winner}, but this loop takes too many laps to show why."),
        })
    }

    fn on_repetition(
        &self,
        context: &StoryContext,
        so_far: &PlayedMoves,
        loop_start: usize,
    ) -> Result<Ending, String> {
        let (question, lassos) = (context.question, so_far.lassos(loop_start));
        let (key, prompt) = match self.first_lie(so_far, &lassos) {
            Some((step, promise)) => {
                let why = format!("you promised {promise}, and this loop never keeps that");
                (
                    Some(KeyMoment::at(step)),
                    format!("{}: at step {step} {why}.", self.winner(question)),
                )
            }
            None if self.is_challenge && !self.holds() => return Err(CONTRADICTION.into()),
            None if self.is_challenge => {
                (None, format!("You win: on this loop, {}.", words::upheld(question)))
            }
            None => self.judge(question, &lassos)?,
        };
        Ok(Ending { outline: so_far.outline(context, Some(loop_start), key), prompt })
    }

    /// A simulation needs no promise to be kept, so only a strategy's are held against the user.
    fn first_lie(&self, so_far: &PlayedMoves, lassos: &[Path]) -> Option<(usize, String)> {
        let Opponent::Replies(replies, view) = &so_far.opponent else { return None };
        let lasso = JointLasso::new(lassos, LONGEST_JUDGED)?;
        self.answer.evidence.strategy()?.prophecies.iter().enumerate().find_map(
            |(index, prophecy)| {
                let truths = lasso.truth(so_far.question, prophecy);
                so_far.played.iter().zip(truths).enumerate().find_map(|(step, (turn, truth))| {
                    let vertex = replies.pairs[turn.pair?].vertex;
                    let is_lie =
                        replies.outer.vertices[vertex].foretold[index] != Value::Bool(truth);
                    is_lie.then(|| (step, view.words.all_at(vertex).swap_remove(index)))
                })
            },
        )
    }

    /// With no move-by-move strategy, the complete procedure finds the lassos that answer the user's.
    fn answer_lassos(
        &self,
        context: &StoryContext,
        mut lassos: Vec<Path>,
    ) -> Result<Ending, String> {
        let question = context.question;
        let asked = up_to_stuttering(question);
        let search = match &self.answer.evidence {
            Evidence::Stuttering(proof) => {
                Some(ArgumentSearch::new(&asked.0, &proof.views, false, self.budget))
            }
            _ => None,
        };
        let reply = match &search {
            Some(_) if lassos.len() == question.traces.len() => Vec::new(),
            Some(search) => search.answer(&lassos).ok_or(NO_ANSWER)?,
            None => self.reply_in_lockstep(question, &lassos)?,
        };
        let told = (!reply.is_empty()).then(|| {
            format!(" In answer, {}.", words::paths(&question.traces[lassos.len()..], &reply))
        });
        lassos.extend(reply);
        if let Some(search) = search.filter(|_| lassos.len() == question.traces.len()) {
            lassos = search.line_up(&lassos, self.holds() != asked.1).ok_or(NO_ANSWER)?;
        }
        let (key, mut prompt) = self.judge(question, &lassos)?;
        prompt.extend(told);
        Ok(Ending { outline: lasso_outline(context, &lassos, key), prompt })
    }

    fn reply_in_lockstep(&self, question: &Question, lassos: &[Path]) -> Result<Vec<Path>, String> {
        let decision = automata::decide(question, lassos, self.budget)
            .map_err(|exhausted| format!("No answer was found: {exhausted}."))?;
        if decision.holds != self.holds() {
            return Err(CONTRADICTION.into());
        }
        Ok(decision.lassos.unwrap_or_default())
    }

    /// For a game that ends in these lassos. The last traces may have none.
    fn judge(
        &self,
        question: &Question,
        lassos: &[Path],
    ) -> Result<(Option<KeyMoment>, String), String> {
        let holds = self.holds();
        if body_truth(question, lassos) == Some(!holds) {
            return Err(CONTRADICTION.into());
        }
        let blame = blame(question, lassos, &question.body);
        let is_losers = |it: &Trace| (it.quantifier == Quantifier::Forall) == holds;
        let why = match (&blame, &question.traces[lassos.len()..]) {
            (Some(blame), _) => blame.clause.clone(),
            (None, open) if !open.is_empty() && open.iter().all(is_losers) => {
                format!("the formula comes out {holds}, whatever {} may do", words::side(open))
            }
            (None, _) => format!("the formula comes out {holds}"),
        };
        Ok((blame.as_ref().map(KeyMoment::from), format!("{}: {why}.", self.winner(question))))
    }
}
