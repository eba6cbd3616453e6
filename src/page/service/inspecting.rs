//! Takes one query of a check apart. Few are ever read, so a plain check keeps no clauses, and the
//! query is written again.

use super::{Inspection, Listing, Reply};
use crate::base::Budget;
use crate::engine::{Engine, Event, Failure, NamedClauses, Query, Task, check, paper};
use crate::page::lesson::{ShownSolution, samples};

const MOST_CLAUSES_LISTED: usize = 3_000_000;

/// The error is for the user to read.
pub fn inspect(
    mut task: Task,
    query: &Query,
    wanted: Inspection,
    budget: &Budget,
) -> Result<Reply, String> {
    let solution = |task: &Task, omitted| {
        let listed = task.list(budget).map_err(|error| error.message)?;
        let finding = paper::solution_of(listed, &query.goal, omitted, budget)?;
        Ok::<_, String>(finding.map(|it| ShownSolution::new(&listed.question, it)))
    };
    Ok(match wanted {
        Inspection::Dimacs => Reply::Dimacs(clauses(&mut task, query, budget)?.to_dimacs()),
        Inspection::Without(constraint) => {
            Reply::Trial(solution(&task, Some(constraint))?.map(Box::new))
        }
        Inspection::Listing => {
            let has_slots =
                task.settings.engine == Engine::Paper && query.satisfiable == Some(true);
            let solution = if has_slots { solution(&task, None)? } else { None };
            Reply::Listing(
                Listing { constraints: samples(&clauses(&mut task, query, budget)?), solution }
                    .into(),
            )
        }
    })
}

/// A pruned query depends on the searches before it, so for that the whole check runs again.
fn clauses(task: &mut Task, wanted: &Query, budget: &Budget) -> Result<NamedClauses, String> {
    if task.settings.engine == Engine::Paper {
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
    let outcome = check(task, budget, &mut |event| {
        if let Event::Query(query) = event
            && (&query.goal, query.clauses) == (&wanted.goal, wanted.clauses)
        {
            found.clone_from(&query.named_clauses);
        }
    });
    outcome.map_err(Failure::into_message)?;
    found.ok_or_else(|| "This query did not come up again in time.".into())
}
