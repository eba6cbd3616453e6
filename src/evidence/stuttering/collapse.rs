//! Checks a collapsed model against the model itself, by a plain walk from each of its states.

use crate::base::{Budget, Graph, Interner, set_of};
use crate::evidence::{Refusal, refusal::require};
use crate::model::kripke::{Collapse, Kripke, StateId};
use rustc_hash::FxHashMap;

/// The states that silent steps reach from one, which has the number 0, and those steps.
struct SilentRegion {
    states: Interner<u32, StateId>,
    steps: Graph,
}

impl SilentRegion {
    fn new(model: &Kripke, classes: &[u32], start: StateId) -> Self {
        let (mut states, mut steps) = (Interner::starting_with([start]), Graph::default());
        while let Some(&state) = states.values().get(steps.state_count()) {
            let silent = model
                .successors(state)
                .iter()
                .filter(|&&to| classes[to as usize] == classes[start as usize]);
            steps.push_state(silent.map(|&to| states.intern(to)));
        }
        Self { states, steps }
    }

    /// Each fairness set, on the region's own numbers.
    fn fairness(&self, model: &Kripke) -> Vec<Vec<bool>> {
        let within = |set: &Vec<bool>| {
            self.states.values().iter().map(|&state| set[state as usize]).collect()
        };
        model.fairness.iter().map(within).collect()
    }

    /// The states of other classes that follow the chosen states of the region.
    fn exits(&self, model: &Kripke, chosen: &[bool]) -> Vec<StateId> {
        let sources = self.states.values().iter().zip(chosen).filter(|(_, is_chosen)| **is_chosen);
        let targets = sources.flat_map(|(&state, _)| model.successors(state));
        set_of(targets.copied().filter(|to| !self.states.contains(to)))
    }
}

pub fn confirm_collapse(
    model: &Kripke,
    collapse: &Collapse,
    budget: &Budget,
) -> Result<(), Refusal> {
    let Collapse { classes, kripke, originals, is_sink } = collapse;
    let original = |state: StateId| originals[state as usize];
    let is_sink = |state: StateId| is_sink[state as usize];
    let has_own_values = kripke.variables.len() == model.variables.len()
        && (kripke.variables.iter().zip(&model.variables)).all(|(copy, own)| {
            kripke.graph.states().all(|state| copy.value(state) == own.value(original(state)))
        });
    require(has_own_values, "a collapsed state has other values than its original")?;
    let starts = kripke.initial.iter().map(|&state| (original(state), is_sink(state)));
    require(
        set_of(starts) == set_of(model.initial.iter().map(|&state| (state, false))),
        "a collapsed model starts elsewhere",
    )?;
    require(
        kripke.fairness.len() == model.fairness.len(),
        "a collapsed model has other fairness sets",
    )?;
    let mut firsts = FxHashMap::default();
    for state in kripke.graph.states() {
        let successors = kripke.successors(state);
        if is_sink(state) {
            require(successors == [state] && kripke.is_fair(&[state]), "a sink is not a fair end")?;
            continue;
        }
        let first = *firsts.entry(original(state)).or_insert(state);
        if first != state {
            require(
                successors == kripke.successors(first),
                "two copies of a collapsed state differ",
            )?;
            continue;
        }
        let region = SilentRegion::new(model, classes, original(state));
        let (fairness, size) = (region.fairness(model), region.states.count());
        budget.charge((size + region.steps.edge_count()) * (1 + fairness.len()));
        budget.tick("checking the collapsed model", firsts.len(), 0)?;
        let (sinks, changes): (Vec<StateId>, Vec<StateId>) =
            successors.iter().partition(|&&to| is_sink(to));
        let is_own_sink =
            |&sink: &StateId| classes[original(sink) as usize] == classes[original(state) as usize];
        let falls_silent = region.steps.live_states(&fairness)[0];
        require(
            sinks.iter().all(is_own_sink) && sinks.is_empty() != falls_silent,
            "a collapsed model is wrong about falling silent",
        )?;
        let leads_to = |chosen: &dyn Fn(StateId) -> bool| {
            set_of(changes.iter().copied().filter(|&to| chosen(to)).map(original))
        };
        require(
            leads_to(&|_| true) == region.exits(model, &vec![true; size]),
            "a collapsed model has other steps",
        )?;
        for (within, collapsed) in fairness.iter().zip(&kripke.fairness) {
            let members = Vec::from_iter(region.steps.states().filter(|&it| within[it as usize]));
            let exits = region.exits(model, &region.steps.reachable_from(&members));
            require(
                leads_to(&|to| collapsed[to as usize]) == exits,
                "a collapsed model has other fairness",
            )?;
        }
    }
    Ok(())
}
