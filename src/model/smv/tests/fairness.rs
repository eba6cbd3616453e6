//! `COMPASSION` against its definition.

use super::try_load;
use crate::base::{Graph, joined, set_of};
use crate::model::kripke::{Kripke, Value};
use fastrand::Rng;

const STATES: u32 = 5;

/// Sets of states, as bits.
type States = u32;

fn members(set: States) -> Vec<u32> {
    (0..STATES).filter(|state| set >> state & 1 == 1).collect()
}

fn among(set: States) -> String {
    format!("x in {{{}}}", joined(members(set).into_iter().chain([STATES]), ", "))
}

/// Whether some fair path of the model comes back again and again to exactly the values in `set`.
fn has_fair_path_through(model: &Kripke, set: States) -> bool {
    let has_value =
        |state, value: u32| *model.variables[0].value(state) == Value::Int(value.into());
    let is_inside = |&state: &u32| members(set).into_iter().any(|value| has_value(state, value));
    let edges = model.graph.states().filter(is_inside).flat_map(|from| {
        model.successors(from).iter().copied().filter(is_inside).map(move |to| (from, to))
    });
    let visits = members(set)
        .into_iter()
        .map(|value| model.graph.states().map(|it| has_value(it, value)).collect());
    let fairness = Vec::from_iter(model.fairness.iter().cloned().chain(visits));
    Graph::from_edges(model.state_count(), edges).live_states(&fairness).contains(&true)
}

/// Fairness depends only on the states that a path comes back to, so each such set is tried.
#[test]
fn the_traces_are_exactly_the_compassionate_paths() {
    let mut copied = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut some = || rng.u32(..1 << STATES) & rng.u32(..1 << STATES);
        let successors: Vec<States> = (0..STATES).map(|_| some() | some()).collect();
        let pairs: Vec<[States; 2]> = (0..1 + seed % 3).map(|_| [some(), some()]).collect();
        let justice = if seed % 4 == 0 { some() | some() } else { States::MAX };
        let steps = (0..)
            .zip(&successors)
            .map(|(from, &to)| format!("TRANS x = {from} -> next({})", among(to)));
        let compassion =
            pairs.iter().map(|&[p, q]| format!("COMPASSION ({}, {})", among(p), among(q)));
        let text = format!(
            "VAR x : 0..4; INIT x = 0 JUSTICE {} {}",
            among(justice),
            joined(steps.chain(compassion), " ")
        );
        let model = try_load(&text).1.ok();

        let edges_within = |set: States| {
            let edges = |from: u32| {
                members(successors[from as usize] & set).into_iter().map(move |to| (from, to))
            };
            Graph::from_edges(STATES as usize, members(set).into_iter().flat_map(edges))
        };
        let reachable = edges_within(States::MAX).reachable_from(&[0]);
        for set in 1..1 << STATES {
            let inner = edges_within(set);
            let is_cycle = members(set).into_iter().all(|from| {
                let later = inner.reachable_from(inner.successors(from));
                reachable[from as usize] && members(set).into_iter().all(|to| later[to as usize])
            });
            let is_fair =
                set & justice != 0 && pairs.iter().all(|[p, q]| set & p == 0 || set & q != 0);
            let is_found = model.as_ref().is_some_and(|model| has_fair_path_through(model, set));
            assert_eq!(is_found, is_cycle && is_fair, "{text}: {:?}", members(set));
        }
        let Some(model) = model else { continue };
        let value = |state| model.variables[0].value(state).to_string().parse::<u32>().unwrap();
        for from in model.graph.states() {
            assert!(
                model
                    .successors(from)
                    .iter()
                    .all(|&to| successors[value(from) as usize] >> value(to) & 1 == 1)
            );
        }
        copied += usize::from(set_of(model.graph.states().map(value)).len() < model.state_count());
    }
    assert!(copied > 40, "only {copied} models needed copies");
}
