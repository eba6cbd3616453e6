//! The game where no move-by-move strategy is known: the user enters a whole lasso, and the
//! complete procedure finds the one that answers it.

use super::choices::{MOST_CHOICES, NO_SUCH_MOVE, TOO_LARGE, choice, invitation};
use crate::logic::{Quantifier, Trace};
use crate::page::playback::runs::outline::{OutlineStep, RunOutline, StoryContext};
use crate::page::playback::runs::paths::{
    block_at, describe_paths, is_fair, lasso_outline, paths_of, tuple_at,
};
use crate::page::playback::runs::replay::moves;
use crate::page::playback::story::{Choice, Round};
use crate::page::playback::words;
use crate::{base::Budget, engine::automata, evidence::Tuple, model::kripke::Path};

enum LassoMove {
    Go(Tuple),
    LoopBackTo(usize),
}

/// `given` are the witness's lassos for the outer block, if it has any. The user has the next block.
pub fn play(
    context: &StoryContext,
    given: &[Path],
    chosen: &[usize],
    budget: &Budget,
) -> Result<Round, String> {
    let question = context.question;
    let block = block_at(question, given.len());
    let mine = given.len()..given.len() + block.len();
    let mut entered: Vec<Tuple> = Vec::new();
    for &index in chosen {
        match steps(block, &entered)?.into_iter().nth(index).ok_or(NO_SUCH_MOVE)? {
            LassoMove::Go(tuple) => entered.push(tuple),
            LassoMove::LoopBackTo(start) => {
                let lassos = [given, &paths_of(&entered, Some(start))].concat();
                return answer(context, lassos, given.len(), budget);
            }
        }
    }
    let entry = |step: usize, tuple: &Tuple| OutlineStep {
        fixed: [&tuple_at(given, step)[..], tuple].concat(),
        caption: format!("You are at {}.", words::tuple(block, tuple)),
        ..OutlineStep::default()
    };
    let offer = |step: &LassoMove| match step {
        LassoMove::Go(tuple) => choice(question, &entry(entered.len(), tuple), mine.clone()),
        LassoMove::LoopBackTo(start) => Choice {
            states: Vec::new(),
            label: format!("↺ loop back to step {start}"),
            foretold: None,
            reply: Vec::new(),
        },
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
            is_fair(&trace.model, &lap.iter().map(|tuple| tuple[index]).collect::<Vec<_>>())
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

fn answer(
    context: &StoryContext,
    mut lassos: Vec<Path>,
    first_trace: usize,
    budget: &Budget,
) -> Result<Round, String> {
    let question = context.question;
    let decision = automata::decide(question, &lassos, budget)
        .map_err(|exhausted| format!("No answer was found: {exhausted}."))?;
    if decision.holds != (question.traces[first_trace].quantifier == Quantifier::Forall) {
        return Err("Internal error: this lasso contradicts the verdict. Please report it.".into());
    }
    let outcome = format!("The formula comes out {}.", decision.holds);
    let prompt = match decision.lassos.filter(|reply| !reply.is_empty()) {
        Some(reply) => {
            let answer = describe_paths(&question.traces[lassos.len()..], &reply);
            lassos.extend(reply);
            format!("In answer, {answer}. {outcome}")
        }
        None => outcome,
    };
    Ok(Round {
        run: context.run(lasso_outline(question, &lassos)),
        prompt,
        first_trace,
        choices: Vec::new(),
    })
}
