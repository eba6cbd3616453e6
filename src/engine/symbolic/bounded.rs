//! Bounded model checking (Biere, Cimatti, Clarke and Zhu, 1999): a machine's steps are written out
//! one after another, and SAT is asked for an accepted run of each length.

use super::turns::in_turn;
use crate::base::{Budget, Budgeted};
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

/// It ends only with a run, or with its budget.
///
/// A lasso is found by guessing the state at which its loop starts (Biere, Artho and Schuppan, 2002),
/// so that each further step adds the same few clauses.
pub async fn bounded_search(
    gates: &Gates,
    machine: &Machine,
    budget: &Budget,
) -> Budgeted<MachineRun> {
    let mut unrolling =
        Unrolling::new(gates, machine, Solver::new("searching for a short witness", budget));
    let guessed = Vec::from_iter(machine.latches.iter().map(|it| unrolling.gates.twin(it.now)));
    // Whether the loop has started by each step, and whether it has met each fairness condition.
    let (mut is_looping, mut met) = (Vec::new(), vec![Signal::FALSE; machine.recurring().len()]);
    let account = budget.open("searching for a short witness");
    loop {
        let Machine { goal, lasting, .. } = *unrolling.add_step(budget);
        let Unrolling { gates, steps, states, solver, .. } = &mut unrolling;
        account.record(steps.len(), gates.bytes() + steps.len() * machine.roots().len() * 32);
        let mut ending = goal;
        if machine.lasting != Signal::FALSE {
            let could_start = [gates.are_equal(&states[steps.len() - 1], &guessed), lasting];
            let could_start = gates.all(&could_start);
            let has_started =
                gates.or(could_start, is_looping.last().copied().unwrap_or(Signal::FALSE));
            is_looping.push(has_started);
            for (met, condition) in met.iter_mut().zip(steps[steps.len() - 1].1.recurring()) {
                let is_met_now = gates.and(has_started, condition);
                *met = gates.or(*met, is_met_now);
            }
            let closes = [gates.are_equal(&states[steps.len()], &guessed), gates.all(&met)];
            let closes = gates.all(&closes);
            ending = gates.or(goal, closes);
            solver.learn(gates, &[goal, has_started]);
        }
        if unrolling.solve(&[ending], budget).await? {
            unrolling.watch_states();
            unrolling.solve(&[ending], budget).await?;
            let solver = &unrolling.solver;
            let loop_start =
                is_looping.iter().position(|&it| solver.holds(it)).filter(|_| !solver.holds(goal));
            return Ok(unrolling.run(loop_start));
        }
        // A query that is false at a glance has not looked at the budget.
        budget.spend(1)?;
    }
}
