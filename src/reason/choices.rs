//! The choices that a strategy makes, at the states where it has any.

use super::conjuncts::{always_kept, conjuncts, has_short_body, sole_trace};
use super::meetings::failing_tuples;
use super::{Foretelling, Landmark, Reason, words};
use crate::base::{Interner, Order, are_disjoint, set_of};
use crate::evidence::{PairId, Simulation, VertexId};
use crate::logic::{Expr, Quantifier, Question, Trace};
use crate::model::kripke::StateId;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

const MOST_PAIRS: usize = 5_000;

/// A choice among more states than this makes no sentence worth reading.
const MOST_TARGETS: usize = 3;

/// A played trace, and its state, or `None` for its start.
type Fork = (usize, Option<StateId>);
/// For each state that it goes to, the vertices that make it go there.
type Targets = BTreeMap<StateId, Vec<VertexId>>;

/// The more a choice says about why the strategy wins, the earlier it comes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ground {
    Prophecy,
    Always,
    State,
    Past,
}

/// Tells the `most` telling ones. Only the pairs that `matter` are spoken of. Returns whether
/// they make a rule: none hangs on the past, and one shows what a prophecy is for, if there is one.
pub fn tell_choices(
    question: &Question,
    replies: &Simulation,
    matter: &dyn Fn(PairId) -> bool,
    foretelling: &Foretelling,
    most: usize,
    reason: &mut Reason,
) -> bool {
    if replies.pairs.len() > MOST_PAIRS {
        return false;
    }
    let watched = replies.watched_traces();
    let (mut forks, mut targets) = (Interner::<u32, Fork>::default(), Vec::<Targets>::new());
    // The moves that it makes once the outcome is settled, which follow no rule.
    let mut idle = BTreeSet::new();
    for from in [None].into_iter().chain(replies.pairs.indices().map(Some)) {
        for &reply in replies.replies(from) {
            let pair = &replies.pairs[reply];
            for (index, &state) in pair.states.iter().enumerate() {
                let fork = (watched + index, from.map(|it| replies.pairs[it].states[index]));
                if matter(reply) {
                    let fork = forks.intern(fork);
                    targets.resize_with(forks.count(), Targets::new);
                    targets[fork as usize].entry(state).or_default().push(pair.vertex);
                } else {
                    idle.insert((fork, state));
                }
            }
        }
    }
    let options = |&(trace, from): &Fork| question.traces[trace].model.moves_from(from);
    let choices = forks
        .values()
        .iter()
        .zip(&targets)
        .filter(|(fork, to)| options(fork).len() > 1 && to.len() <= MOST_TARGETS);
    let mut choices = Vec::from_iter(
        choices.map(|(&fork, to)| (describe(question, foretelling, fork, to), fork, to)),
    );
    choices.order_by(|a, b| a.0.0.cmp(&b.0.0));
    let hangs_on_past = choices.last().is_some_and(|it| it.0.0 == Ground::Past);
    choices.truncate(most);
    let needs_prophecy = choices.first().is_some_and(|it| it.0.0 == Ground::Prophecy);
    // One that hangs on the past says least, and is told only for want of any other.
    choices.truncate(choices.partition_point(|it| it.0.0 < Ground::Past).max(1));
    for &((ground, _), fork @ (trace, from), to) in &choices {
        let stands_out = ground == Ground::Prophecy || to.len() < options(&fork).len();
        reason.landmarks.extend(to.keys().filter(|_| stands_out).map(|&state| Landmark {
            trace,
            from,
            state,
        }));
    }
    reason.say(choices.into_iter().map(|((_, clause), fork, to)| {
        let strays = |it: &&(Fork, StateId)| it.0 == fork && !to.keys().eq([&it.1]);
        let until = idle.iter().find(strays).map_or("", |_| ", until the outcome is settled");
        format!("{clause}{}{until}.", danger(question, fork, to).unwrap_or_default())
    }));
    needs_prophecy || !hangs_on_past && foretelling.name.is_none()
}

