//! Where an invariant would fail beside fixed lassos, and why the other trace is never there.

use super::Reason;
use super::conjuncts::{conjuncts, has_short_body, invariant_of, reads_only};
use super::dodging::Dodging;
use super::words::{self, quoted};
use crate::base::Order;
use crate::logic::Question;
use crate::model::kripke::{Path, StateId};

const MOST_STATES: usize = 2_000;
const MOST_STEPS: usize = 60;

/// For a body that holds along these lassos, wherever the one other trace may go. Returns the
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
        .filter(|_| other.model.state_count() <= MOST_STATES && has_short_body(question))?
        .min(MOST_STEPS);
    let possible = std::iter::successors(Some(other.model.next_possible(None)), |now| {
        Some(other.model.next_possible(Some(now)))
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
    misses.order_by_key(|it| (it.0, it.1));
    let is_narrow = misses.first().is_some_and(|it| !it.0);
    let detour = Dodging::new(question).and_then(|it| {
        it.tell_margins(&lassos[0], reason);
        (!is_narrow).then(|| it.tell_detour(&lassos[0], reason))?
    });
    if let Some((_, step, kept, fixed, dangers)) = misses.first().filter(|_| detour.is_none()) {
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
