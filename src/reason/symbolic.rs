//! The reasons for verdicts that were found on circuits.

use super::verdicts::with_lassos;
use super::words::{self, quoted};
use super::{Example, Reason};
use crate::base::joined;
use crate::evidence::{SymbolicArgument, SymbolicEvidence};
use crate::logic::{Node, Quantifier, Question, Slot};

pub fn tell(
    question: &Question,
    holds: bool,
    SymbolicEvidence { paths, argument, .. }: &SymbolicEvidence,
) -> Reason {
    let (outer, inner) = question.split();
    let (first, second, body) =
        (words::side(outer), words::side(inner), quoted(question, &question.body));
    let is_universal = question.outer_quantifier() == Quantifier::Forall;
    // What the inner block is after.
    let aim = if is_universal { "meets" } else { "breaks" };
    let mut reason = with_lassos(question, paths, holds);
    if paths.is_empty() {
        reason.headline = if holds {
            format!("for every path of {first}")
        } else {
            format!("no path of {first} will do")
        };
    } else {
        reason.examples.push(Example { lassos: paths.clone(), ..Example::default() });
    }
    let answer = |how: String| {
        format!("Wherever {first} may go, {second} can answer in a way that {aim} {body}. {how}.")
    };
    reason.say([match argument {
        SymbolicArgument::NoRun => {
            format!("Wherever {first} may go, {body} {}.", if holds { "holds" } else { "fails" })
        }
        SymbolicArgument::Copying(copies) if copies.is_empty() => {
            answer(format!("Any path of {second} will do"))
        }
        SymbolicArgument::Copying(copies) => {
            let copies = copies.iter().map(|it| {
                let [own, theirs] =
                    [it.inner_trace, it.outer_trace].map(|trace| &question.traces[trace].name);
                let names = it
                    .names
                    .iter()
                    .filter_map(|name| question.traces[it.outer_trace].model.variable_index(name));
                let read =
                    |variable| Node::Variable(Slot { trace: it.outer_trace, variable }).into();
                let names = words::list_of(
                    &Vec::from_iter(names.map(read)),
                    |it| quoted(question, it),
                    "and",
                );
                if names.is_empty() {
                    format!("{own} copies the moves of {theirs}")
                } else {
                    format!("{own} copies {names}")
                }
            });
            answer(joined(copies, "; "))
        }
        SymbolicArgument::Game { lookahead: 0 } => answer("It can choose step by step".into()),
        SymbolicArgument::Game { lookahead } => answer(format!(
            "It can choose step by step, once told {} ahead",
            words::count(*lookahead, "step")
        )),
        SymbolicArgument::NoAttempt(states) => {
            format!("Whichever way {first} may go, {body} can fail by step {}.", states - 1)
        }
        _ if inner.is_empty() => format!("That {} {body}.", if holds { "meets" } else { "breaks" }),
        _ => format!("Then no path of {second} {aim} {body}."),
    }]);
    reason.say((*argument == SymbolicArgument::PartialLoop).then(|| {
        "Only the variables that the formula depends on are shown: the others take too long to repeat.".to_owned()
    }));
    reason
}
