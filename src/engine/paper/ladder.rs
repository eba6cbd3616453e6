//! The queries of one encoding, one *rung* for each bound from 1 up.

use super::encoding::{Encoding, Instance, Solution, Variables};
use super::listing::list_if_small;
use crate::base::{Budget, with_commas};
use crate::engine::safety::{ProphecyProduct, SafetyProblem};
use crate::engine::sat::{Cnf, SatAssignment, ask};
use crate::engine::{QueryGoal, run::Run, stop::Stop};
use crate::evidence::Evidence;

/// A ladder that leads up to a query of this size takes about the page's minute.
const MOST_LITERALS: usize = if cfg!(test) { 200_000 } else { 4_000_000 };

pub struct Ladder<'q> {
    pub instance: Instance<'q>,
    pub outer: ProphecyProduct,
    /// As a `prophecy` line would take it.
    pub prophecy: Option<String>,
    /// The bound of the last rung that was answered.
    pub height: usize,
}

impl<'q> Ladder<'q> {
    /// With no prophecy.
    pub fn plain(
        encoding: Encoding,
        problem: &mut SafetyProblem<'q>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let outer = list_if_small(budget, |budget| ProphecyProduct::plain(problem, budget))?;
        Self::new(encoding, problem, outer, None, budget)
    }

    pub fn new(
        encoding: Encoding,
        problem: &mut SafetyProblem<'q>,
        outer: ProphecyProduct,
        prophecy: Option<String>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let instance = Instance::new(encoding, problem, &outer, budget)?;
        Ok(Self { instance, outer, prophecy, height: 0 })
    }

    pub fn goal(&self, bound: usize) -> QueryGoal {
        self.instance.encoding.goal(bound, self.prophecy.clone())
    }

    /// See [`Variables::query`].
    pub fn query(
        &self,
        bound: usize,
        omitted: Option<usize>,
        most_kept: usize,
    ) -> Result<(Variables<'_>, Cnf), Stop> {
        // A rung is at most four times as large as the one below, so it can be written to be measured.
        let (variables, cnf) = Variables::query(&self.instance, bound, omitted, most_kept);
        if cnf.literal_count() > MOST_LITERALS {
            return Err(Stop::NeedsAnotherEngine(format!(
                "the query for {} is too large, with {} clauses of {} literals where the limit is {} literals",
                self.goal(bound).text,
                with_commas(cnf.clause_count()),
                with_commas(cnf.literal_count()),
                with_commas(MOST_LITERALS),
            )));
        }
        Ok((variables, cnf))
    }

    /// Asks the next query. `None` if it is unsatisfiable.
    pub fn climb(&mut self, run: &Run, budget: &Budget) -> Result<Option<Evidence>, Stop> {
        self.climb_by(run.task.settings.keep_clauses, |cnf, goal| ask(run, cnf, goal, budget))
    }

    pub fn climb_by(
        &mut self,
        most_kept: usize,
        solve: impl FnOnce(&Cnf, QueryGoal) -> Result<Option<SatAssignment>, Stop>,
    ) -> Result<Option<Evidence>, Stop> {
        let bound = self.height + 1;
        let (variables, cnf) = self.query(bound, None, most_kept)?;
        let found = solve(&cnf, self.goal(bound))?;
        let found = found.map(|it| {
            Solution::new(variables, it).evidence(|| self.outer.to_graph(self.instance.question))
        });
        self.height = bound;
        Ok(found)
    }
}
