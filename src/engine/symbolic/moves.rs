//! Some of the moves of a model that is not listed, found by SAT one at a time.

use super::body::value_of;
use crate::base::{Budget, Diagnostic};
use crate::circuit::{Gates, Signal, Solver};
use crate::logic::Expr;
use crate::model::Model;
use crate::model::circuit::{Circuit, SymbolNumbers};
use rustc_hash::FxHashMap;

pub struct MoveFinder<'a> {
    model: &'a Model,
    circuit: Circuit,
    gates: Gates,
    symbols: SymbolNumbers,
    /// Knows that the circuit's leaves are a state which has a step.
    solver: Solver,
    /// The same leaves, one step earlier.
    earlier: FxHashMap<Signal, Signal>,
    /// That the state is initial, and that it follows the earlier one.
    is_first: Signal,
    follows: Signal,
    budget: &'a Budget,
}

impl<'a> MoveFinder<'a> {
    /// With a seed, it finds moves at random.
    pub fn new(
        model: &'a Model,
        seed: Option<u32>,
        budget: &'a Budget,
    ) -> Result<Self, Diagnostic> {
        const STEP: &str = "finding the model's moves";
        let (mut gates, mut symbols) = Default::default();
        let circuit = Circuit::new(model, &mut gates, &mut symbols, budget)?;
        let machine = circuit.machine();
        let earlier =
            FxHashMap::from_iter(machine.leaves().into_iter().map(|leaf| (leaf, gates.twin(leaf))));
        let before = machine.reading(&earlier, &mut gates);
        let follows =
            [gates.all(&before.step), gates.are_equal(&before.next_state(), &machine.state())];
        let (is_first, follows) = (gates.all(&machine.start), gates.all(&follows));
        let mut solver =
            seed.map_or_else(|| Solver::new(STEP, budget), |it| Solver::seeded(it, STEP, budget));
        solver.learn(&gates, &machine.leaves());
        solver.require(&gates, &machine.step);
        Ok(Self { model, circuit, gates, symbols, solver, earlier, is_first, follows, budget })
    }

    /// At most `most` states that can follow, or else come first, and meet all the conditions. They are sorted.
    pub fn moves(
        &mut self,
        from: Option<&[u64]>,
        conditions: &[Expr],
        most: usize,
    ) -> Result<Vec<Vec<u64>>, Diagnostic> {
        let Self { circuit, gates, symbols, solver, earlier, .. } = self;
        // The states that are found are ruled out for this question alone.
        let is_asked = gates.flag();
        let mut assumed = vec![is_asked, if from.is_some() { self.follows } else { self.is_first }];
        let source = circuit.literals_of(from.unwrap_or_default()).into_iter();
        assumed.extend(source.map(|it| earlier[&it.plain()].negated_if(it.is_negated())));
        for condition in conditions {
            assumed.push(
                value_of(
                    condition,
                    &|slot| circuit.readings[slot.variable].clone(),
                    symbols,
                    gates,
                )
                .truth(),
            );
        }
        let (leaves, mut states) = (circuit.machine().leaves(), Vec::new());
        let ran_out = |why| Diagnostic::exhausted(self.model.span(), why);
        while states.len() < most && solver.solve(gates, &assumed, self.budget).map_err(ran_out)? {
            let state = circuit.state_at(&solver.moment(leaves.iter().map(|&leaf| (leaf, leaf))));
            solver.forbid(&[circuit.literals_of(&state), vec![is_asked]].concat());
            states.push(state);
        }
        solver.require(gates, &[!is_asked]);
        states.sort_unstable();
        Ok(states)
    }

    /// Whether these could be the codes of a state.
    pub fn is_state(&self, codes: &[u64]) -> bool {
        codes.len() == self.circuit.state_registers
            && codes
                .iter()
                .zip(&self.circuit.registers)
                .all(|(&code, it)| code <= it.coding.last_code())
    }
}
