//! A model as an observer sees it who has no clock, and who tells only some classes of states apart.
//!
//! A step within a class is *silent*. The collapsed model has a step for each way through silent steps
//! to another class. Where a fair path can stay silent for ever, it has a step to a *sink*, which it
//! never leaves: a self-loop would bring the stuttering back, and with neither the trace would be lost.

use super::{Kripke, StateId};
use crate::base::{Budget, Budgeted, Graph, Interner, Order, SliceInterner, components};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Collapse {
    /// For each state of the model.
    pub classes: Vec<u32>,
    pub kripke: Arc<Kripke>,
    /// For each of its states, the model's state at which that run of silent steps begins.
    pub originals: Vec<StateId>,
    pub is_sink: Vec<bool>,
}

/// Fairness sets, as bits.
type Sets = u64;

/// Where silent steps can lead: a state of another class, or `None` for the sink. With it go the
/// fairness sets that some way there visits. A path that takes this step again and again can go each
/// of those ways in turn.
type Exit = (Option<StateId>, Sets);

const STEP: &str = "collapsing the silent steps";

impl Collapse {
    pub const MOST_FAIRNESS_SETS: usize = Sets::BITS as usize;

    pub fn new(model: &Kripke, classes: Vec<u32>, budget: &Budget) -> Budgeted<Self> {
        let (lists, list_of) = exits(model, &classes, budget)?;
        let mut representatives = vec![0; model.state_count()];
        model
            .graph
            .states()
            .for_each(|state| representatives[classes[state as usize] as usize] = state);
        // A state of the model, the sets visited on the way to it, and whether it stands for a sink.
        let mut states = Interner::<StateId, _>::starting_with(
            model.initial.iter().map(|&state| (state, 0, false)),
        );
        let (initial, mut graph) = (Vec::from_iter(0..states.count() as StateId), Graph::default());
        while let Some(&(state, _, is_sink)) = states.values().get(graph.state_count()) {
            let sink = (representatives[classes[state as usize] as usize], Sets::MAX, true);
            let exits = if is_sink { &[(None, 0)] } else { &lists[list_of[state as usize]] };
            graph.push_state(
                exits
                    .iter()
                    .map(|&(to, sets)| states.intern(to.map_or(sink, |to| (to, sets, false)))),
            );
            budget.charge(exits.len());
            budget.tick(STEP, states.count(), states.bytes() + graph.bytes() + lists.bytes())?;
        }
        let states = states.values();
        let originals = Vec::from_iter(states.iter().map(|state| state.0));
        let members = |set| Vec::from_iter(states.iter().map(|state| state.1 >> set & 1 == 1));
        let fairness = (0..model.fairness.len()).map(members);
        let kripke =
            Kripke { fairness: fairness.collect(), ..model.relabelled(graph, initial, &originals) };
        Ok(Self {
            classes,
            kripke: kripke.into(),
            originals,
            is_sink: states.iter().map(|state| state.2).collect(),
        })
    }
}

/// Lists of exits, and for each state the number of its list. The states of a silent cycle share one.
fn exits(
    model: &Kripke,
    classes: &[u32],
    budget: &Budget,
) -> Budgeted<(SliceInterner<u32, Exit>, Vec<u32>)> {
    let class = |state: StateId| classes[state as usize];
    let silent =
        |from| model.successors(from).iter().copied().filter(move |&to| class(to) == class(from));
    let numbers = components(model.state_count(), silent);
    let number = |&state: &StateId| numbers[state as usize];
    let mut states = Vec::from_iter(model.graph.states());
    states.order_by_key(number);
    let (mut lists, mut list_of) = (SliceInterner::<u32, Exit>::default(), vec![0; states.len()]);
    // No edge leads to a higher number, so the exits beyond a component are known before its own.
    for members in states.chunk_by(|a, b| number(a) == number(b)) {
        let is_met = |set: &Vec<bool>| members.iter().any(|&state| set[state as usize]);
        let met = (0..)
            .zip(&model.fairness)
            .fold(0, |met, (bit, set)| met | Sets::from(is_met(set)) << bit);
        let (is_fair, mut found) = (model.fairness.iter().all(is_met), Vec::new());
        for to in members.iter().flat_map(|&state| model.successors(state)) {
            if class(*to) != class(members[0]) {
                found.push((Some(*to), 0));
            } else if number(to) != number(&members[0]) {
                found.extend_from_slice(&lists[list_of[*to as usize]]);
            } else if is_fair {
                found.push((None, 0));
            }
        }
        budget.charge(found.len());
        budget.tick(STEP, lists.count(), lists.bytes())?;
        found.order_by_key(|exit| exit.0);
        let merged = |ways: &[Exit]| (ways[0].0, ways.iter().fold(met, |sets, way| sets | way.1));
        let list = lists.intern(&Vec::from_iter(found.chunk_by(|a, b| a.0 == b.0).map(merged)));
        members.iter().for_each(|&state| list_of[state as usize] = list);
    }
    Ok((lists, list_of))
}
