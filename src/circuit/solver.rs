//! Asks batsat about the signals of a circuit. Unlike splr, it takes assumptions, and so keeps what
//! it has learnt from one question to the next. Gates become clauses when they are first asked about
//! (Tseitin, 1968).

use super::{Gate, Gates, Machine, Moment, Signal};
use crate::base::{Account, Budget, Budgeted, Exhausted};
use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};
use std::cell::Cell;

const WORK_PER_GATE: usize = 8;
/// Propagations can be counted only between questions, so a conflict stands for some of them.
const WORK_PER_CONFLICT: usize = 40;
const GATES_PER_PROPAGATION: usize = 32;
const BYTES_PER_GATE: usize = 400;

pub struct Solver {
    solver: batsat::Solver<Meter>,
    /// By gate.
    literals: Vec<Option<Lit>>,
    propagations: u64,
}

/// Holds the solver to a budget, which it consults before each decision.
struct Meter {
    budget: Budget,
    account: Account,
    gates: usize,
    clauses: usize,
    bytes: usize,
    exhausted: Cell<Option<Exhausted>>,
}

fn clause_bytes(clause: &[Lit]) -> usize {
    48 + 8 * clause.len()
}

impl Callbacks for Meter {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.budget.charge(WORK_PER_CONFLICT + clause.len() + self.gates / GATES_PER_PROPAGATION);
        (self.clauses, self.bytes) = (self.clauses + 1, self.bytes + clause_bytes(clause));
        self.account.record(self.clauses, self.bytes);
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(clause_bytes(clause));
    }

    fn stop(&self) -> bool {
        self.budget.spend(1).map_err(|why| self.exhausted.set(Some(why))).is_err()
    }
}

impl Solver {
    /// `step` reads on from "while".
    pub fn new(step: &'static str, budget: &Budget) -> Self {
        Self::with(SolverOpts::default(), step, budget)
    }

    /// One that decides at random, so that its solutions differ widely.
    pub fn seeded(seed: u32, step: &'static str, budget: &Budget) -> Self {
        let random_seed = f64::from(seed >> 2) + 91_648_253.0;
        Self::with(SolverOpts { rnd_pol: true, random_seed, ..SolverOpts::default() }, step, budget)
    }

    fn with(options: SolverOpts, step: &'static str, budget: &Budget) -> Self {
        let (account, budget) = (budget.open(step), budget.clone());
        let meter =
            Meter { budget, account, gates: 0, clauses: 0, bytes: 0, exhausted: None.into() };
        Self { solver: batsat::Solver::new(options, meter), literals: Vec::new(), propagations: 0 }
    }

    /// Makes the solver know these signals, so that [`Self::holds`] can be asked of them.
    pub fn learn(&mut self, gates: &Gates, signals: &[Signal]) {
        self.literals.resize(gates.count(), None);
        let Self { solver, literals, .. } = self;
        let fresh = gates.cone_while(signals, |signal| {
            let known = &mut literals[signal.index()];
            known.is_none() && known.replace(Lit::new(solver.new_var_default(), true)).is_none()
        });
        for &signal in &fresh {
            match gates.gate(signal) {
                Gate::False => self.add(&[Signal::TRUE]),
                Gate::Leaf(..) => {}
                Gate::And(left, right) => {
                    self.add(&[!signal, left]);
                    self.add(&[!signal, right]);
                    self.add(&[signal, !left, !right]);
                }
                Gate::Xor(left, right) => {
                    for (left, right) in [(left, right), (!left, !right)] {
                        self.add(&[!signal, left, right]);
                        self.add(&[signal, !left, right]);
                    }
                }
            }
        }
        let meter = self.solver.cb_mut();
        meter.budget.charge(WORK_PER_GATE * fresh.len());
        meter.bytes += BYTES_PER_GATE * fresh.len();
        (meter.gates, meter.clauses) = (meter.gates + fresh.len(), meter.clauses + 3 * fresh.len());
        meter.account.record(meter.clauses, meter.bytes);
    }

    fn literal(&self, signal: Signal) -> Lit {
        self.literals[signal.index()].expect("the signal has been learnt") ^ signal.is_negated()
    }

