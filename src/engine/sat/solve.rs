//! Hands a formula to a fresh splr solver.

use super::{Cnf, Literal};
use crate::base::budget::{Budget, Exhausted};
use splr::{
    Certificate, Config, SatSolverIF, SolveIF, Solver, SolverError,
    assign::{VarManipulateIF, VarSelectIF},
    types::{ActivityIF, CNFDescription, FlagIF, FlagVar, Instantiate},
};
use std::time::Duration;

pub enum Outcome {
    Satisfiable(Assignment),
    Unsatisfiable,
    /// The solver reported a fault of its own.
    Failed(String),
}

/// For each variable in turn, the literal of it that is true.
pub struct Assignment(Vec<i32>);

impl Assignment {
    pub fn satisfies(&self, literal: Literal) -> bool {
        match literal {
            Literal::TRUE | Literal::FALSE => literal == Literal::TRUE,
            Literal(literal) => self.0[literal.unsigned_abs() as usize - 1] == literal,
        }
    }
}

impl Cnf {
    /// `step` says what the solver is doing, should the budget end.
    pub fn solve(&self, step: &str, budget: &Budget) -> Result<Outcome, Exhausted> {
        let (num_of_variables, num_of_clauses) = (self.variable_count(), self.clause_count());
        let size = CNFDescription { num_of_variables, num_of_clauses, ..Default::default() };
        let mut solver = Solver::instantiate(&Config::default(), &size);
        let mut loaded = Ok(());
        for clause in self.clauses() {
            budget.tick(step, num_of_clauses, 0)?;
            loaded = loaded.and_then(|()| solver.add_clause(clause).map(drop));
        }
        budget.check(step, num_of_clauses, 0)?;
        self.pass_on_suggestions(&mut solver);
        set_deadline(&mut solver, budget.remaining());
        Ok(match loaded.and_then(|()| solver.solve()) {
            Ok(Certificate::SAT(literals)) => Outcome::Satisfiable(Assignment(literals)),
            Ok(Certificate::UNSAT) | Err(SolverError::EmptyClause) => Outcome::Unsatisfiable,
            Err(SolverError::TimeOut) => return Err(Exhausted::time(step, num_of_clauses)),
            Err(error) => Outcome::Failed(format!("{error:?}")),
        })
    }

    /// splr decides the most active variable first, and gives it the phase that it last had.
    fn pass_on_suggestions(&self, solver: &mut Solver) {
        for &Literal(literal) in self.suggestions() {
            let variable = literal.unsigned_abs() as usize;
            solver.asg.var_mut(variable).set(FlagVar::PHASE, literal > 0);
            solver.asg.set_activity(variable, 1.0);
        }
        solver.asg.rebuild_order();
    }
}

/// splr looks at the clock between runs of conflicts, but takes its limit in whole seconds only.
/// So the limit is rounded up, and the solver's start is dated back by the difference.
fn set_deadline(solver: &mut Solver, time: Duration) {
    let seconds = time.as_secs().min(u32::MAX.into()) + 1;
    solver.state.config.c_timeout = seconds as f64;
    let excess = Duration::from_secs(seconds).saturating_sub(time);
    if let Some(start) = solver.state.start.checked_sub(excess) {
        solver.state.start = start;
    }
}
