//! A Kripke structure as a circuit, so that it can stand beside a model that is too large to list.
//! Its one register holds the number of the state.

use super::{Circuit, Register, SymbolNumbers};
use crate::base::{Budget, Budgeted};
use crate::circuit::{Coding, Gates, Number, Signal};
use crate::model::kripke::{Kripke, StateId};

impl Circuit {
    pub(super) fn of_listed(
        kripke: &Kripke,
        gates: &mut Gates,
        symbols: &mut SymbolNumbers,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let name = format!("state among {}", kripke.state_count()).into();
        let state = Register::new(&name, Coding::below(kripke.state_count()), gates);
        let (bits, choices) = (&state.bits, gates.word(&name, state.bits.len()));
        let is_among = |bits: &[Signal], states: &[StateId], gates: &mut Gates| {
            budget.charge(states.len() * bits.len());
            budget.tick("turning a drawing into a circuit", gates.count(), gates.bytes())?;
            let options = Vec::from_iter(states.iter().map(|&it| gates.spell(bits, it.into())));
            Ok(gates.any(&options))
        };
        let steps =
            kripke.graph.states().map(|from| is_among(&choices, kripke.successors(from), gates));
        let steps = steps.collect::<Budgeted<_>>()?;
        let (start, step) = (is_among(bits, &kripke.initial, gates)?, gates.look_up(bits, steps));
        let fairness =
            kripke.fairness.iter().map(|set| set.iter().map(|&it| Signal::constant(it)).collect());
        let fairness = fairness.map(|set| gates.look_up(bits, set)).collect();
        let mut readings = Vec::new();
        for variable in &kripke.variables {
            budget.spend(kripke.state_count())?;
            let values =
                Vec::from_iter(kripke.graph.states().map(|it| symbols.of(variable.value(it))));
            readings.push(Number::listed(bits, &values, gates).into());
        }
        let (next, has_one_start) = (Some(choices.clone()), kripke.initial.len() == 1);
        let registers = vec![Register { next, choices, start, has_one_start, step, ..state }];
        Ok(Self {
            registers,
            state_registers: 1,
            fairness,
            always_goes_on: true,
            readings,
            ..Self::default()
        })
    }
}
