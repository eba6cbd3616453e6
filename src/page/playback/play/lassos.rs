//! The game where no move-by-move strategy is known: the user enters a whole lasso, and the
//! complete procedure finds the one that answers it.

use super::choices::{MOST_CHOICES, NO_SUCH_MOVE, TOO_LARGE, choice, closing_choice, invitation};
use super::ending::{CONTRADICTION, on_lassos};
use crate::engine::{Answer, Verdict, automata};
use crate::page::playback::runs::outline::{OutlineStep, RunOutline, StoryContext};
use crate::page::playback::{runs::paths::lasso_outline, story::Round};
use crate::reason::words::block_at;
use crate::reason::{moves, words};
use crate::{base::Budget, evidence::Tuple, logic::Trace, model::kripke::Path};

enum LassoMove {
    Go(Tuple),
    LoopBackTo(usize),
}

/// The user has the block after the evidence's own lassos, if it has any.
pub fn play(
    context: &StoryContext,
    answer: &Answer,
    chosen: &[usize],
    budget: &Budget,
) -> Result<Round, String> {
    let (question, given) = (context.question, answer.evidence.outer_paths());
    let block = block_at(question, given.len());
    let mine = given.len()..given.len() + block.len();
    let mut entered: Vec<Tuple> = Vec::new();
    for &index in chosen {
        match steps(block, &entered)?.into_iter().nth(index).ok_or(NO_SUCH_MOVE)? {
            LassoMove::Go(tuple) => entered.push(tuple),
            LassoMove::LoopBackTo(start) => {
                let lassos = [given, &Path::of_each_trace(&entered, Some(start))].concat();
                return reply(context, answer, lassos, budget);
            }
        }
    }
    let entry = |step: usize, tuple: &Tuple| OutlineStep {
        fixed: [&Path::tuple_at(given, step)[..], tuple].concat(),
        caption: format!("You are at {}.", words::tuple(block, tuple)),
        ..OutlineStep::default()
    };
    let offer = |step: &LassoMove| match step {
        LassoMove::Go(tuple) => choice(question, &entry(entered.len(), tuple), mine.clone()),
        LassoMove::LoopBackTo(start) => closing_choice(*start),
    };
    let entries = entered.iter().enumerate().map(|(step, tuple)| entry(step, tuple)).collect();
    Ok(Round {
        prompt: invitation(&words::side(block), entered.len()) + " Close a loop to get the answer.",
        choices: steps(block, &entered)?.iter().map(offer).collect(),
        first_trace: mine.start,
        run: context.run(RunOutline { entries, ..RunOutline::default() }),
    })
}

fn steps(block: &[Trace], entered: &[Tuple]) -> Result<Vec<LassoMove>, String> {
    let onward = moves(block, entered.last().map(|last| &last[..])).ok_or(TOO_LARGE)?;
    let all_are_fair = |lap: &[Tuple]| {
        block.iter().enumerate().all(|(index, trace)| {
            trace.model.is_fair(&lap.iter().map(|tuple| tuple[index]).collect::<Vec<_>>())
        })
    };
    let closes =
        |&start: &usize| onward.contains(&entered[start]) && all_are_fair(&entered[start..]);
    let closings: Vec<LassoMove> =
        (0..entered.len()).filter(closes).map(LassoMove::LoopBackTo).collect();
    Ok(closings
        .into_iter()
        .chain(onward.into_iter().take(MOST_CHOICES).map(LassoMove::Go))
        .collect())
}

fn reply(
    context: &StoryContext,
    answer: &Answer,
    mut lassos: Vec<Path>,
    budget: &Budget,
) -> Result<Round, String> {
    let question = context.question;
    let decision = automata::decide(question, &lassos, budget)
        .map_err(|exhausted| format!("No answer was found: {exhausted}."))?;
    if decision.holds != (answer.verdict == Verdict::Holds) {
        return Err(CONTRADICTION.into());
    }
    let reply = decision.lassos.unwrap_or_default();
    let told = (!reply.is_empty()).then(|| {
        format!(" In answer, {}.", words::paths(&question.traces[lassos.len()..], &reply))
    });
    lassos.extend(reply);
    let mut round = on_lassos(context, answer, &lassos, lasso_outline(question, &lassos))?;
    round.prompt.extend(told);
    Ok(round)
}
