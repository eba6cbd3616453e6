//! Runs splr on a formula, within a budget.
//!
//! splr stops only for a timeout, which it looks at after each few dozen learnt clauses. With no
//! time allowed it stops at the first look, so each call is a burst of counted work that no clock
//! decides. A burst is too short for splr to tidy its clauses, so that is done here between bursts.
//! It never frees a deleted clause, so it is replaced by a fresh solver when those pile up.

use super::cnf::{Cnf, Literal};
use crate::{base::Budget, engine::stop::Stop};
use splr::assign::{PropagateIF, VarManipulateIF, VarSelectIF, property::Tusize as SearchCount};
use splr::cdb::{Clause, ClauseDBIF, ClauseIF, ReductionType, property::Tusize as ClauseCount};
use splr::solver::{RestartIF, SolverEvent, StageManager};
use splr::types::{
    ActivityIF, CNFDescription, FlagClause, FlagIF, FlagVar, Instantiate, Lit, PropertyDereference,
};
use splr::{Certificate, Config, SatSolverIF, SolveIF, Solver, SolverError};
use std::time::Duration;

const WORK_PER_CLAUSE_LOADED: usize = 8;
const WORK_PER_PROPAGATION: usize = 6;
const WORK_PER_CONFLICT: usize = 200;

/// splr looks at its timeout after this many learnt clauses.
const BURST: usize = 32;
/// Deleted clauses may take this much before a fresh solver is worth its loading.
const TOLERATED_BYTES: usize = if cfg!(test) { 1 << 14 } else { 8 << 20 };

/// For each variable in turn, the literal of it that is true.
pub struct SatAssignment(Vec<i32>);

impl SatAssignment {
    pub fn satisfies(&self, literal: Literal) -> bool {
        match literal {
            Literal::TRUE | Literal::FALSE => literal == Literal::TRUE,
            Literal(literal) => self.0[literal.unsigned_abs() as usize - 1] == literal,
        }
    }
}

/// What one solver hands on to the next.
#[derive(Default)]
struct Learnt {
    clauses: Vec<Vec<Lit>>,
    units: Vec<i32>,
    /// A literal to try first, with the activity of its variable.
    preferences: Vec<(i32, f64)>,
}

impl Cnf {
    /// `None` if the formula is unsatisfiable. `step` says what the solver is doing.
    pub fn solve(&self, step: &str, budget: &Budget) -> Result<Option<SatAssignment>, Stop> {
        let preferences = self.suggestions().iter().map(|literal| (literal.0, 1.0)).collect();
        let mut learnt = Learnt { preferences, ..Learnt::default() };
        let (mut stages, mut learnt_count) = (StageManager::new(BURST), 0);
        stages.initialize(BURST);
        loop {
            let learnt_bytes = learnt.clauses.iter().map(|it| clause_bytes(it.len())).sum();
            let Some(mut solver) = self.load(learnt, step, budget)? else { return Ok(None) };
            let mut usage =
                SolverUsage { counts: [0; 2], clauses_counted: solver.cdb.len(), learnt_bytes };
            while !usage.calls_for_fresh_solver(&solver, self.solver_bytes(), budget) {
                let outcome = solver.solve();
                budget.charge(usage.update(&solver));
                match outcome {
                    Ok(Certificate::SAT(literals)) => return Ok(Some(SatAssignment(literals))),
                    Ok(Certificate::UNSAT) => return Ok(None),
                    Err(SolverError::TimeOut) => learnt_count += BURST,
                    Err(error) => return Err(fault(error)),
                }
                budget.tick(step, self.clause_count(), self.solver_bytes() + usage.learnt_bytes)?;
                if !tidy(&mut solver, &mut stages, learnt_count) {
                    return Ok(None);
                }
            }
            learnt = Learnt::of(solver);
        }
    }

    /// `None` if the clauses contradict each other at a glance.
    fn load(&self, learnt: Learnt, step: &str, budget: &Budget) -> Result<Option<Solver>, Stop> {
        let (num_of_variables, num_of_clauses) = (self.variable_count(), self.clause_count());
        budget.tick(step, num_of_clauses, self.solver_bytes())?;
        let size = CNFDescription { num_of_variables, num_of_clauses, ..Default::default() };
        let mut solver =
            Solver::instantiate(&Config { c_timeout: 0.0, ..Config::default() }, &size);
        // A browser's clock is coarse, and splr would go on if it saw no time pass.
        solver.state.start =
            solver.state.start.checked_sub(Duration::from_micros(1)).unwrap_or(solver.state.start);
        // This size is read only to set up clause elimination, which is off, in every burst.
        solver.state.cnf.num_of_variables = 0;
        // Each burst ends in a restart, and more of them only slow the search down.
        solver.state.restart.set_stage_parameters(1 << 30);
        // These come first, while none of their literals has a value.
        for mut clause in learnt.clauses {
            solver.cdb.new_clause(&mut solver.asg, &mut clause, true);
        }
        for clause in learnt.units.chunks(1).chain(self.clauses()) {
            budget.charge(WORK_PER_CLAUSE_LOADED);
            budget.tick(step, num_of_clauses, self.solver_bytes())?;
            match solver.add_clause(clause) {
                Ok(_) => {}
                Err(SolverError::EmptyClause) => return Ok(None),
                Err(error) => return Err(fault(error)),
            }
        }
        // splr decides the most active variable first, and gives it the phase that it last had.
        for (literal, activity) in learnt.preferences {
            let variable = literal.unsigned_abs() as usize;
            solver.asg.var_mut(variable).set(FlagVar::PHASE, literal > 0);
            solver.asg.set_activity(variable, activity);
        }
        solver.asg.rebuild_order();
        Ok(Some(solver))
    }
}

