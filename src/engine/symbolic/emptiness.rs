//! Why a machine accepts no run, as each search has it, and how that is handed to the checker.

use crate::base::{Budget, Budgeted};
use crate::circuit::bdd::{Diagram, Space};
use crate::circuit::{Gates, Machine, Signal};
use crate::engine::Decider;
use crate::evidence::{EmptinessProof, Layer, Refusal};
use std::rc::Rc;

/// No SAT solver would get through a larger proof in its time.
pub const MOST_PROOF_NODES: usize = 300_000;

pub enum Emptiness {
    Diagrams(DiagramProof),
    /// No reachable state meets all the literals of a cube. So the goal is never met, nor is the first
    /// recurring condition in a lasting state.
    Cubes(Vec<Vec<Signal>>),
}

/// An [`EmptinessProof`] as diagrams.
pub struct DiagramProof {
    pub space: Rc<Space>,
    pub invariant: Diagram,
    pub candidates: Diagram,
    /// `None` if they were too large to keep.
    pub layers: Option<Vec<(usize, Diagram)>>,
}

impl Emptiness {
    pub fn decider(&self) -> Decider {
        if matches!(self, Self::Diagrams(_)) {
            Decider::DecisionDiagrams
        } else {
            Decider::Induction
        }
    }

    /// False if the proof is too large for the budget.
    pub fn is_confirmed(
        &self,
        gates: &Gates,
        machine: &Machine,
        budget: &Budget,
    ) -> Result<bool, Refusal> {
        let gates = &mut gates.clone();
        let Ok(Some(proof)) = self.as_circuits(gates, machine, budget) else { return Ok(false) };
        match proof.check(gates, machine, budget) {
            Err(Refusal::Exhausted(_)) => Ok(false),
            outcome => outcome.map(|()| true),
        }
    }

    fn as_circuits(
        &self,
        gates: &mut Gates,
        machine: &Machine,
        budget: &Budget,
    ) -> Budgeted<Option<EmptinessProof>> {
        Ok(Some(match self {
            Self::Cubes(cubes) => {
                let cubes = Vec::from_iter(cubes.iter().map(|cube| gates.all(cube)));
                let invariant = !gates.any(&cubes);
                let layers = vec![Layer { condition: 0, kept: Signal::FALSE }];
                EmptinessProof {
                    invariant,
                    candidates: gates.and(invariant, machine.lasting),
                    layers,
                }
            }
            Self::Diagrams(DiagramProof { space, invariant, candidates, layers: Some(layers) })
                if invariant.size() <= MOST_PROOF_NODES =>
            {
                let mut signal = |set: &Diagram| {
                    budget.spend(16 * set.size()).map(|()| space.signal(set, gates))
                };
                let layers = layers.iter().map(|(condition, kept)| {
                    Ok(Layer { condition: *condition, kept: signal(kept)? })
                });
                let layers = layers.collect::<Budgeted<_>>()?;
                EmptinessProof {
                    invariant: signal(invariant)?,
                    candidates: signal(candidates)?,
                    layers,
                }
            }
            Self::Diagrams(_) => return Ok(None),
        }))
    }
}
