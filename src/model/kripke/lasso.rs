//! Finds a short fair lasso in a graph.

use super::{Path, StateId};
use crate::base::{Graph, components};

/// One that starts in `initial`, and whose loop meets each of the sets.
pub fn fair_lasso(graph: &Graph, initial: &[StateId], fairness: &[Vec<bool>]) -> Option<Path> {
    let numbers = components(graph.state_count(), |state| graph.successors(state).iter().copied());
    let number = |state: StateId| numbers[state as usize] as usize;
    let is_on_cycle = |state| graph.successors(state).iter().any(|&to| number(to) == number(state));
    let mut sets_met = vec![0; graph.state_count()];
    for (done, set) in fairness.iter().enumerate() {
        for state in graph.states().filter(|&state| set[state as usize]) {
            sets_met[number(state)] += usize::from(sets_met[number(state)] == done);
        }
    }
    let is_entry = |state| is_on_cycle(state) && sets_met[number(state)] == fairness.len();
    let mut states = shortest_path(graph, initial, &|_| true, &is_entry)?;
    let (start, entry) = (states.len() - 1, states[states.len() - 1]);
    let go_on = |states: &mut Vec<StateId>, is_goal: &dyn Fn(StateId) -> bool| {
        let next = graph.successors(*states.last()?);
        states.extend(shortest_path(
            graph,
            next,
            &|state| number(state) == number(entry),
            is_goal,
        )?);
        Some(())
    };
    for set in fairness {
        if !states[start..].iter().any(|&state| set[state as usize]) {
            go_on(&mut states, &|state| set[state as usize])?;
        }
    }
    go_on(&mut states, &|state| state == entry)?;
    states.pop();
    Some(Path::lasso(states, start))
}

fn shortest_path(
    graph: &Graph,
    sources: &[StateId],
    is_allowed: &dyn Fn(StateId) -> bool,
    is_goal: &dyn Fn(StateId) -> bool,
) -> Option<Vec<StateId>> {
    // Each entry has the place in the queue that it was reached from.
    let mut queue = Vec::from_iter(sources.iter().map(|&state| (state, None)));
    let mut seen = vec![false; graph.state_count()];
    for place in 0.. {
        let &(state, _) = queue.get(place)?;
        if !is_allowed(state) || std::mem::replace(&mut seen[state as usize], true) {
            continue;
        }
        if is_goal(state) {
            let places = std::iter::successors(Some(place), |&place: &usize| queue[place].1);
            let mut path = Vec::from_iter(places.map(|place| queue[place].0));
            path.reverse();
            return Some(path);
        }
        let unseen = graph.successors(state).iter().filter(|&&to| !seen[to as usize]);
        queue.extend(unseen.map(|&to| (to, Some(place))));
    }
    None
}