    fn add(&mut self, clause: &[Signal]) {
        let mut literals = clause.iter().map(|&signal| self.literal(signal)).collect();
        self.solver.add_clause_reuse(&mut literals);
    }

    /// All of them hold from now on.
    pub fn require(&mut self, gates: &Gates, signals: &[Signal]) {
        let parts = gates.conjuncts(signals);
        self.learn(gates, &parts);
        parts.iter().for_each(|&part| self.add(&[part]));
    }

    /// From now on, some of them are false.
    pub fn forbid(&mut self, signals: &[Signal]) {
        self.add(&Vec::from_iter(signals.iter().map(|&signal| !signal)));
    }

    /// Whether all of `assumed` can hold. After running out, it may be asked again.
    pub fn solve(&mut self, gates: &Gates, assumed: &[Signal], budget: &Budget) -> Budgeted<bool> {
        self.solve_with(None, gates, assumed, budget)
    }

    fn solve_with(
        &mut self,
        also: Option<Lit>,
        gates: &Gates,
        assumed: &[Signal],
        budget: &Budget,
    ) -> Budgeted<bool> {
        budget.tick("writing the clauses of a circuit", gates.count(), gates.bytes())?;
        self.learn(gates, assumed);
        self.solver.cb_mut().budget = budget.clone();
        let assumed = Vec::from_iter(
            also.into_iter().chain(assumed.iter().map(|&signal| self.literal(signal))),
        );
        let started = budget.work();
        let outcome = self.solver.solve_limited(&assumed);
        let before = std::mem::replace(&mut self.propagations, self.solver.num_propagations());
        budget.charge(
            ((self.propagations - before) as usize)
                .saturating_sub((budget.work() - started) as usize),
        );
        match self.solver.cb().exhausted.take() {
            Some(why) if outcome == lbool::UNDEF => Err(why),
            _ => Ok(outcome == lbool::TRUE),
        }
    }

    /// Like [`Self::solve`], where not all of `avoided` may hold, unless there are none.
    pub fn solve_unless(
        &mut self,
        gates: &Gates,
        assumed: &[Signal],
        avoided: &[Signal],
        budget: &Budget,
    ) -> Budgeted<bool> {
        if avoided.is_empty() {
            return self.solve(gates, assumed, budget);
        }
        self.learn(gates, avoided);
        let is_asked = Lit::new(self.solver.new_var_default(), true);
        let mut clause =
            avoided.iter().map(|&signal| self.literal(!signal)).chain([!is_asked]).collect();
        self.solver.add_clause_reuse(&mut clause);
        let outcome = self.solve_with(Some(is_asked), gates, assumed, budget);
        self.solver.add_clause_reuse(&mut vec![!is_asked]);
        outcome
    }

    /// After a question with no solution, whether this assumption was needed for that.
    pub fn is_to_blame(&self, assumed: Signal) -> bool {
        self.solver.unsat_core_contains_lit(!self.literal(assumed))
    }

    /// In the last solution. A leaf that the solver does not know counts as false.
    pub fn holds(&self, signal: Signal) -> bool {
        let literal = self.literals.get(signal.index()).copied().flatten();
        literal.is_some_and(|it| self.solver.value_lit(it) == lbool::TRUE) != signal.is_negated()
    }

    /// Gives each leaf the value of the signal beside it.
    pub fn moment(&self, leaves: impl IntoIterator<Item = (Signal, Signal)>) -> Moment {
        Moment::new(leaves.into_iter().map(|(leaf, signal)| leaf.negated_if(!self.holds(signal))))
    }

    /// One that finds single steps of a machine, for [`Self::step`].
    pub fn for_steps(gates: &Gates, machine: &Machine, budget: &Budget) -> Self {
        let mut solver = Self::new("working out the steps of a witness", budget);
        solver.require(gates, &machine.step);
        solver.learn(gates, &machine.next_state());
        solver
    }

    /// The step of the last solution, and the state after it.
    pub fn step(&self, machine: &Machine) -> (Moment, Moment) {
        let now = self.moment(machine.leaves().into_iter().map(|leaf| (leaf, leaf)));
        (now, self.moment(machine.latches.iter().map(|latch| (latch.now, latch.next))))
    }
}
