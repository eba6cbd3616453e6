//! Asking the solver one query, and searching over the bound of a query.

use crate::engine::sat::{cnf::Cnf, solver::SatAssignment};
use crate::engine::{Event, Method, Query, QueryGoal, run::Run, safety::SafetyProblem, stop::Stop};
use crate::{base::Budget, logic::Quantifier};

/// Whether the encodings for this outer quantifier take the question.
pub fn fits(run: &Run, outer: Quantifier) -> Result<(), Stop> {
    SafetyProblem::monitor_for(run.formula())?;
    let fits = run.formula().outer_quantifier() == outer;
    fits.then_some(())
        .ok_or_else(|| Stop::OutOfReach("these queries are for another prefix".into()))
}

/// Solves a query, and tells the run's observer of it.
pub fn ask(
    run: &Run,
    cnf: &Cnf,
    goal: QueryGoal,
    budget: &Budget,
) -> Result<Option<SatAssignment>, Stop> {
    let started = budget.elapsed();
    let result = cnf.solve(&goal.step(), budget);
    run.announce(Event::Query(&Query {
        goal,
        variables: cnf.variable_count(),
        clauses: cnf.clause_count(),
        satisfiable: result.as_ref().ok().map(Option::is_some),
        milliseconds: (budget.elapsed() - started).as_secs_f64() * 1000.0,
        named_clauses: cnf.named_clauses(),
    }));
    result
}

/// The least length that passes, given one that fails, a greater one that passes, and that every
/// length above a passing one passes.
pub fn bisect(
    mut failing: usize,
    mut passing: usize,
    mut passes: impl FnMut(usize) -> Result<bool, Stop>,
) -> Result<usize, Stop> {
    while passing - failing > 1 {
        let middle = failing.midpoint(passing);
        *(if passes(middle)? { &mut passing } else { &mut failing }) = middle;
    }
    Ok(passing)
}

/// Whether the verdict is known, but from an exact technique only.
pub fn lacks_sat_witness(run: &Run) -> bool {
    run.best().is_some_and(|best| best.method == Some(Method::Automata))
}
