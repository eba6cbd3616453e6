//! The reasons that the witnesses of a safety body give.

use super::choices::tell_choices;
use super::cornering::Cornering;
use super::dodging::Dodging;
use super::examples::tell_escape;
use super::matching::matching;
use super::meetings::tell_never_together;
use super::near_misses::tell_near_misses;
use super::{Foretelling, Inquiry, Reason, breakage, words};
use crate::base::with_commas;
use crate::engine::Answer;
use crate::evidence::{Refutation, Simulation};
use crate::logic::{BinaryOp, Node};
use crate::model::kripke::Path;

pub fn simulation(inquiry: &Inquiry, answer: &Answer, simulation: &Simulation) -> Reason {
    let question = inquiry.question;
    let (outer, inner) = question.split();
    let (all, some, upheld) = (words::side(outer), words::side(inner), words::upheld(question));
    let foretelling = Foretelling::new(&simulation.outer, answer.prophecy.as_deref());
    let (headline, opening) = match &foretelling.name {
        _ if inner.is_empty() => {
            ("on every path".into(), format!("Wherever {all} may go, {upheld}."))
        }
        None => (
            format!("{some} can follow {all}"),
            format!("Wherever {all} may go, {some} can answer at once, so that {upheld}."),
        ),
        Some(name) => (
            if name.chars().count() <= 16 {
                format!("simulation with prophecy {name}")
            } else {
                "simulation with a prophecy".into()
            },
            format!(
                "Wherever {all} may go, {some} can answer so that {upheld}, once told the prophecy {name}. {}",
                words::chosen_later(&some, &all)
            ),
        ),
    };
    let mut reason = Reason { headline, paragraphs: vec![opening], ..Reason::default() };
    if inner.is_empty() {
        tell_never_together(question, &mut reason);
    }
    if tell_escape(inquiry, Some(simulation), &mut reason).is_none() {
        match foretelling.name.is_none().then(|| matching(question, simulation)).flatten() {
            Some(sentence) => reason.say([sentence]),
            // The relation shows the other choices.
            None => _ = tell_choices(question, simulation, &|_| true, &foretelling, 1, &mut reason),
        }
    }
    if let [trace] = inner {
        let (used, count, model) =
            (simulation.states_used(), trace.model.state_count(), &trace.model_name);
        reason.say([match used == count && answer.minimal {
            _ if trace.model.is_submodel => {
                format!(
                    "{some} uses {} of {model}{}.",
                    words::count(used, "state"),
                    fewest(answer.minimal)
                )
            }
            true => format!("{some} needs every state of {model}."),
            false => format!(
                "{some} uses {} of {model}’s {}{}.",
                with_commas(used),
                words::count(count, "state"),
                fewest(answer.minimal)
            ),
        }]);
    }
    reason
}

pub fn plan(inquiry: &Inquiry, lassos: &[Path], minimal: bool) -> Reason {
    let question = inquiry.question;
    let (outer, inner) = question.split();
    let (some, all, upheld) = (words::side(outer), words::side(inner), words::upheld(question));
    let size = words::count(lassos[0].states.len(), "state");
    let opening = match inner {
        [] => format!("There is a way for {some} on which {upheld}."),
        _ => format!("{some} can keep to one plan, and {upheld}, wherever {all} may go."),
    };
    let paragraphs = vec![
        opening,
        format!("{}. That is {size}{}.", words::paths(outer, lassos), fewest(minimal)),
    ];
    let mut reason =
        Reason { headline: format!("a plan of {size}"), paragraphs, ..Reason::default() };
    reason.key_step = tell_near_misses(question, lassos, &mut reason);
    reason
}

pub fn counterexample(inquiry: &Inquiry, paths: &[Path], minimal: bool) -> Reason {
    let question = inquiry.question;
    let (outer, inner) = question.split();
    let (some, last) = (words::side(inner), paths[0].states.len() - 1);
    let (headline, ending) = match inner {
        [] => (
            format!("broken at step {last}"),
            breakage::failure(question, &Path::tuple_at(paths, last)),
        ),
        _ => (
            format!("{some} cannot answer step {last}"),
            format!("no path of {some} is left on which {} holds", words::requirement(question)),
        ),
    };
    let opening = format!("{}. At step {last}, {ending}.", words::paths(outer, paths));
    let mut reason =
        Reason { headline, paragraphs: vec![opening], key_step: Some(last), ..Reason::default() };
    if !inner.is_empty()
        && let Some(cornering) = Cornering::new(inquiry, paths)
    {
        reason.say(cornering.forced_route().into_iter().chain(cornering.last_failures()));
        cornering.tell_way_out(&mut reason);
    }
    if let (Node::Binary(BinaryOp::WeakUntil, _, end), []) = (&question.body.node, inner)
        && !end.is_temporal()
    {
        let end = words::quoted(question, end);
        reason.say([format!("It is still due then, since {end} has not held at any step so far.")]);
    }
    reason.say(minimal.then(|| "No counterexample is shorter.".to_owned()));
    reason
}

pub fn refutation(inquiry: &Inquiry, Refutation { depth, best_attempt }: &Refutation) -> Reason {
    let question = inquiry.question;
    let (outer, inner) = question.split();
    let (some, all, requirement) =
        (words::side(outer), words::side(inner), words::requirement(question));
    let opening = match inner {
        [] => format!("Whichever way {some} may go, {requirement} fails by step {depth}."),
        _ => format!(
            "Whichever way {some} may go, {all} can make {requirement} fail by step {depth}."
        ),
    };
    let headline = format!("{some} cannot get past step {depth}");
    let mut reason =
        Reason { headline, paragraphs: vec![opening], key_step: Some(*depth), ..Reason::default() };
    if Dodging::new(question).and_then(|it| it.tell_dead_end(*depth, &mut reason)).is_none() {
        let attempt = format!(
            "No attempt lasts longer than this one: {}.",
            words::paths(outer, best_attempt)
        );
        let failures = Cornering::new(inquiry, best_attempt).map(|it| it.last_failures());
        reason.say([attempt].into_iter().chain(failures.unwrap_or_default()));
    }
    reason
}

fn fewest(minimal: bool) -> &'static str {
    if minimal { ", the fewest possible" } else { "" }
}
