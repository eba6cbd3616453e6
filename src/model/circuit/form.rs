//! The circuit of a model: a register for each part of its state, and conditions over them.

use crate::base::{Budget, Diagnostic, Interner};
use crate::circuit::{Coding, Gates, Latch, Machine, Moment, Partial, Signal};
use crate::model::kripke::Value;
use crate::model::{Model, program, smv, text::Source};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Numbers the symbols of all the models in a question alike, and above every integer.
#[derive(Default)]
pub struct SymbolNumbers(Interner<u32, Arc<str>>);

impl SymbolNumbers {
    pub fn of(&mut self, value: &Value) -> i128 {
        match value {
            Value::Bool(truth) => (*truth).into(),
            Value::Int(number) => (*number).into(),
            Value::Symbol(symbol) => (1 << 64) + i128::from(self.0.intern(symbol.clone())),
        }
    }
}

/// Its conditions can always be met by its own bits and choices, whatever the other registers do.
/// So a register that nothing reads can be left out.
#[derive(Clone)]
pub struct Register {
    pub name: Arc<str>,
    pub coding: Coding,
    pub bits: Vec<Signal>,
    /// `None` for a free input, which takes a fresh value in every state.
    pub next: Option<Vec<Signal>>,
    /// Leaves that settle what a step leaves open.
    pub choices: Vec<Signal>,
    pub start: Signal,
    pub has_one_start: bool,
    pub step: Signal,
}

impl Register {
    /// A free input that takes every value.
    pub fn new(name: &Arc<str>, coding: Coding, gates: &mut Gates) -> Self {
        let bits = gates.word(name, coding.width());
        let step = coding.is_code(&bits, gates);
        let (name, start, choices) = (name.clone(), Signal::TRUE, Vec::new());
        Self { name, coding, bits, next: None, choices, start, has_one_start: false, step }
    }

    pub fn is_frozen(&self) -> bool {
        self.next.as_ref() == Some(&self.bits)
    }
}

#[derive(Default)]
pub struct Circuit {
    pub registers: Vec<Register>,
    /// Their codes make a state for [`super::Semantics`]. The later ones only keep track of compassion.
    pub state_registers: usize,
    /// Further conditions on the first state, and on each step. They may leave no way to go on.
    pub start: Vec<Signal>,
    pub step: Vec<Signal>,
    pub fairness: Vec<Signal>,
    /// Whether every finite path is sure to begin a trace.
    pub always_goes_on: bool,
    /// Where one holds, the model is in error, and the circuit goes on with nonsense.
    pub start_faults: Vec<Signal>,
    pub step_faults: Vec<Signal>,
    /// One for each of [`Model::variables`].
    pub readings: Vec<Partial>,
}

impl Circuit {
    pub fn new(
        model: &Model,
        gates: &mut Gates,
        symbols: &mut SymbolNumbers,
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        match model.source() {
            Source::Listed(kripke) => Self::of_listed(kripke, gates, symbols, budget),
            Source::Smv(system, paths) => smv::circuit(system, paths, gates, symbols, budget),
            Source::Program(program, paths) => {
                program::circuit(program, paths, gates, symbols, budget)
            }
        }
        .map_err(|why| Diagnostic::exhausted(model.span(), why))
    }

    /// With every register.
    pub fn machine(&self) -> Machine {
        machine_of(std::slice::from_ref(self), &|_| true)
    }

    pub fn state_at(&self, moment: &Moment) -> Vec<u64> {
        let code = |it: &Register| moment.code(&it.bits).min(it.coding.last_code());
        self.registers[..self.state_registers].iter().map(code).collect()
    }

    /// The bits of a state, each negated if it is false.
    pub fn literals_of(&self, state: &[u64]) -> Vec<Signal> {
        let literals = self.registers.iter().zip(state).flat_map(|(register, &code)| {
            register
                .bits
                .iter()
                .enumerate()
                .map(move |(at, bit)| bit.negated_if(code >> at & 1 == 0))
        });
        literals.collect()
    }
}

/// The circuits side by side, with just the registers that are kept.
pub fn machine_of(circuits: &[Circuit], is_kept: &dyn Fn(&Register) -> bool) -> Machine {
    let mut machine = Machine::default();
    for circuit in circuits {
        for register in circuit.registers.iter().filter(|it| is_kept(it)) {
            match &register.next {
                Some(next) => machine.latches.extend(
                    register.bits.iter().zip(next).map(|(&now, &next)| Latch { now, next }),
                ),
                None => machine.inputs.extend(&register.bits),
            }
            machine.inputs.extend(&register.choices);
            machine.start.push(register.start);
            machine.step.push(register.step);
        }
        machine.start.extend(&circuit.start);
        machine.step.extend(&circuit.step);
        machine.fairness.extend(&circuit.fairness);
    }
    machine
}

/// The test for the registers that these signals depend on, now or later, or that decide which paths
/// are traces: their cone of influence.
pub fn sliced(
    circuits: &[Circuit],
    read: &[Signal],
    gates: &Gates,
) -> impl Fn(&Register) -> bool + use<> {
    let leaves = |it: &Register| [&it.bits[..], &it.choices].concat();
    let registers = circuits.iter().flat_map(|circuit| &circuit.registers);
    let mut owners = FxHashMap::from_iter(
        registers.flat_map(|it| leaves(it).into_iter().map(move |leaf| (leaf, it))),
    );
    let conditions =
        circuits.iter().flat_map(|it| it.start.iter().chain(&it.step).chain(&it.fairness));
    let (mut pending, mut seen) =
        (Vec::from_iter(conditions.chain(read).copied()), FxHashSet::default());
    while !pending.is_empty() {
        for signal in gates.cone_while(&std::mem::take(&mut pending), |it| seen.insert(it)) {
            if let Some(owner) = owners.remove(&signal) {
                leaves(owner).iter().for_each(|leaf| _ = owners.remove(leaf));
                pending.extend(owner.next.iter().flatten().chain([&owner.start, &owner.step]));
            }
        }
    }
    let left_out = FxHashSet::from_iter(owners.into_keys());
    move |register| leaves(register).first().is_some_and(|leaf| !left_out.contains(leaf))
}
