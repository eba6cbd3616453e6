//! The moves on offer, each labelled by what it changes.
//!
//! The moves of several traces multiply, so unless they are few, one trace is chosen at a time.

use super::filter::{MoveFilter, suggestions};
use super::game::loop_starts;
use super::opponent::{MoveOptions, PlayedMoves};
use crate::base::{combinations, joined, set_of};
use crate::evidence::Tuple;
use crate::model::kripke::{StateId, Variable};
use crate::page::playback::{Choice, Offer, Play};
use crate::reason::{Valuations, words};

/// This many can be read at a glance: they are listed whole, and need no filter.
pub const FEW_MOVES: usize = 12;
const MOST_CHANGES_NAMED: usize = 8;
const MOST_PREVIEWED: usize = 50;

/// States for the first few of the user's traces, and the reply that they stand for.
type Candidate = (Tuple, usize);

impl MoveOptions<'_> {
    /// Where the trace after the `picked` ones can go.
    fn next_states(&self, picked: &[StateId]) -> Vec<StateId> {
        match self {
            Self::Free(each) => each[picked.len()].to_vec(),
            Self::Listed(tuples) => {
                set_of(tuples.iter().filter(|it| it.starts_with(picked)).map(|it| it[picked.len()]))
            }
        }
    }

    /// The first `most` whole moves that begin so.
    fn completions(&self, picked: &[StateId], most: usize) -> Vec<Candidate> {
        match self {
            Self::Free(each) => {
                let rest = Vec::from_iter(each[picked.len()..].iter().map(|it| it.to_vec()));
                combinations(&rest, most).iter().map(|it| ([picked, it].concat(), 0)).collect()
            }
            Self::Listed(tuples) => {
                let fitting = tuples.iter().zip(0..).filter(|(it, _)| it.starts_with(picked));
                fitting.take(most).map(|(it, reply)| (it.clone(), reply)).collect()
            }
        }
    }

    /// The place of the trace that is chosen now, and the candidates.
    fn candidates(&self, mut picked: Tuple, width: usize) -> (usize, Vec<Candidate>) {
        while picked.len() + 1 < width {
            let states = self.next_states(&picked);
            if let [only] = states[..] {
                picked.push(only);
                continue;
            }
            let most = states.len().max(FEW_MOVES);
            let whole = self.completions(&picked, most + 1);
            let partial = states.iter().map(|&state| ([&picked[..], &[state]].concat(), 0));
            return (picked.len(), if whole.len() <= most { whole } else { partial.collect() });
        }
        (width - 1, self.completions(&picked, usize::MAX))
    }
}

