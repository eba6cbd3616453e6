//! Whether a machine accepts any run. SAT finds short runs soonest, and decision diagrams do the rest.

use super::bounded::bounded_search;
use super::fixed_points::{Emptiness, Encoded};
use super::turns::{Search, in_turn, race};
use crate::base::{Budget, Budgeted};
use crate::circuit::bdd::{Diagram, Space};
use crate::circuit::{Gates, Machine, MachineRun};
use crate::engine::Decider;
use std::rc::Rc;

pub enum Runs {
    Some(MachineRun, Decider),
    None(Emptiness),
}

/// Diagrams that are known to hold an accepted run: one to a state of the goal, or else into a fair core.
enum Reached {
    Goal,
    Core(Diagram),
    Nothing(Emptiness),
}

pub async fn find_run(gates: &Gates, machine: &Machine, budget: &Budget) -> Budgeted<Runs> {
    let by_diagrams = async {
        let (encoded, reached) = search_diagrams(gates, machine, budget).await?;
        let run = match reached {
            Reached::Nothing(emptiness) => return Ok(Some(Runs::None(emptiness))),
            Reached::Goal => encoded.run_to_goal(gates, machine, budget).await?,
            Reached::Core(core) => encoded.lasso(&core, gates, machine, budget).await?,
        };
        Ok(Some(Runs::Some(run, Decider::DecisionDiagrams)))
    };
    let by_sat = async {
        Ok(Some(Runs::Some(bounded_search(gates, machine, budget).await?, Decider::BoundedSearch)))
    };
    first_of(by_sat, by_diagrams, budget).await
}

/// Like [`find_run`], but a run is not spelled out. `None` if there is one.
pub async fn rule_out_runs(
    gates: &Gates,
    machine: &Machine,
    budget: &Budget,
) -> Budgeted<Option<Emptiness>> {
    let by_diagrams = async {
        let reached = search_diagrams(gates, machine, budget).await?.1;
        Ok(Some(if let Reached::Nothing(emptiness) = reached { Some(emptiness) } else { None }))
    };
    first_of(
        async { bounded_search(gates, machine, budget).await.map(|_| Some(None)) },
        by_diagrams,
        budget,
    )
    .await
}

async fn first_of<T>(
    by_sat: impl Future<Output = Budgeted<Option<T>>>,
    by_diagrams: impl Future<Output = Budgeted<Option<T>>>,
    budget: &Budget,
) -> Budgeted<T> {
    let searches: Vec<(_, Search<_>)> = vec![(1, Box::pin(by_sat)), (5, Box::pin(by_diagrams))];
    Ok(race(budget, searches).await?.expect("each search answers or runs out"))
}

/// Going forward is mostly quicker. Going back needs few steps where the formula nearly proves itself,
/// however long the model's paths are.
async fn search_diagrams(
    gates: &Gates,
    machine: &Machine,
    budget: &Budget,
) -> Budgeted<(Rc<Encoded>, Reached)> {
    let space = Rc::new(in_turn(budget, |it| Space::new(gates, machine, it)).await?);
    let encoded = Rc::new(Encoded::new(space, gates, machine, &[], budget).await?);
    let forward = async {
        let Some(reachable) = encoded.reachable_unless(&encoded.goal, budget).await? else {
            return Ok(Some(Reached::Goal));
        };
        let (core, emptiness) = encoded.fair_core(&reachable, budget).await?;
        Ok(Some(if core.is_empty() { Reached::Nothing(emptiness) } else { Reached::Core(core) }))
    };
    let backward = async {
        let (core, emptiness) = encoded.fair_core(&encoded.space.all, budget).await?;
        let (all, start) = (&encoded.space.all, &encoded.start);
        let Some(to_goal) = encoded.reaching_unless(&encoded.goal, all, start, budget).await?
        else {
            return Ok(Some(Reached::Goal));
        };
        let Some(to_core) = encoded.reaching_unless(&core, all, start, budget).await? else {
            return Ok(Some(Reached::Core(core)));
        };
        let invariant = in_turn(budget, |it| to_goal.or(&to_core, it)).await?.not();
        Ok(Some(Reached::Nothing(Emptiness { invariant, ..emptiness })))
    };
    let searches: Vec<(_, Search<_>)> = vec![(4, Box::pin(forward)), (1, Box::pin(backward))];
    let reached = race(budget, searches).await?.expect("each search answers or runs out");
    Ok((encoded, reached))
}
