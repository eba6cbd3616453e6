//! The parts that several kinds of witness have in common.

use crate::{
    evidence::Witness,
    model::kripke::{Path, StateId},
};
use rustc_hash::FxHashSet;

/// The paths that a witness gives the outer block.
pub fn outer_paths(witness: &Witness) -> &[Path] {
    match witness {
        Witness::Simulation(_) => &[],
        Witness::Plan(plan) => &plan.lassos,
        Witness::Counterexample(paths) | Witness::Lassos(paths) => paths,
        Witness::Refutation(refutation) => &refutation.best_attempt,
    }
}

/// A simulation's distinct tuples, each with a state for every quantifier, and its number of ∃ states.
pub fn relation(witness: &Witness) -> Option<(Vec<Vec<StateId>>, usize)> {
    let (mut tuples, states_used): (Vec<Vec<StateId>>, usize) = match witness {
        Witness::Simulation(simulation) => {
            let outer = |position: u32| &simulation.arena.positions[position as usize].states;
            let tuples = simulation
                .pairs
                .iter()
                .map(|pair| [&outer(pair.position)[..], &pair.states].concat());
            (tuples.collect(), simulation.states_used())
        }
        Witness::Plan(plan) => {
            let outer = |step: usize| {
                plan.lassos.iter().map(|lasso| lasso.states[step]).collect::<Vec<_>>()
            };
            let tuples = plan.related.iter().enumerate().flat_map(|(step, related)| {
                related.iter().map(move |inner| [&outer(step)[..], inner].concat())
            });
            (tuples.collect(), (0..plan.related.len()).map(outer).collect::<FxHashSet<_>>().len())
        }
        _ => return None,
    };
    tuples.sort_unstable();
    tuples.dedup();
    Some((tuples, states_used))
}