pub fn offer(
    valuations: &Valuations,
    so_far: &mut PlayedMoves,
    play: &Play,
) -> Result<Offer, String> {
    let (question, mine) = (so_far.question, so_far.mine.clone());
    let (place, candidates) = so_far.options().candidates(play.picked.clone(), mine.len());
    let (trace, total) = (mine.start + place, candidates.len());
    let width = candidates.first().map_or(0, |(states, _)| states.len());
    let labeller = |place: usize| {
        let states = set_of(candidates.iter().map(|(states, _)| states[place]));
        let before = so_far.standing().map(|states| states[place]);
        Labeller::new(valuations, mine.start + place, &states, before)
    };
    // The user has seen what the picked states change.
    let unseen = play.picked.len().min(place);
    let labellers = Vec::from_iter((unseen..width).map(labeller));
    let mut offer =
        Offer { trace, place, total, needs_filter: total > FEW_MOVES, ..Offer::default() };
    offer.loop_starts = loop_starts(so_far, so_far.unfair_from());
    if let Some(first) = labellers.get(place - unseen).filter(|_| offer.needs_filter) {
        let states = set_of(candidates.iter().map(|(states, _)| states[place]));
        offer.suggestions = suggestions(&first.distinguishing, &states);
    }
    let each = |states: &[StateId], text: &dyn Fn(&Labeller, StateId) -> String| {
        let texts = labellers.iter().zip(&states[unseen..]).filter_map(|(it, &state)| {
            let (name, text) = (&question.traces[it.trace].name, text(it, state));
            (!text.is_empty())
                .then(|| if mine.len() > 1 { format!("{name}: {text}") } else { text })
        });
        joined(texts, "; ")
    };
    // A move with no rival names all that it changes itself.
    let has_rivals = labellers.iter().any(|it| !it.distinguishing.is_empty());
    if let Some((states, _)) =
        candidates.first().filter(|_| has_rivals && so_far.standing().is_some())
    {
        offer.common = each(states, &|it, state| {
            if it.is_numbered { it.changes(&it.others, state) } else { String::new() }
        });
    }
    let filter = MoveFilter::read(&play.filter, &question.traces[trace]);
    offer.complaint = filter.as_ref().err().cloned();
    let passes = |(states, _): &Candidate| filter.as_ref().is_ok_and(|it| it.passes(states[place]));
    let passing = Vec::from_iter(candidates.into_iter().filter(passes));
    offer.passing = passing.len();
    for (states, reply) in passing.into_iter().take(play.most_listed) {
        // A preview that would take too long is left out, but the move can still be tried.
        let entry = so_far.answer(&states, reply).ok().flatten().map(|it| it.entry);
        let mut answers = Vec::new();
        for joint in entry.iter().flat_map(|it| it.joint_states(question, MOST_PREVIEWED)) {
            let names = words::state_names(&question.traces, &joint).into_iter().enumerate();
            answers.extend(names.filter(|(trace, _)| !mine.contains(trace)));
        }
        let foretold = entry.and_then(|entry| entry.foretold);
        let promise = foretold.as_ref().and_then(|it| Some(format!(" · {}", it.text.as_ref()?)));
        let names = words::state_names(&question.traces[mine.clone()], &states);
        let changes = each(&states, &|it, state| match (it.is_numbered, has_rivals, it.before) {
            (true, true, _) | (false, _, None) => it.changes(&it.distinguishing, state),
            _ => it.changes(&[&it.distinguishing[..], &it.others].concat(), state),
        });
        let is_numbered = labellers.iter().any(|it| it.is_numbered);
        let nothing = if offer.common.is_empty() { "no change" } else { "nothing more" };
        let moves = (mine.start..).zip(&states).zip(&names).map(|((trace, &state), name)| {
            if so_far.is_wait(trace, state) { "wait".into() } else { name.clone() }
        });
        offer.choices.push(Choice {
            label: words::bracketed(&Vec::from_iter(moves)) + &promise.unwrap_or_default(),
            state: names[place].clone(),
            changes: if changes.is_empty() && is_numbered { nothing.into() } else { changes },
            values: each(&states, &|it, state| match it.is_numbered {
                true => valuations.all(it.trace, state),
                false => String::new(),
            }),
            is_whole: states.len() == mine.len(),
            states,
            reply,
            foretold,
            answers,
        });
    }
    Ok(offer)
}

/// Says what a move changes on one trace.
struct Labeller<'a> {
    trace: usize,
    is_numbered: bool,
    before: Option<StateId>,
    /// The variables that tell the candidates apart, and then the others.
    distinguishing: Vec<&'a Variable>,
    others: Vec<&'a Variable>,
}

impl<'a> Labeller<'a> {
    fn new(
        valuations: &Valuations<'a>,
        trace: usize,
        candidates: &[StateId],
        before: Option<StateId>,
    ) -> Self {
        let (distinguishing, others) =
            valuations.variables(trace).partition(|it| it.varies_among(candidates));
        Self { trace, is_numbered: valuations.is_numbered(trace), before, distinguishing, others }
    }

    /// Those of these variables that change. At the start, all do.
    fn changes(&self, variables: &[&'a Variable], state: StateId) -> String {
        let is_news = |it: &&Variable| self.before.is_none_or(|was| it.code(was) != it.code(state));
        Valuations::listed(variables.iter().copied().filter(is_news), state, MOST_CHANGES_NAMED)
    }
}
