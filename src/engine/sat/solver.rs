//! Runs splr on a formula, within a budget.
//!
//! splr stops only for a timeout, which it looks at after each few dozen learnt clauses. With no
//! time allowed it stops at the first look, so each call is a burst of counted work that no clock
//! decides. A burst is too short for splr to tidy its clauses, so that is done here between bursts.
//! It never frees a deleted clause, so it is replaced by a fresh solver when those outweigh the rest.

use super::cnf::{Cnf, Literal};
use crate::{base::Budget, engine::stop::Stop};
use splr::assign::{PropagateIF, VarManipulateIF, VarSelectIF, property::Tusize as SearchCount};
use splr::cdb::{ClauseDBIF, ClauseIF, ReductionType, property::Tusize as ClauseCount};
use splr::types::{
    ActivityIF, CNFDescription, FlagClause, FlagIF, FlagVar, Instantiate, Lit, PropertyDereference,
};
use splr::{Certificate, Config, SatSolverIF, SolveIF, Solver, SolverError, solver::SolverEvent};
use std::time::Duration;

const WORK_PER_CLAUSE_LOADED: usize = 8;
const WORK_PER_PROPAGATION: usize = 6;
const WORK_PER_CONFLICT: usize = 200;

/// Half the learnt clauses are deleted when there are this many, and so many more each time.
const FIRST_LEARNT_LIMIT: usize = if cfg!(test) { 40 } else { 1000 };
const LEARNT_LIMIT_STEP: usize = if cfg!(test) { 1 } else { 30 };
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
        let mut learnt_limit = FIRST_LEARNT_LIMIT;
        loop {
            let mut learnt_bytes: usize =
                learnt.clauses.iter().map(|it| clause_bytes(it.len())).sum();
            let Some(mut solver) = self.load(learnt, step, budget)? else { return Ok(None) };
            let (mut counted, mut work) = (solver.cdb.len(), 0);
            loop {
                match solver.solve() {
                    Ok(Certificate::SAT(literals)) => return Ok(Some(SatAssignment(literals))),
                    Ok(Certificate::UNSAT) => return Ok(None),
                    Err(SolverError::TimeOut) => {}
                    Err(error) => {
                        return Err(Stop::internal(format!("the SAT solver failed: {error:?}")));
                    }
                }
                let Solver { asg, cdb, .. } = &mut solver;
                learnt_bytes +=
                    cdb.iter().skip(counted).map(|it| clause_bytes(it.len())).sum::<usize>();
                counted = cdb.len();
                let work_so_far = asg.derefer(SearchCount::NumPropagation) * WORK_PER_PROPAGATION
                    + asg.derefer(SearchCount::NumConflict) * WORK_PER_CONFLICT;
                budget.charge(work_so_far - std::mem::replace(&mut work, work_so_far));
                budget.tick(step, self.clause_count(), self.solver_bytes() + learnt_bytes)?;
                // This drops its saved trail, whose reasons may be among the clauses that go next.
                asg.handle(SolverEvent::Stage(1));
                if asg.clear_asserted_literals(cdb).is_err() {
                    return Ok(None);
                }
                if cdb.derefer(ClauseCount::NumLearnt) >= learnt_limit {
                    cdb.reduce(asg, ReductionType::RASonADD(learnt_limit / 2));
                    asg.select_rephasing_target();
                    learnt_limit += LEARNT_LIMIT_STEP;
                }
                let room = budget.memory_left().saturating_sub(self.solver_bytes());
                let deleted = counted - cdb.derefer(ClauseCount::NumClause);
                if learnt_bytes > TOLERATED_BYTES.max(self.solver_bytes()).min(room / 2)
                    && deleted > 2 * learnt_limit
                {
                    break;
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
                Err(error) => {
                    return Err(Stop::internal(format!("the SAT solver failed: {error:?}")));
                }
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

/// About what splr holds for a learnt clause, with room for its tables to grow.
fn clause_bytes(literals: usize) -> usize {
    128 + 8 * literals
}

impl Learnt {
    /// The solver must be between bursts, when only what is proved has a value.
    fn of(Solver { asg, cdb, .. }: Solver) -> Self {
        let is_kept = |clause: &&splr::cdb::Clause| {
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
