//! The states that every path ends in, or must pass.

use super::Reason;
use super::conjuncts::{all_of, sole_trace, under};
use super::inquiry::{Inquiry, MOST_STATES};
use super::words::{self, quoted};
use crate::base::set_of;
use crate::logic::UnaryOp::{Finally, Globally, Not};
use crate::logic::{BinaryOp, Expr, Node, Question, UnaryOp};
use crate::model::kripke::StateId;

const MOST_NAMED: usize = 6;

/// "On every such run, A in the end stays at max, where v is 2". `premise` is what the paths satisfy.
pub fn tell_endings(
    inquiry: &Inquiry,
    premise: Option<&Expr>,
    conclusion: &Expr,
    reason: &mut Reason,
) -> Option<()> {
    let question = inquiry.question;
    let (mut clauses, mut last) = (Vec::<(Vec<String>, String)>::new(), None);
    for (index, trace) in
        question.traces.iter().enumerate().filter(|(_, it)| it.model.state_count() <= MOST_STATES)
    {
        let recurs =
            |is_at| all_of(premise.into_iter().chain([&under(&[Globally, Finally], is_at)]));
        let states =
            states_where(question, index, |state| inquiry.is_possible_at(index, state, recurs))?;
        if states.is_empty()
            || states.len() == trace.model.state_count()
            || states.len() > MOST_NAMED
        {
            continue;
        }
        reason.mark(index, &states);
        let place = words::states(trace, &states, "or")
            + &words::constants(question, conclusion, index, &states);
        match clauses.last_mut().filter(|_| last == Some((&trace.model_name, states.clone()))) {
            Some((names, _)) => names.push(trace.name.to_string()),
            None => clauses.push((vec![trace.name.to_string()], place)),
        }
        last = Some((&trace.model_name, states));
    }
    let which = if premise.is_some() { "such " } else { words::fair(&question.traces) };
    let sentence = |(names, place): (Vec<String>, String)| {
        format!(
            "On every {which}run, {} in the end stay{} at {place}.",
            words::list(&names, "and"),
            if names.len() == 1 { "s" } else { "" }
        )
    };
    reason.say(clauses.into_iter().map(sentence));
    Some(())
}

/// "On every such run, A returns to top again and again", where it is the premise that makes it.
pub fn tell_returns(inquiry: &Inquiry, premise: &Expr, reason: &mut Reason) -> Option<()> {
    let (question, index) = (inquiry.question, sole_trace(premise)?);
    let trace = Some(&question.traces[index]).filter(|it| it.model.state_count() <= MOST_STATES)?;
    let leaves = |is_at| under(&[Finally, Globally, Not], is_at);
    let states = states_where(question, index, |state| {
        Some(
            !inquiry.is_possible_at(index, state, |is_at| all_of([premise, &leaves(is_at)]))?
                && inquiry.is_possible_at(index, state, leaves)?,
        )
    })?;
    // With no such run at all, every state would count.
    inquiry.satisfy(premise.clone()).filter(|it| it.holds && !states.is_empty())?;
    reason.mark(index, &states);
    reason.say([format!(
        "The premise makes {} return to {} again and again.",
        trace.name,
        words::states(trace, &states, "and")
    )]);
    Some(())
}

/// "To meet F goal, A must pass lane1 and lane2", for a formula that reads one trace
/// besides those that are given.
pub fn tell_passages(inquiry: &Inquiry, formula: &Expr, reason: &mut Reason) -> Option<()> {
    let question = inquiry.question;
    let given = inquiry.given.len();
    let read = set_of(formula.variables().iter().map(|it| it.trace).filter(|&it| it >= given));
    let [index] = read[..] else { return None };
    (question.traces[index].model.state_count() <= MOST_STATES).then_some(())?;
    let (trace, mut passed) = (&question.traces[index], Vec::new());
    for &state in &inquiry.satisfy(formula.clone())?.lassos?[index - given].states {
        let avoiding = |is_at| all_of([formula, &under(&[Globally, Not], is_at)]);
        let is_new = !passed.contains(&state) && trace.model.initial != [state];
        if is_new
            && !inquiry.is_possible_at(index, state, avoiding)?
            && inquiry.is_possible_at(index, state, |is_at| under(&[Globally, Not], is_at))?
        {
            passed.push(state);
        }
    }
    reason.mark(index, &passed);
    let sentence = || {
        format!(
            "To meet {}, {} must pass {}.",
            quoted(question, formula),
            trace.name,
            words::states(trace, &passed, "and")
        )
    };
    reason.say((!passed.is_empty()).then(sentence));
    Some(())
}

/// Where the goal of an eventuality is met, for one that every path with the premise meets.
pub fn tell_goal(
    question: &Question,
    formula: &Expr,
    has_premise: bool,
    reason: &mut Reason,
) -> Option<()> {
    let operand = |it: &'_ Expr, wanted: UnaryOp| {
        if let Node::Unary(op, operand) = &it.node {
            (*op == wanted).then(|| (**operand).clone())
        } else {
            None
        }
    };
    let (trigger, lead, goal) = match (&formula.node, operand(formula, Globally)) {
        (Node::Binary(BinaryOp::Until, _, goal), _) => (None, "reaches", (**goal).clone()),
        (_, Some(Expr { node: Node::Binary(BinaryOp::Implies, trigger, then), .. })) => {
            (Some(*trigger), "leads on to", operand(&then, Finally)?)
        }
        (_, Some(kept)) => (None, "comes back again and again to", operand(&kept, Finally)?),
        _ => (None, "reaches", operand(formula, Finally)?),
    };
    let index = sole_trace(&goal).filter(|_| !goal.is_temporal())?;
    let trace = Some(&question.traces[index]).filter(|it| it.model.state_count() <= MOST_STATES)?;
    let satisfying = |predicate: &Expr| {
        states_where(question, index, |state| {
            Some(question.holds_in(predicate, &vec![state; index + 1]))
        })
    };
    let goals = satisfying(&goal).filter(|it| !it.is_empty())?;
    let from = match trigger {
        Some(it) if it.is_temporal() || sole_trace(&it) != Some(index) => return None,
        Some(it) => format!(
            " from {}",
            words::states(trace, &satisfying(&it).filter(|it| !it.is_empty())?, "or")
        ),
        None => String::new(),
    };
    reason.mark(index, &goals);
    let (which, goals) = (
        if has_premise { "such " } else { words::fair(std::slice::from_ref(trace)) },
        words::states(trace, &goals, "or"),
    );
    reason.say([format!(
        "Every {which}path of {}{from} {lead} {goals}, where {} holds.",
        trace.name,
        quoted(question, &goal)
    )]);
    Some(())
}

fn states_where(
    question: &Question,
    trace: usize,
    holds: impl Fn(StateId) -> Option<bool>,
) -> Option<Vec<StateId>> {
    let states = question.traces[trace].model.graph.states();
    let truths = states.map(|state| Some((state, holds(state)?))).collect::<Option<Vec<_>>>()?;
    Some(truths.into_iter().filter_map(|(state, truth)| truth.then_some(state)).collect())
}