/// Keeps splr to its own schedule of stages, at whose ends it deletes learnt clauses and changes how
/// quickly activities fade. A simpler schedule took three times the conflicts on pigeonhole queries.
/// `false` if the formula turns out unsatisfiable.
fn tidy(Solver { asg, cdb, state }: &mut Solver, stages: &mut StageManager, learnt: usize) -> bool {
    // This drops its saved trail, whose reasons may be among the clauses that go next.
    asg.handle(SolverEvent::Stage(stages.current_scale()));
    let is_consistent = asg.clear_asserted_literals(cdb).is_ok();
    if is_consistent && stages.stage_ended(learnt) {
        let Config { cls_rdc_lbd, cls_rdc_rm1, cls_rdc_rm2, .. } = state.config;
        let reduction = match stages.prepare_new_stage(learnt) {
            Some(_) => ReductionType::LBDonALL(cls_rdc_lbd, cls_rdc_rm2),
            None => ReductionType::RASonADD(stages.num_reducible(cls_rdc_rm1)),
        };
        cdb.reduce(asg, reduction);
        asg.select_rephasing_target();
        let age = stages.current_stage() - stages.cycle_starting_stage();
        asg.update_activity_decay(1.0 - 0.5 / (10 + age) as f64);
    }
    is_consistent
}

/// About what splr holds for a learnt clause, with room for its tables to grow.
fn clause_bytes(literals: usize) -> usize {
    128 + 8 * literals
}

fn fault(error: SolverError) -> Stop {
    Stop::internal(format!("the SAT solver failed: {error:?}"))
}

/// What one solver has taken so far.
struct SolverUsage {
    /// Propagations and conflicts.
    counts: [usize; 2],
    clauses_counted: usize,
    /// Of its learnt clauses, deleted or not.
    learnt_bytes: usize,
}

impl SolverUsage {
    /// Counts the last burst, and returns its work.
    fn update(&mut self, Solver { asg, cdb, .. }: &Solver) -> usize {
        let fresh = cdb.iter().skip(self.clauses_counted);
        self.learnt_bytes += fresh.map(|it| clause_bytes(it.len())).sum::<usize>();
        self.clauses_counted = cdb.len();
        let counts =
            [SearchCount::NumPropagation, SearchCount::NumConflict].map(|it| asg.derefer(it));
        let before = std::mem::replace(&mut self.counts, counts);
        (counts[0] - before[0]) * WORK_PER_PROPAGATION + (counts[1] - before[1]) * WORK_PER_CONFLICT
    }

    /// Whether enough clauses are deleted, and they take enough memory, to be worth loading the rest anew.
    fn calls_for_fresh_solver(
        &self,
        Solver { cdb, .. }: &Solver,
        formula_bytes: usize,
        budget: &Budget,
    ) -> bool {
        let room = budget.memory_left().saturating_sub(formula_bytes);
        let deleted = cdb.len() - cdb.derefer(ClauseCount::NumClause);
        deleted > cdb.derefer(ClauseCount::NumLearnt) / 2 + BURST
            && self.learnt_bytes > TOLERATED_BYTES.max(formula_bytes).min(room / 2)
    }
}

impl Learnt {
    /// The solver must be between bursts, when only what is proved has a value.
    fn of(Solver { asg, cdb, .. }: Solver) -> Self {
        let is_kept = |clause: &&Clause| {
            !clause.is_dead() && (clause.is(FlagClause::LEARNT) || clause.len() == 2)
        };
        let clauses = cdb.iter().filter(is_kept).map(|clause| clause.iter().copied().collect());
        let literal = |variable, truth| i32::from(Lit::from((variable, truth)));
        let preference = |it| (literal(it, asg.var(it).is(FlagVar::PHASE)), asg.activity(it));
        Self {
            clauses: clauses.collect(),
            units: (1..=asg.num_vars).filter_map(|it| Some(literal(it, asg.assign(it)?))).collect(),
            preferences: (1..=asg.num_vars).map(preference).collect(),
        }
    }
}
