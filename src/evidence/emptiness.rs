//! Checks with a SAT solver that a machine accepts no run. It takes sets of states as circuits, and
//! knows nothing of the decision diagrams that found them.
//!
//! Every run stays in the invariant. An infinite one that is accepted ends up in `candidates`. Each
//! layer then shows that it ends up in a smaller set too, until no state is left.

use super::refusal::{Refusal, require};
use crate::base::Budget;
use crate::circuit::{Gates, Machine, Signal, Solver};
use rustc_hash::FxHashMap;

pub struct EmptinessProof {
    pub invariant: Signal,
    pub candidates: Signal,
    pub layers: Vec<Layer>,
}

/// Within the set before, a run that leaves `kept` never returns to it, and never again meets `condition`.
pub struct Layer {
    /// An index into [`Machine::recurring`].
    pub condition: usize,
    pub kept: Signal,
}

impl EmptinessProof {
    pub fn check(
        &self,
        gates: &mut Gates,
        machine: &Machine,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let mut solver = Solver::new("checking an invariant", budget);
        let after_step = FxHashMap::from_iter(machine.latches.iter().map(|it| (it.now, it.next)));
        let next = |set: Signal, gates: &mut Gates| gates.substitute(&[set], &after_step)[0];
        let mut never = |parts: &[Signal], gates: &Gates, flaw| {
            require(!solver.solve(gates, parts, budget)?, flaw)
        };
        let (start, step, invariant) =
            (gates.all(&machine.start), gates.all(&machine.step), self.invariant);
        never(&[start, !invariant], gates, "a run starts outside the invariant")?;
        never(
            &[step, invariant, machine.goal],
            gates,
            "the invariant has a run that breaks the formula",
        )?;
        never(&[step, invariant, !next(invariant, gates)], gates, "a step leaves the invariant")?;
        never(
            &[invariant, machine.lasting, !self.candidates],
            gates,
            "a run can end up outside its sets",
        )?;
        let (conditions, mut set) = (machine.recurring(), self.candidates);
        let mut set_next = next(set, gates);
        for &Layer { condition, kept } in &self.layers {
            let kept_next = next(kept, gates);
            let recovers = gates.or(conditions[condition], kept_next);
            never(
                &[step, set, !kept, set_next, recovers],
                gates,
                "a fair run can go through states that it drops",
            )?;
            (set, set_next) = (kept, kept_next);
        }
        never(&[invariant, set], gates, "states are left on which a run may be fair")
    }
}
