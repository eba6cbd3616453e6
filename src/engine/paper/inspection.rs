//! Writes one rung again, to show its clauses or its solution, or to try it without a constraint.
//! Nothing here is an answer to the check.

use super::encoding::{Encoding, Solution};
use super::ladder::Ladder;
use crate::base::{Budget, Idx, set_of};
use crate::engine::safety::{GrowingLookahead, ProphecyProduct, SafetyProblem, prophecy_text};
use crate::engine::{ListedTask, NamedClauses, QueryGoal, stop::Stop};
use crate::evidence::{self, Checker, Evidence, Refusal, Tuple};

/// What the solver made of a query.
pub struct Finding {
    pub goal: QueryGoal,
    /// For each of the slots x_i and y_j, the states in it. Those of a whole query have one each.
    pub slots: [Vec<Vec<Tuple>>; 2],
    /// The pairs (i, j) of the relation.
    pub related: Vec<(usize, usize)>,
    pub loop_start: Option<usize>,
    pub evidence: Evidence,
    /// Why the checker refuses it.
    pub flaw: Option<String>,
}

/// The error says why there are none to show.
pub fn clauses_of(
    task: &ListedTask,
    goal: &QueryGoal,
    budget: &Budget,
) -> Result<NamedClauses, String> {
    let write = || {
        let ladder = ladder_of(task, goal, budget)?;
        let (_, cnf) = ladder.query(goal.bound, None, usize::MAX)?;
        Ok(cnf.named_clauses().expect("it keeps any number of clauses"))
    };
    write().map_err(Stop::into_message)
}

/// The solution of a rung. If a constraint is `omitted`, that of the lowest rung to have one without
/// it, up to this one. Constraints go by their place in [`NamedClauses::groups`].
pub fn solution_of(
    task: &ListedTask,
    goal: &QueryGoal,
    omitted: Option<usize>,
    budget: &Budget,
) -> Result<Option<Finding>, String> {
    let solve = || {
        let ladder = ladder_of(task, goal, budget)?;
        // The lower rungs of attempts are satisfiable anyway.
        let climbs = omitted.is_some() && ladder.instance.encoding != Encoding::Attempt;
        for bound in if climbs { 1 } else { goal.bound }..=goal.bound {
            let (variables, cnf) = ladder.query(bound, omitted, 0)?;
            let goal = ladder.goal(bound);
            if let Some(assignment) = cnf.solve(&goal.step(), budget)? {
                let solution = Solution::new(variables, assignment);
                let evidence = solution.evidence(|| ladder.outer.to_graph(&task.question));
                return finding(goal, &solution, evidence, budget).map(Some);
            }
        }
        Ok(None)
    };
    solve().map_err(Stop::into_message)
}

fn ladder_of<'q>(
    task: &'q ListedTask,
    goal: &QueryGoal,
    budget: &Budget,
) -> Result<Ladder<'q>, Stop> {
    let mut problem = SafetyProblem::new(&task.question, budget)?;
    let encoding = Encoding::of(goal.method, task.question.outer_quantifier());
    if goal.prophecy.is_none() {
        return Ladder::plain(encoding, &mut problem, budget);
    }
    let (mut outer, mut prophecy) =
        ProphecyProduct::as_given(&task.prophecy, &mut problem, budget)?;
    let mut lookahead = GrowingLookahead::of_use(&task.question);
    while prophecy != goal.prophecy {
        let deeper = lookahead.deepen(outer, problem.question, budget)?;
        outer = deeper.ok_or_else(|| Stop::internal("the check has no such query"))?;
        prophecy = Some(prophecy_text(&task.question, &lookahead.formulas));
    }
    Ladder::new(encoding, &mut problem, outer, prophecy, budget)
}

fn finding(
    goal: QueryGoal,
    solution: &Solution,
    evidence: Evidence,
    budget: &Budget,
) -> Result<Finding, Stop> {
    let Solution { variables, assignment, contents } = solution;
    let instance = variables.instance;
    let fixed = instance.fixed.tuples.iter().zip(variables.is_filled.iter());
    let fixed = fixed.map(|(tuple, &is_filled)| {
        Vec::from_iter(assignment.satisfies(is_filled).then(|| tuple.clone()))
    });
    let pairs = instance.rows().flat_map(|row| (0..contents.len()).map(move |slot| (row, slot)));
    let pairs = pairs.filter(|&(row, slot)| solution.is_related(row, slot));
    let pairs = pairs.map(|(row, slot)| (row.state.index(), slot));
    let (slots, related) = match instance.encoding {
        Encoding::SimAe => ([fixed.collect(), contents.clone()], set_of(pairs)),
        _ => ([contents.clone(), fixed.collect()], set_of(pairs.map(|(j, i)| (i, j)))),
    };
    let holds = instance.encoding != Encoding::Counterexample;
    let outcome = match &evidence {
        // A solution claims only that this attempt lasts, and not that none lasts longer.
        Evidence::Refutation(attempt) => {
            Checker::new(instance.question, budget.clone())?.best_attempt_lasts(attempt)
        }
        _ => evidence::confirm(instance.question, holds, &evidence, None, budget),
    };
    let flaw = match outcome {
        Ok(()) => None,
        Err(Refusal::Flawed(flaw)) => Some(match contents.iter().position(|held| held.len() > 1) {
            Some(slot) => format!(
                "slot {} holds {} states at once, and with the first of them {flaw}",
                variables.chosen[slot].name,
                contents[slot].len()
            ),
            None => flaw,
        }),
        Err(Refusal::Exhausted(exhausted)) => return Err(exhausted.into()),
    };
    Ok(Finding { goal, slots, related, loop_start: solution.loop_start(), evidence, flaw })
}