/// A sentence without its full stop.
fn describe(
    question: &Question,
    foretelling: &Foretelling,
    (trace, from): Fork,
    targets: &Targets,
) -> (Ground, String) {
    let player = &question.traces[trace];
    let name = |state: &StateId| words::state(player, *state);
    let (subject, goes, to) = match from {
        Some(state) => (format!("At {}, {}", name(&state), player.name), "goes", "to"),
        None => (player.name.to_string(), "starts", "at"),
    };
    let states = Vec::from_iter(targets.keys().copied());
    if let [only] = states[..] {
        let others =
            Vec::from_iter(player.model.moves_from(from).iter().copied().filter(|&it| it != only));
        let (only, others) = (name(&only), words::list_of(&others, name, "or"));
        return (
            Ground::Always,
            format!("{subject} always {goes} {to} {only}, never {to} {others}"),
        );
    }
    let watched = &question.traces[..foretelling.graph.vertices[VertexId(0)].states.len()];
    let moves = |traces: &[Trace]| {
        let plural = if from.is_some() { "go" } else { "start" };
        format!("{} {} {to}", words::side(traces), if traces.len() > 1 { plural } else { goes })
    };
    let place = |traces: Range<usize>, vertex: VertexId| {
        words::tuple(&watched[traces.clone()], &foretelling.graph.vertices[vertex].states[traces])
    };
    let by_cases = |lead: &str, condition: &dyn Fn(VertexId) -> Option<String>| {
        let case = |(state, when): (&StateId, Vec<String>)| {
            format!("{to} {} when {lead} {}", name(state), words::list(&when, "or"))
        };
        let cases = Vec::from_iter(states.iter().zip(tell_apart(targets, condition)?).map(case));
        Some(format!("{subject} {goes} {}", words::clauses(&cases)))
    };
    // One watched trace, if it alone decides, makes a shorter sentence than all of them.
    let all = 0..watched.len();
    let mut deciders = all.clone().map(|trace| trace..trace + 1).chain([all.clone()]);
    let by_place = |traces: Range<usize>| {
        by_cases(&moves(&watched[traces.clone()]), &|vertex| Some(place(traces.clone(), vertex)))
    };
    if let Some(sentence) = deciders.find_map(by_place) {
        return (Ground::State, sentence);
    }
    let news = |vertex| foretelling.news_at(vertex);
    let both = |vertex| {
        let news = news(vertex).map(|it| format!(" ({it})")).unwrap_or_default();
        Some(place(all.clone(), vertex) + &news)
    };
    if let Some(futures) =
        foretelling.futures(watched, &Vec::from_iter(targets.values()), from.is_none())
    {
        let case = |(state, future)| format!("{to} {} when {future}", name(state));
        let cases = Vec::from_iter(states.iter().zip(futures).map(case));
        return (Ground::Prophecy, format!("{subject} {goes} {}", words::clauses(&cases)));
    }
    let told = if from.is_some() { "that move comes with" } else { "told" };
    if let Some(sentence) = by_cases(told, &news).or_else(|| by_cases(&moves(watched), &both)) {
        return (Ground::Prophecy, sentence);
    }
    (
        Ground::Past,
        format!(
            "{subject} {goes} {to} {}, by what has happened so far",
            words::list_of(&states, name, "or")
        ),
    )
}

/// ", where `p` can fail": an invariant that is in danger at every state but the only one taken.
fn danger(question: &Question, (trace, from): Fork, targets: &Targets) -> Option<String> {
    let [&taken] = Vec::from_iter(targets.keys())[..] else { return None };
    let player = Some(&question.traces[trace]).filter(|it| it.quantifier == Quantifier::Exists)?;
    let options = has_short_body(question).then(|| player.model.moves_from(from))?;
    let parts = conjuncts(question, &question.body, &[]);
    let is_cause = |kept: &&Expr| {
        let failing = failing_tuples(question, kept).unwrap_or_default();
        let can_fail = |state: &StateId| failing.iter().any(|it| it[trace] == *state);
        options.iter().all(|it| can_fail(it) == (*it != taken))
    };
    let kept = parts.iter().filter_map(always_kept).find(is_cause)?;
    let fails = if sole_trace(kept) == Some(trace) { "fails" } else { "can fail" };
    Some(format!(", where {} {fails}", words::quoted(question, kept)))
}

/// For each target, the conditions under which it is chosen, if no two targets share one.
fn tell_apart(
    targets: &Targets,
    condition: &dyn Fn(VertexId) -> Option<String>,
) -> Option<Vec<Vec<String>>> {
    let conditions = |vertices: &Vec<VertexId>| {
        set_of(vertices.iter().copied())
            .into_iter()
            .map(condition)
            .collect::<Option<Vec<_>>>()
            .map(set_of)
    };
    let each: Vec<Vec<String>> = targets.values().map(conditions).collect::<Option<_>>()?;
    are_disjoint(&each).then_some(each)
}
