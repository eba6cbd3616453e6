//! A simulation's relation in a sentence: whom the ∃ trace copies, or which states are partners.

use super::conjuncts::{always_kept, conjuncts};
use super::words;
use crate::base::{joined, set_of};
use crate::evidence::{RelatedPair, Simulation};
use crate::logic::{Question, Trace};
use crate::model::kripke::StateId;

const MOST_PAIRS: usize = 500;
const MOST_PARTNERS_TOLD: usize = 3;

/// `None` unless there is one ∃ trace, and the body asks the same of every step.
pub fn matching(question: &Question, simulation: &Simulation) -> Option<String> {
    let (outer, [inner]) = question.split() else { return None };
    let parts = conjuncts(question, &question.body, &[]);
    let is_invariant = parts.iter().all(|it| always_kept(it).is_some());
    if !is_invariant || simulation.pairs.len() > MOST_PAIRS {
        return None;
    }
    copying(outer, inner, simulation).or_else(|| partners(outer, inner, simulation))
}

/// Where the ∃ trace always stands on the namesake of a ∀ trace's state.
fn copying(outer: &[Trace], inner: &Trace, simulation: &Simulation) -> Option<String> {
    let copies = |trace: usize, pair: &RelatedPair| {
        let state = simulation.outer.vertices[pair.vertex].states[trace];
        outer[trace].model.state_name(state) == inner.model.state_name(pair.states[0])
    };
    let mut copied = vec![Vec::new(); outer.len()];
    for state in set_of(simulation.pairs.iter().map(|it| it.states[0])) {
        let pairs = || simulation.pairs.iter().filter(|it| it.states[0] == state);
        copied[(0..outer.len()).find(|&trace| pairs().all(|it| copies(trace, it)))?].push(state);
    }
    let copied = Vec::from_iter(outer.iter().zip(&copied).filter(|it| !it.1.is_empty()));
    let (me, model) = (&inner.name, &inner.model_name);
    Some(match copied[..] {
        [(Trace { name, .. }, _)] => format!(
            "{me} copies {name}, into the state of the same name: {model} has each move that \
             {name} can make."
        ),
        _ => {
            let whom = |&(trace, states): &(&Trace, &Vec<StateId>)| {
                format!("{} at {}", trace.name, words::states(inner, states, "and"))
            };
            let whom = words::clauses(&Vec::from_iter(copied.iter().map(whom)));
            format!("{me} copies {whom}. Wherever they go, {model} has the move for that.")
        }
    })
}

fn partners(outer: &[Trace], inner: &Trace, simulation: &Simulation) -> Option<String> {
    let [outer] = outer else { return None };
    let state_of = |pair: &RelatedPair| simulation.outer.vertices[pair.vertex].states[0];
    let states = set_of(simulation.pairs.iter().map(state_of));
    let partners = states.iter().map(|&state| {
        let pairs = simulation.pairs.iter().filter(|&it| state_of(it) == state);
        let partners = set_of(pairs.map(|it| it.states[0]));
        (words::state(outer, state), words::states(inner, &partners, "or"))
    });
    // A state that is its own partner says least.
    let (same, different): (Vec<_>, Vec<_>) =
        partners.partition(|(state, partners)| state == partners);
    // "And so on" must not stand for just one more.
    let count = MOST_PARTNERS_TOLD + usize::from(states.len() == MOST_PARTNERS_TOLD + 1);
    let told = different.iter().chain(&same).take(count);
    Some(format!(
        "{me} answers each state of {other} with a partner that fits the formula: {}{}. Wherever \
         {other} moves, {me} can move to a partner.",
        joined(told.map(|(state, partners)| format!("{state} with {partners}")), ", "),
        if states.len() > count { ", and so on" } else { "" },
        me = inner.name,
        other = outer.name,
    ))
}
