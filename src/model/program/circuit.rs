//! A program as a circuit: registers for its variables, for where each thread is, and for the thread
//! that moves next. That last one is a free input, and owns all the choices of a step.

use super::code::{Domain, END, InstructionId, Program};
use super::effects::{Choices, Effect};
use super::readable::Reading;
use crate::base::{Budget, Budgeted, set_of};
use crate::circuit::{Coding, Gates, Number, Signal, bdd::eliminate};
use crate::model::circuit::{Circuit, Register, SymbolNumbers};
use crate::model::{kripke::PROCESS_SELECTOR, smv::Paths};

impl Program {
    /// Where a step of the thread can begin or end. The code of each is its place here.
    pub fn stops_of(&self, thread: usize) -> Vec<InstructionId> {
        let found = self.reached_from(self.threads[thread].entry, &|_| true);
        set_of(found.into_iter().filter(|&it| !self.instructions[it].is_inner).chain([END]))
    }

    /// How many values the thread that moves next has. The last of several stands for none.
    pub fn mover_count(&self) -> usize {
        if self.threads.len() > 1 { self.threads.len() + 1 } else { 1 }
    }
}

pub fn circuit(
    program: &Program,
    paths: Paths,
    gates: &mut Gates,
    symbols: &mut SymbolNumbers,
    budget: &Budget,
) -> Budgeted<Circuit> {
    let stops = Vec::from_iter((0..program.threads.len()).map(|it| program.stops_of(it)));
    let mut mover =
        Register::new(&PROCESS_SELECTOR.into(), Coding::below(program.mover_count()), gates);
    let mut places = Vec::from_iter(program.threads.iter().zip(&stops).map(|(thread, stops)| {
        let (name, entry) = (
            format!("place of {}", thread.name).into(),
            stops.partition_point(|&it| it < thread.entry),
        );
        latch(Register::new(&name, Coding::below(stops.len()), gates), Some(entry as i128), gates)
    }));
    let mut variables = Vec::from_iter(program.variables.iter().map(|variable| {
        let coding = match &variable.domain {
            Domain::Bool => Coding::below(2),
            Domain::Range(low, high) => Coding::Range((*low).into(), (*high).into()),
            Domain::Symbols(members) => {
                Coding::Listed(members.iter().map(|&it| it.into()).collect())
            }
        };
        latch(Register::new(&variable.name, coding, gates), variable.start.map(i128::from), gates)
    }));
    let (mut circuit, mut choices) =
        (Circuit { always_goes_on: true, ..Circuit::default() }, Choices::default());
    // For each thread, whether it can move, and whether it does so under the choices made.
    let (mut able, mut moving) = (Vec::new(), Vec::new());
    for (thread, (place, stops)) in places.iter_mut().zip(&stops).enumerate() {
        let (has_turn, mut can_go, mut goes) =
            (gates.spell(&mover.bits, thread as u64), Vec::new(), Vec::new());
        for (code, &stop) in (0..).zip(stops).filter(|it| *it.1 != END) {
            let effect = Effect::of(program, stop, &variables, &mut choices, gates, budget)?;
            let is_here = gates.spell(&place.bits, code);
            let is_open = gates.or(!effect.is_blocked, effect.fault);
            let is_taken = gates.all(&[has_turn, is_here, is_open]);
            let can_be_open =
                match gates.leaves(&[is_open]).iter().any(|it| choices.leaves.contains(it)) {
                    true => eliminate(
                        &[&choices.conditions[..], &[is_open]].concat(),
                        &choices.leaves,
                        gates,
                        budget,
                    )?,
                    false => is_open,
                };
            can_go.push(gates.and(is_here, can_be_open));
            goes.push(is_taken);
            circuit.step_faults.push(gates.and(is_taken, effect.fault));
            for (variable, bits) in &effect.written {
                variables[*variable]
                    .next
                    .iter_mut()
                    .for_each(|next| gates.choose_each(is_taken, bits, next));
            }
            for &(arrives, target) in &effect.exits {
                let bits = place.coding.bits_of(stops.partition_point(|&it| it < target) as u64);
                let arrives = gates.and(is_taken, arrives);
                place.next.iter_mut().for_each(|next| gates.choose_each(arrives, &bits, next));
            }
        }
        able.push(gates.any(&can_go));
        moving.push(gates.any(&goes));
        let is_served = gates.or(has_turn, !able[thread]);
        circuit
            .fairness
            .extend((paths == Paths::Fair && is_served != Signal::TRUE).then_some(is_served));
    }
    let rests = [gates.spell(&mover.bits, mover.coding.last_code()), !gates.any(&able)];
    moving.push(gates.all(&rests));
    let conditions = [gates.any(&moving), gates.all(&choices.conditions)];
    (mover.step, mover.choices) = (gates.all(&conditions), choices.leaves);
    for (_, reading) in program.readings() {
        let mut table = |bits: &[Signal], numbers: Vec<i64>| {
            let values = numbers.into_iter().map(|it| symbols.of(&program.value_of(reading, it)));
            Number::listed(bits, &Vec::from_iter(values), gates)
        };
        let by_stop = |thread: usize, read: &dyn Fn(InstructionId) -> i64| {
            stops[thread].iter().map(|&it| read(it)).collect()
        };
        let number = match reading {
            Reading::Line { thread } => {
                table(&places[thread].bits, by_stop(thread, &|it| program.line(it) as i64))
            }
            Reading::Label { thread, at } => {
                table(&places[thread].bits, by_stop(thread, &|it| (it == at).into()))
            }
            Reading::Mover => table(&mover.bits, program.known_values(reading)),
            Reading::Variable(at) => match &variables[at] {
                Register { coding: Coding::Listed(_), bits, .. } => {
                    table(bits, program.known_values(reading))
                }
                Register { coding, bits, .. } => coding.decode(bits, gates),
            },
            Reading::Halted => {
                let have_ended = Vec::from_iter(places.iter().map(|it| gates.spell(&it.bits, 0)));
                Number::of_truth(gates.all(&have_ended))
            }
        };
        circuit.readings.push(number.into());
    }
    circuit.registers = variables.into_iter().chain(places).chain([mover]).collect();
    Ok(Circuit { state_registers: circuit.registers.len(), ..circuit })
}

/// One that starts with this value, or else with any, and keeps it until told otherwise.
fn latch(input: Register, first: Option<i128>, gates: &mut Gates) -> Register {
    let start = first.map_or(input.step, |value| input.coding.is_value(&input.bits, value, gates));
    Register {
        next: Some(input.bits.clone()),
        start,
        has_one_start: first.is_some(),
        step: Signal::TRUE,
        ..input
    }
}
