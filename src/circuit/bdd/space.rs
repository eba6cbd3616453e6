//! The variables of one machine's diagrams.
//!
//! A latch has one variable for its value now, and just below that one for its next value. A latch
//! that never changes has only the first. An input that is simply the next value of a latch of its
//! own machine shares that latch's second variable. Across two machines that would hand one's choice to the other.

use super::{Diagram, Variables, order::ordered_leaves};
use crate::base::{Budget, Budgeted, Exhausted, Resource};
use crate::circuit::{Gate, Gates, Latch, Machine, Moment, Signal};
use biodivine_lib_bdd::op_function;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Space {
    pub none: Diagram,
    pub all: Diagram,
    variables: FxHashMap<Signal, usize>,
    /// For each variable, the leaf that it is the present value of.
    leaves: Vec<Option<Signal>>,
    /// Each latch's variable becomes its other one. The rest stay.
    swapped: Vec<usize>,
}

impl Space {
    pub fn new(gates: &Gates, machine: &Machine, budget: &Budget) -> Budgeted<Self> {
        Self::shared_by(&[machine], gates, machine, budget)
    }

    /// For machines that move in turn. `whole` is all of them side by side.
    pub fn shared_by(
        machines: &[&Machine],
        gates: &Gates,
        whole: &Machine,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let mut changing = FxHashMap::default();
        for machine in machines {
            let mut unclaimed = FxHashSet::from_iter(machine.inputs.iter().copied());
            for &Latch { now, next } in machine.latches.iter().filter(|it| it.now != it.next) {
                changing.insert(now, unclaimed.take(&next));
            }
        }
        let claimed = FxHashSet::from_iter(changing.values().flatten().copied());
        let (mut variables, mut leaves, mut swapped) =
            (FxHashMap::default(), Vec::new(), Vec::new());
        for leaf in
            ordered_leaves(gates, whole, budget)?.into_iter().filter(|it| !claimed.contains(it))
        {
            let now = leaves.len();
            variables.insert(leaf, now);
            leaves.push(Some(leaf));
            if let Some(&input) = changing.get(&leaf) {
                variables.extend(input.map(|input| (input, now + 1)));
                leaves.push(None);
                swapped.push(now + 1);
            }
            swapped.push(now);
        }
        let too_many =
            || Exhausted::new(Resource::Memory, "numbering the bits of the states", leaves.len());
        let count = u16::try_from(leaves.len())
            .ok()
            .filter(|&it| it < u16::MAX - 1)
            .ok_or_else(too_many)?;
        let none = Diagram::empty(count, budget);
        Ok(Self { all: none.not(), none, variables, leaves, swapped })
    }

    pub fn variables_of(&self, leaves: impl IntoIterator<Item = Signal>) -> Variables {
        let mut set = Variables::with_capacity(self.leaves.len());
        set.extend(leaves.into_iter().map(|leaf| self.variables[&leaf]));
        set
    }

    /// The variable of its next value, unless it never changes.
    pub(super) fn next_variable(&self, latch: Latch) -> Option<usize> {
        (latch.now != latch.next).then(|| self.swapped[self.variables[&latch.now]])
    }

    /// From present values to next ones, or back. The set must not read both of one latch.
    pub fn swap(&self, set: &Diagram, budget: &Budget) -> Diagram {
        set.renamed(&self.swapped, budget)
    }

    pub fn diagrams(
        &self,
        gates: &Gates,
        roots: &[Signal],
        budget: &Budget,
    ) -> Budgeted<Vec<Diagram>> {
        let cone = gates.cone(roots);
        let place = |signal: Signal| cone.partition_point(|&it| it < signal.plain());
        // A gate's diagram is dropped after its last reader.
        let mut last_reader = vec![0; cone.len()];
        for (reader, &signal) in cone.iter().enumerate() {
            if let Gate::And(left, right) | Gate::Xor(left, right) = gates.gate(signal) {
                (last_reader[place(left)], last_reader[place(right)]) = (reader, reader);
            }
        }
        roots.iter().for_each(|&root| last_reader[place(root)] = usize::MAX);
        let mut built = Vec::<Diagram>::new();
        for (reader, &signal) in cone.iter().enumerate() {
            built.push(match gates.gate(signal) {
                Gate::False => self.none.clone(),
                Gate::Leaf(..) => self.none.cube(vec![(self.variables[&signal], true)]),
                Gate::Xor(left, right) => built[place(left)].combine(
                    &built[place(right)],
                    op_function::xor,
                    [false; 2],
                    budget,
                )?,
                Gate::And(left, right) => {
                    let negated = [left, right].map(Signal::is_negated);
                    built[place(left)].combine(
                        &built[place(right)],
                        op_function::and,
                        negated,
                        budget,
                    )?
                }
            });
            if let Gate::And(left, right) | Gate::Xor(left, right) = gates.gate(signal) {
                for operand in
                    [left, right].map(place).into_iter().filter(|&it| last_reader[it] == reader)
                {
                    built[operand] = self.none.clone();
                }
            }
        }
        let diagram = |&root: &Signal| {
            if root.is_negated() { built[place(root)].not() } else { built[place(root)].clone() }
        };
        Ok(roots.iter().map(diagram).collect())
    }

    /// Of the conjunction.
    pub fn diagram(&self, gates: &Gates, parts: &[Signal], budget: &Budget) -> Budgeted<Diagram> {
        let mut parts = self.diagrams(gates, &gates.conjuncts(parts), budget)?;
        parts.sort_by_cached_key(|part| part.support().minimum());
        while parts.len() > 1 {
            let pairs =
                parts.chunks(2).map(|pair| pair[0].and(pair.get(1).unwrap_or(&self.all), budget));
            parts = pairs.collect::<Budgeted<_>>()?;
        }
        Ok(parts.pop().unwrap_or_else(|| self.all.clone()))
    }

    /// The same set as a circuit. It must read no next value.
    pub fn signal(&self, set: &Diagram, gates: &mut Gates) -> Signal {
        let mut signals = vec![Signal::FALSE, Signal::TRUE];
        for decision in set.decisions() {
            let leaf = self.leaves[decision.variable].expect("it reads only present values");
            let [low, high] = decision.branches.map(|node| signals[node]);
            signals.push(gates.choose(leaf, high, low));
        }
        signals[set.size() - 1]
    }

    /// The least of these states, which must not be none.
    pub fn pick(&self, states: &Diagram, machine: &Machine) -> Moment {
        let least = states.least();
        Moment::new(
            machine.latches.iter().map(|it| it.now.negated_if(!least[self.variables[&it.now]])),
        )
    }

    pub fn singleton(&self, state: &Moment) -> Diagram {
        let value = |literal: &Signal| (self.variables[&literal.plain()], !literal.is_negated());
        self.none.cube(state.literals().iter().map(value).collect())
    }
}

/// A signal that holds where some values of the `hidden` leaves make all the `parts` hold.
pub fn eliminate(
    parts: &[Signal],
    hidden: &[Signal],
    gates: &mut Gates,
    budget: &Budget,
) -> Budgeted<Signal> {
    let inputs = gates.leaves(parts);
    let hidden =
        Vec::from_iter(hidden.iter().copied().filter(|it| inputs.binary_search(it).is_ok()));
    if hidden.is_empty() {
        return Ok(gates.all(parts));
    }
    let space =
        Space::new(gates, &Machine { inputs, step: parts.to_vec(), ..Machine::default() }, budget)?;
    let set = space.diagram(gates, parts, budget)?.exists(&space.variables_of(hidden), budget)?;
    Ok(space.signal(&set, gates))
}
