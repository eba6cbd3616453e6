//! Whether a machine accepts any run. SAT finds short runs soonest, induction shows that some goals
//! are out of reach, and decision diagrams can do it all.

use super::bounded::BoundedSearch;
use super::emptiness::{DiagramProof, Emptiness};
use super::fixed_points::Encoded;
use super::induction::prove_by_induction;
use super::turns::{Search, Share, in_turn, race};
use crate::base::{Budget, Budgeted};
use crate::circuit::bdd::{Diagram, Space};
use crate::circuit::{Gates, Machine, MachineRun};
use crate::engine::Decider;
use std::rc::Rc;

pub enum Runs<R = MachineRun> {
    Some(R, Decider),
    None(Emptiness),
}

/// What diagrams know of an accepted run: it leads to a state of the goal, or else into a fair core.
enum Reached {
    Goal,
    Core(Diagram),
    Nothing(Emptiness),
}

/// Runs of the `likely` length, or shorter, are tried before all else.
pub async fn find_run(
    gates: &Gates,
    machine: &Machine,
    likely: usize,
    budget: &Budget,
) -> Budgeted<Runs> {
    let by_diagrams = async {
        let (encoded, reached) = search_diagrams(gates, machine, budget).await?;
        let run = match reached {
            Reached::Nothing(emptiness) => return Ok(Runs::None(emptiness)),
            Reached::Goal => encoded.run_to_goal(gates, machine, budget).await?,
            Reached::Core(core) => encoded.lasso(&core, gates, machine, budget).await?,
        };
        Ok(Runs::Some(run, Decider::DecisionDiagrams))
    };
    search(gates, machine, likely, by_diagrams, |run| run, budget).await
}

/// Like [`find_run`], but a run is not spelled out. `None` if there is one.
pub async fn rule_out_runs(
    gates: &Gates,
    machine: &Machine,
    likely: usize,
    budget: &Budget,
) -> Budgeted<Option<Emptiness>> {
    let by_diagrams = async {
        Ok(match search_diagrams(gates, machine, budget).await?.1 {
            Reached::Nothing(emptiness) => Runs::None(emptiness),
            _ => Runs::Some((), Decider::DecisionDiagrams),
        })
    };
    let runs = search(gates, machine, likely, by_diagrams, drop, budget).await?;
    Ok(if let Runs::None(emptiness) = runs { Some(emptiness) } else { None })
}

async fn search<R>(
    gates: &Gates,
    machine: &Machine,
    likely: usize,
    by_diagrams: impl Future<Output = Budgeted<Runs<R>>>,
    keep: fn(MachineRun) -> R,
    budget: &Budget,
) -> Budgeted<Runs<R>> {
    let (mut bounded, found) = (BoundedSearch::new(gates, machine, budget), |run| {
        Runs::Some(keep(run), Decider::BoundedSearch)
    });
    if let Some(run) = bounded.up_to(likely, budget).await? {
        return Ok(found(run));
    }
    let searches: Vec<(_, Search<_>)> = vec![
        (
            Share::Fading(1),
            Box::pin(async move { Ok(bounded.up_to(usize::MAX, budget).await?.map(found)) }),
        ),
        (
            Share::Steady(3),
            Box::pin(async {
                Ok(prove_by_induction(gates, machine, budget).await?.map(Runs::None))
            }),
        ),
        (Share::Steady(3), Box::pin(async { by_diagrams.await.map(Some) })),
    ];
    Ok(race(budget, searches).await?.expect("diagrams answer or run out"))
}

/// Going forward is mostly quicker. Going back needs few steps where the formula nearly proves itself,
/// however long the model's paths are.
async fn search_diagrams(
    gates: &Gates,
    machine: &Machine,
    budget: &Budget,
) -> Budgeted<(Rc<Encoded>, Reached)> {
    let space = Rc::new(in_turn(budget, |it| Space::new(gates, machine, it)).await?);
    let encoded = Rc::new(Encoded::new(space.clone(), gates, machine, &[], budget).await?);
    let forward = async {
        let Some(reachable) = encoded.reachable_unless(&encoded.goal, budget).await? else {
            return Ok(Some(Reached::Goal));
        };
        let (core, proof) = encoded.fair_core(&reachable, budget).await?;
        Ok(Some(if core.is_empty() {
            Reached::Nothing(Emptiness::Diagrams(proof))
        } else {
            Reached::Core(core)
        }))
    };
    let backward = async {
        let (core, proof) = encoded.fair_core(&space.all, budget).await?;
        let Some(to_goal) =
            encoded.reaching_unless(&encoded.goal, &space.all, &encoded.start, budget).await?
        else {
            return Ok(Some(Reached::Goal));
        };
        let Some(to_core) =
            encoded.reaching_unless(&core, &space.all, &encoded.start, budget).await?
        else {
            return Ok(Some(Reached::Core(core)));
        };
        let invariant = in_turn(budget, |it| to_goal.or(&to_core, it)).await?.not();
        Ok(Some(Reached::Nothing(Emptiness::Diagrams(DiagramProof { invariant, ..proof }))))
    };
    let searches: Vec<(_, Search<_>)> =
        vec![(Share::Steady(5), Box::pin(forward)), (Share::Steady(1), Box::pin(backward))];
    let reached = race(budget, searches).await?.expect("each search answers or runs out");
    Ok((encoded, reached))
}
