//! Finds an invariant with ranks: all the states that attacks reach, ranked by their strongly
//! connected components.

use crate::base::{Budget, Graph, Idx, SliceInterner, components, intersection};
use crate::engine::stop::Stop;
use crate::evidence::{Claim, MemberId, Promise, RankedInvariant, Sets, Strategy};

/// An attack that succeeds contradicts the verdict, or the game that gave the strategy.
pub fn rank(
    claim: &Claim,
    strategy: Option<&Strategy>,
    budget: &Budget,
) -> Result<RankedInvariant, Stop> {
    let mut attacks = claim.attacks(strategy, Sets::default(), budget)?;
    let mut members = SliceInterner::<MemberId, u32>::starting_with(&[&attacks.start()]);
    let mut pending_sets = SliceInterner::<u32, Promise>::default();
    let (mut graph, mut edges) = (Graph::<u32, (u32, u32)>::default(), Vec::new());
    let account = budget.open("looking for an invariant");
    while graph.state_count() < members.count() {
        let from = members[MemberId::new(graph.state_count())].to_vec();
        attacks.edges(&from, &mut |to, pending| {
            edges.push((members.intern(to).0, pending_sets.intern(pending)))
        })?;
        graph.push_state(edges.drain(..));
        account.record(members.count(), members.bytes() + graph.bytes() + 24 * members.count());
    }
    let ranks = components(members.count(), |it| graph.successors(it).iter().map(|edge| edge.0));
    // For each rank, what all the edges within it leave pending.
    let mut common =
        vec![None::<Vec<Promise>>; ranks.iter().max().map_or(0, |&it| it as usize + 1)];
    for (member, &rank) in graph.states().zip(&ranks) {
        for &(_, pending) in
            graph.successors(member).iter().filter(|it| ranks[it.0 as usize] == rank)
        {
            let (common, pending) = (&mut common[rank as usize], &pending_sets[pending]);
            *common = Some(intersection(common.as_deref().unwrap_or(pending), pending));
        }
    }
    let starved = |common: &Option<Vec<_>>| {
        common.as_ref().map(|it| it.first().copied().ok_or_else(Stop::disagreement)).transpose()
    };
    let starved = common.iter().map(starved).collect::<Result<_, _>>()?;
    Ok(RankedInvariant { sets: attacks.sets().clone(), members, ranks: ranks.into(), starved })
}
