//! Takes one query of a check apart. Few are ever read, so a plain check keeps no clauses, and the
//! query is written again.

use super::{Inspection, Listing, Reply};
use crate::base::Budget;
use crate::engine::{
    Engine, Event, Failure, MOST_STATES_LISTED, NamedClauses, Query, SymbolicEngine, Task,
    check_with, paper,
};
use crate::page::lesson::{ShownSolution, samples};

const MOST_CLAUSES_LISTED: usize = 3_000_000;

/// The error is for the user to read.
pub fn inspect(
    mut task: Task,
    symbolic: SymbolicEngine,
    query: &Query,
    wanted: Inspection,
    budget: &Budget,
) -> Result<Reply, String> {
    let mut traces = task.question.traces.iter().filter(|_| task.settings.engine == Engine::Paper);
    let listing =
        traces.try_for_each(|it| symbolic.list_unless_large(&it.model, MOST_STATES_LISTED, budget));
    listing.map_err(|error| error.message)?;
    let solution = |task: &Task, omitted| {
        let listed = task.list(budget).map_err(|error| error.message)?;
        let finding = paper::solution_of(listed, &query.goal, omitted, budget)?;
        Ok::<_, String>(finding.map(|it| ShownSolution::new(&listed.question, it)))
    };
    Ok(match wanted {
        Inspection::Dimacs => {
            Reply::Dimacs(clauses(&mut task, symbolic, query, budget)?.to_dimacs())
        }
        Inspection::Without(_) if !has_listed_slots(&task) => {
            return Err("A constraint can be left out only where the models are listed.".into());
        }
        Inspection::Without(constraint) => {
            Reply::Trial(solution(&task, Some(constraint))?.map(Box::new))
        }
        Inspection::Listing => {
            let has_slots = has_listed_slots(&task) && query.satisfiable == Some(true);
            let solution = if has_slots { solution(&task, None)? } else { None };
            Reply::Listing(
                Listing {
                    constraints: samples(&clauses(&mut task, symbolic, query, budget)?),
                    solution,
                }
                .into(),
            )
        }
    })
}

fn has_listed_slots(task: &Task) -> bool {
    task.settings.engine == Engine::Paper && !task.has_unlisted_model()
}

/// A pruned query depends on the searches before it, so for that the whole check runs again.
/// So it does for a query over circuits.
fn clauses(
    task: &mut Task,
    symbolic: SymbolicEngine,
    wanted: &Query,
    budget: &Budget,
) -> Result<NamedClauses, String> {
    if has_listed_slots(task) {
        let listed = task.list(budget).map_err(|error| error.message)?;
        return paper::clauses_of(listed, &wanted.goal, budget);
    }
    if wanted.clauses > MOST_CLAUSES_LISTED {
        return Err(
            "This query is too large to list here; try `lockstep convert --to dimacs`.".into()
        );
    }
    task.settings.keep_clauses = wanted.clauses.max(1);
    let mut found = None;
    let outcome = check_with(symbolic, task, budget, &mut |event| {
        if let Event::Query(query) = event
            && (&query.goal, query.clauses) == (&wanted.goal, wanted.clauses)
        {
            found.clone_from(&query.named_clauses);
        }
    });
    outcome.map_err(Failure::into_message)?;
    found.ok_or_else(|| "This query did not come up again in time.".into())
}
