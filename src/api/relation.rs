//! The relation of a SIM_AE or a SIM_EA witness, as the reports give it.

use crate::base::set_of;
use crate::evidence::{Evidence, Tuple};

/// Its distinct tuples, each with a state for every quantifier, and its number of ∃ states.
pub fn relation(evidence: &Evidence) -> Option<(Vec<Tuple>, usize)> {
    match evidence {
        Evidence::Simulation(simulation) => {
            let outer = |vertex| &simulation.outer.vertices[vertex].states[..];
            let tuples =
                simulation.pairs.iter().map(|pair| [outer(pair.vertex), &pair.states].concat());
            Some((set_of(tuples), simulation.states_used()))
        }
        Evidence::Plan(plan) => {
            let outer =
                |step: usize| Tuple::from_iter(plan.lassos.iter().map(|lasso| lasso.states[step]));
            let tuples = plan.related.iter().enumerate().flat_map(|(step, related)| {
                related.iter().map(move |inner| [&outer(step)[..], inner].concat())
            });
            Some((set_of(tuples), set_of((0..plan.related.len()).map(outer)).len()))
        }
        _ => None,
    }
}
