//! Why an invariant holds on all paths: where the traces can meet, or where they never do.

use super::conjuncts::{conjuncts, has_short_body, invariant_of, premise_and_conclusion};
use super::words::{self, quoted};
use super::{Reason, moves};
use crate::base::{combinations, joined};
use crate::evidence::Tuple;
use crate::logic::{Expr, Node, Question, Trace, UnaryOp};
use crate::model::kripke::StateId;
use std::collections::{BTreeMap, BTreeSet};

const MOST_TUPLES: usize = 2_000;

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
    // Each pair of the models' edges is followed once.
    const MOST_MOVES: usize = 50_000;
    (first.model.graph.edge_count() * second.model.graph.edge_count() <= MOST_MOVES)
        .then_some(())?;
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
        (one, other) if one == other => format!("each at {one}"),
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
    has_short_body(question).then_some(())?;
    let states = |trace: &Trace| Vec::from_iter(trace.model.graph.states().take(MOST_TUPLES + 1));
    let tuples = combinations(&Vec::from_iter(question.traces.iter().map(states)), MOST_TUPLES + 1);
    (tuples.len() <= MOST_TUPLES)
        .then(|| tuples.into_iter().filter(|it| !question.holds_in(predicate, it)).collect())
}
