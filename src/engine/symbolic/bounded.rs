//! Bounded model checking (Biere, Cimatti, Clarke and Zhu, 1999): a machine's steps are written out
//! one after another, and SAT is asked for an accepted run of each length.

use super::turns::in_turn;
use crate::base::{Account, Budget, Budgeted};
use crate::circuit::{Gates, Machine, MachineRun, Signal, Solver};
use rustc_hash::FxHashMap;

pub struct Unrolling<'m> {
    machine: &'m Machine,
    pub gates: Gates,
    pub solver: Solver,
    /// For each step: what the machine's leaves stand for, and the machine over those.
    pub steps: Vec<(FxHashMap<Signal, Signal>, Machine)>,
    /// The latches before each step, and after the last.
    pub states: Vec<Vec<Signal>>,
}

impl<'m> Unrolling<'m> {
    pub fn new(gates: &Gates, machine: &'m Machine, solver: Solver) -> Self {
        let mut gates = gates.clone();
        let states = vec![machine.fresh_start(&mut gates)];
        Self { machine, gates, solver, steps: Vec::new(), states }
    }

    pub fn add_step(&mut self, budget: &Budget) -> &Machine {
        let Self { machine, gates, solver, steps, states } = self;
        let (before, leaves) = (gates.count(), machine.fresh_step(&states[steps.len()], gates));
        let step = machine.reading(&leaves, gates);
        if steps.is_empty() {
            solver.require(gates, &step.start);
        }
        solver.require(gates, &step.step);
        budget.charge(leaves.len() + 2 * (gates.count() - before));
        states.push(step.next_state());
        steps.push((leaves, step));
        &steps[steps.len() - 1].1
    }

    pub async fn solve(&mut self, assumed: &[Signal], budget: &Budget) -> Budgeted<bool> {
        in_turn(budget, |it| self.solver.solve(&self.gates, assumed, it)).await
    }

    /// Call it before the query whose run is wanted.
    pub fn watch_states(&mut self) {
        self.solver.learn(&self.gates, &self.states.concat());
    }

    pub fn run(&self, loop_start: Option<usize>) -> MachineRun {
        let moments = self
            .steps
            .iter()
            .map(|(leaves, _)| self.solver.moment(leaves.iter().map(|(&a, &b)| (a, b))));
        MachineRun { moments: moments.collect(), loop_start }
    }
}

/// A lasso is found by guessing the state at which its loop starts (Biere, Artho and Schuppan, 2002),
/// so that each further step adds the same few clauses.
pub struct BoundedSearch<'m> {
    unrolling: Unrolling<'m>,
    guessed: Vec<Signal>,
    /// Whether the loop has started by each step, and whether it has met each fairness condition.
    is_looping: Vec<Signal>,
    met: Vec<Signal>,
    account: Account,
}

impl<'m> BoundedSearch<'m> {
    pub fn new(gates: &Gates, machine: &'m Machine, budget: &Budget) -> Self {
        const STEP: &str = "searching for a short witness";
        let mut unrolling = Unrolling::new(gates, machine, Solver::new(STEP, budget));
        let guessed = machine.latches.iter().map(|it| unrolling.gates.twin(it.now)).collect();
        let met = vec![Signal::FALSE; machine.recurring().len()];
        Self { unrolling, guessed, is_looping: Vec::new(), met, account: budget.open(STEP) }
    }

    /// Goes on until it has a run, or has tried all of this length.
    pub async fn up_to(&mut self, length: usize, budget: &Budget) -> Budgeted<Option<MachineRun>> {
        while self.unrolling.steps.len() < length {
            let (goal, closes) = self.add_step(budget)?;
            let Self { unrolling, is_looping, .. } = self;
            let ends = unrolling.gates.or(goal, closes);
            if unrolling.solve(&[ends], budget).await? {
                // Latches that no clause reads have no value yet.
                unrolling.watch_states();
                unrolling.solver.learn(&unrolling.gates, &[&is_looping[..], &[goal]].concat());
                unrolling.solve(&[ends], budget).await?;
                let loop_start = is_looping.iter().position(|&it| unrolling.solver.holds(it));
                return Ok(Some(
                    unrolling.run(loop_start.filter(|_| !unrolling.solver.holds(goal))),
                ));
            }
        }
        Ok(None)
    }

    /// Gives whether it meets the goal, and whether it closes an accepted loop.
    fn add_step(&mut self, budget: &Budget) -> Budgeted<(Signal, Signal)> {
        self.unrolling.add_step(budget);
        let Unrolling { gates, steps, states, machine, .. } = &mut self.unrolling;
        let (length, (leaves, step)) = (steps.len(), &steps[steps.len() - 1]);
        self.account.record(length, gates.bytes() + length * (leaves.len() + step.step.len()) * 48);
        budget.spend(1)?;
        if machine.lasting == Signal::FALSE {
            return Ok((step.goal, Signal::FALSE));
        }
        let could_start = [gates.are_equal(&states[length - 1], &self.guessed), step.lasting];
        let could_start = gates.all(&could_start);
        let has_started =
            gates.or(could_start, self.is_looping.last().copied().unwrap_or(Signal::FALSE));
        self.is_looping.push(has_started);
        for (met, condition) in self.met.iter_mut().zip(step.recurring()) {
            let is_met_now = gates.and(has_started, condition);
            *met = gates.or(*met, is_met_now);
        }
        let closes = [gates.are_equal(&states[length], &self.guessed), gates.all(&self.met)];
        Ok((step.goal, gates.all(&closes)))
    }
}
