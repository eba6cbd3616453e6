//! Has a verdict on circuits confirmed by the SAT checker of `evidence/emptiness.rs`.

use super::emptiness::Emptiness;
use super::guessing::along;
use super::induction::prove_by_induction;
use super::problem::Problem;
use super::runs::rule_out_runs;
use super::tableau::Tableau;
use super::turns::finish;
use crate::base::Budget;
use crate::circuit::{Gates, Machine, MachineRun};
use crate::engine::stop::Stop;

/// A machine that accepts no run.
pub struct Proved {
    pub gates: Gates,
    pub machine: Machine,
    pub emptiness: Emptiness,
}

impl Proved {
    /// SAT is slow to see through a large diagram. Induction may then find an invariant that suits it better.
    pub fn is_confirmed(&self, budget: &Budget) -> Result<bool, Stop> {
        let Self { gates, machine, emptiness } = self;
        if matches!(emptiness, Emptiness::Cubes(_)) {
            return Ok(emptiness.is_confirmed(gates, machine, budget)?);
        }
        if emptiness.is_confirmed(gates, machine, &budget.with_work(budget.work_left() / 4))? {
            return Ok(true);
        }
        let Ok(Some(cubes)) = finish(prove_by_induction(gates, machine, budget)) else {
            return Ok(false);
        };
        Ok(cubes.is_confirmed(gates, machine, budget)?)
    }
}

/// Shows anew that the lasso meets the body's assumption, and that no inner traces then meet the rest.
/// This time no part is taken on the outer machine's word.
pub fn confirm_no_reply(
    problem: &Problem,
    lasso: &MachineRun,
    budget: &Budget,
) -> Result<bool, Stop> {
    let ([outer, inner], (body, [assumed, broken])) =
        (problem.models(), problem.parts_of_failure());
    for (models, impossible) in [(Machine::default(), !assumed), (inner, !broken)] {
        let mut gates = problem.gates.clone();
        let tableau =
            Tableau::of(impossible, &body, &mut gates, [outer.state(), models.state()].concat());
        let machine = along(lasso, &models.beside(&tableau, &mut gates), &mut gates);
        let emptiness =
            finish(rule_out_runs(&gates, &machine, 0, budget))?.ok_or_else(Stop::disagreement)?;
        if !(Proved { gates, machine, emptiness }).is_confirmed(budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}
