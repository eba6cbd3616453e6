//! How many states a model reaches, counted on decision diagrams.

use super::fixed_points::{Encoded, closure};
use super::turns::finish;
use crate::base::{Budget, Budgeted};
use crate::circuit::bdd::{Diagram, Space};
use crate::circuit::{Gates, Machine, Signal};
use crate::model::Model;
use crate::model::circuit::{Circuit, SymbolNumbers};
use std::cell::Cell;

pub struct StateCount {
    /// An input counts as a part of the state.
    pub states: f64,
    /// Otherwise there may be more.
    pub is_complete: bool,
}

/// It stops past `enough` states, or when the budget runs out.
pub fn count_states(model: &Model, enough: f64, budget: &Budget) -> StateCount {
    let (mut gates, states) = (Gates::default(), Cell::new(0.0));
    let circuit = Circuit::new(model, &mut gates, &mut SymbolNumbers::default(), budget);
    let is_complete =
        circuit.is_ok_and(|it| finish(count(&it, &gates, enough, &states, budget)) == Ok(true));
    StateCount { states: states.get(), is_complete }
}

async fn count(
    circuit: &Circuit,
    gates: &Gates,
    enough: f64,
    states: &Cell<f64>,
    budget: &Budget,
) -> Budgeted<bool> {
    let machine = Machine { fairness: Vec::new(), ..circuit.machine() };
    let space = Space::new(gates, &machine, budget)?;
    let registers = &circuit.registers[..circuit.state_registers];
    let counted = space.variables_of(registers.iter().flat_map(|it| it.bits.iter().copied()));
    let mut hidden = counted.clone();
    hidden.toggle_range(..);
    let inputs: Vec<Signal> =
        registers.iter().filter(|it| it.next.is_none()).map(|it| it.step).collect();
    let inputs = space.diagram(gates, &inputs, budget)?;
    let is_enough = |reached: &Diagram, budget: &Budget| {
        states.set(reached.and_exists(&inputs, &hidden, budget)?.count(&counted));
        Ok(states.get() > enough)
    };
    if is_enough(&space.diagram(gates, &machine.start, budget)?, budget)? {
        return Ok(false);
    }
    let encoded = Encoded::new(space.into(), gates, &machine, &[], budget).await?;
    let step = |states: &Diagram, it: &Budget| encoded.image(states, it);
    Ok(closure(&encoded.start, &step, &|_, all, it| is_enough(all, it), budget).await?.is_some())
}
