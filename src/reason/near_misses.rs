//! Where an invariant would fail, and why the traces are never there.

use super::conjuncts::{
    conjuncts, has_short_body, invariant_of, premise_and_conclusion, reads_only,
};
use super::dodging::Dodging;
use super::words::{self, quoted};
use super::{Reason, moves};
use crate::base::{Order, combinations, joined, set_of};
use crate::evidence::Tuple;
use crate::logic::{Expr, Node, Question, Trace, UnaryOp};
use crate::model::kripke::{Kripke, Path, StateId};
use std::collections::{BTreeMap, BTreeSet};

const MOST_TUPLES: usize = 2_000;
const MOST_STEPS: usize = 60;
const MOST_TOLD: usize = 2;

/// All the states that a model can be in one step later, or with `None` at the start.
pub fn next_possible(model: &Kripke, now: Option<&[StateId]>) -> Vec<StateId> {
    now.map_or_else(
        || set_of(model.initial.clone()),
        |now| set_of(now.iter().flat_map(|&it| model.successors(it)).copied()),
    )
}

/// For a body that holds along these lassos, wherever the one other trace may go. Returns the first
/// step that it speaks of.
pub fn tell_near_misses(
    question: &Question,
    lassos: &[Path],
    reason: &mut Reason,
) -> Option<usize> {
    let (own, [other]) = question.traces.split_at(lassos.len()) else { return None };
    let steps = lassos
        .iter()
        .map(|it| it.states.len())
        .max()
        .filter(|_| other.model.state_count() <= MOST_TUPLES && has_short_body(question))?
        .min(MOST_STEPS);
    let possible = std::iter::successors(Some(next_possible(&other.model, None)), |now| {
        Some(next_possible(&other.model, Some(now)))
    });
    let possible = Vec::from_iter(possible.take(steps + 1));
    let (parts, mut misses) = (conjuncts(question, &question.body, lassos), Vec::new());
    let invariants = Vec::from_iter(
        parts.iter().filter_map(invariant_of).filter(|it| !reads_only(it, own.len())),
    );
    for &kept in &invariants {
        for step in 0..steps {
            let fixed = Path::tuple_at(lassos, step);
            let fails =
                |&state: &StateId| !question.holds_in(kept, &[&fixed[..], &[state]].concat());
            let dangers = Vec::from_iter(other.model.graph.states().filter(fails));
            let can_be_hit = |step: usize| possible[step].iter().any(fails);
            if !dangers.is_empty() && !can_be_hit(step) {
                let is_narrow = can_be_hit(step + 1) || can_be_hit(step.saturating_sub(1));
                misses.push((!is_narrow, step, kept, fixed.clone(), dangers));
            }
        }
    }
    let detour = Dodging::new(question).and_then(|it| it.tell_detour(&lassos[0], reason));
    misses.order_by_key(|it| (it.0, it.1));
    let narrow = misses.partition_point(|it| !it.0);
    misses.truncate(if detour.is_some() { narrow.min(1) } else { narrow.clamp(1, MOST_TOLD) });
    misses.order_by_key(|it| it.1);
    for (_, step, kept, fixed, dangers) in &misses {
        reason.mark(own.len(), dangers);
        reason.say([format!(
            "At step {step}, with {}, {} would fail with {} at {}. But {2} can then only be at {}.",
            words::places(own, fixed),
            quoted(question, kept),
            other.name,
            words::states(other, dangers, "or"),
            words::states(other, &possible[*step], "or"),
        )]);
    }
    detour.or(misses.first().map(|it| it.1))
}

/// For a true formula with only ∀ traces: the tuples at which its first invariant would fail.
pub fn tell_never_together(question: &Question, reason: &mut Reason) -> Option<()> {
    let (premise, conclusion) = premise_and_conclusion(&question.body);
    let parts = conjuncts(question, conclusion, &[]);
    let (part, kept) = parts.iter().find_map(|it| Some((it, invariant_of(it)?)))?;
    let (traces, failing) = (&question.traces, failing_tuples(question, kept)?);
    if failing.is_empty() {
        reason.say([format!(
            "{} is true in whichever states {} may stand.",
            quoted(question, kept),
            words::side(traces)
        )]);
        return Some(());
    }
    if premise.is_none()
        && let Some(sentence) = meetings(question, part, kept)
    {
        reason.say([sentence]);
        return Some(());
    }
    let unless = match (&part.node, premise) {
        (Node::Unary(UnaryOp::Globally, _), None) => String::new(),
        (Node::Binary(_, _, end), None) => format!(" before {} holds", quoted(question, end)),
        (Node::Unary(..), Some(premise)) => format!(" if {} holds", quoted(question, premise)),
        _ => return None,
    };
    let places = words::list_of(&failing, |it| words::tuple(traces, it), "or");
    let never = if traces.len() > 1 {
        "they are never there at the same step"
    } else {
        "it is never there"
    };
    reason.say([format!(
        "{} would fail with {} at {places}, but {never}{unless}.",
        quoted(question, kept),
        words::side(traces)
    )]);
    Some(())
}

/// Where two traces can be at the same step while `part` asks for `kept`, if that is short to say.
fn meetings(question: &Question, part: &Expr, kept: &Expr) -> Option<String> {
    const MOST_GROUPS: usize = 4;
    let [first, second] = &question.traces[..] else { return None };
    let end = match &part.node {
        Node::Binary(_, _, end) if end.is_temporal() => return None,
        Node::Binary(_, _, end) => Some(&**end),
        _ => None,
    };
    let is_due = |it: &Tuple| !end.is_some_and(|end| question.holds_in(end, it));
    let (mut met, mut pending) = (BTreeSet::new(), moves(&question.traces, None)?);
    while let Some(tuple) = pending.pop() {
        if is_due(&tuple) && met.insert(tuple.clone()) {
            pending.extend(moves(&question.traces, Some(&tuple))?);
        }
    }
    // The first trace's states, by the states that the second can be in meanwhile.
    let (met, mut groups) = (Vec::from_iter(met), BTreeMap::<_, Vec<_>>::new());
    for tuples in met.chunk_by(|a, b| a[0] == b[0]) {
        groups.entry(Vec::from_iter(tuples.iter().map(|it| it[1]))).or_default().push(tuples[0][0]);
    }
    let group = |(seconds, firsts): (&Vec<StateId>, &Vec<StateId>)| match (
        words::states(first, firsts, "or"),
        words::states(second, seconds, "or"),
    ) {
        (one, other) if one == other => format!("both at {one}"),
        (one, other) => format!("{} at {one} with {} at {other}", first.name, second.name),
    };
    let until = end.map(|it| format!("until {} holds, ", quoted(question, it))).unwrap_or_default();
    (1..=MOST_GROUPS).contains(&groups.len()).then(|| {
        words::capitalized(&format!(
            "{until}they can only stand like this: {}. In each case {} holds.",
            joined(groups.iter().map(group), "; "),
            quoted(question, kept),
        ))
    })
}

/// `None` if there are too many tuples to try.
pub fn failing_tuples(question: &Question, predicate: &Expr) -> Option<Vec<Tuple>> {
    let states = |trace: &Trace| Vec::from_iter(trace.model.graph.states().take(MOST_TUPLES + 1));
    let tuples = combinations(&Vec::from_iter(question.traces.iter().map(states)), MOST_TUPLES + 1);
    (tuples.len() <= MOST_TUPLES && has_short_body(question))
        .then(|| tuples.into_iter().filter(|it| !question.holds_in(predicate, it)).collect())
}
