//! The steps of a machine, as a conjunction that is never built whole (Burch, Clarke and Long, 1991).
//! Its parts are gathered into clusters, and each variable is hidden after the last that reads it.

use super::{Diagram, Space, Variables};
use crate::base::{Budget, Budgeted, Resource, Work};
use crate::circuit::{Gates, Machine, Signal};
use biodivine_lib_bdd::op_function;

const MOST_CLUSTER_NODES: usize = if cfg!(test) { 30 } else { 20_000 };
const WORK_PER_CLUSTER_NODE: Work = 10;

pub struct Relation {
    clusters: Vec<Diagram>,
    /// For each cluster, what is hidden with it on a step forward, and on a step back.
    forward: Vec<Variables>,
    backward: Vec<Variables>,
}

impl Relation {
    /// `watched` are the signals that steps will be chosen by. Other inputs are hidden for good where
    /// that is easy.
    pub fn new(
        space: &Space,
        gates: &Gates,
        machine: &Machine,
        watched: &[Signal],
        budget: &Budget,
    ) -> Budgeted<Self> {
        let changing = Vec::from_iter(machine.latches.iter().filter(|it| it.now != it.next));
        let nexts = changing.iter().map(|latch| latch.next);
        let mut parts = space.diagrams(
            gates,
            &Vec::from_iter(nexts.chain(gates.conjuncts(&machine.step))),
            budget,
        )?;
        let mut next = space.variables_of([]);
        for (part, variable) in
            parts.iter_mut().zip(changing.iter().filter_map(|&&it| space.next_variable(it)))
        {
            next.insert(variable);
            let value = space.none.cube(vec![(variable, true)]);
            *part = value.combine(part, op_function::xor, [true, false], budget)?;
        }
        let mut inputs = space.variables_of(machine.inputs.iter().copied());
        inputs.difference_with(&next);
        let mut private = inputs.clone();
        private.difference_with(&space.variables_of(gates.leaves(watched)));
        let clusters =
            clustered(parts, &private, budget)?.unwrap_or_else(|| vec![space.all.clone()]);
        let now = space.variables_of(changing.iter().map(|latch| latch.now));
        let [forward, backward] = [now, next].map(|own| schedule(&clusters, &own | &inputs));
        Ok(Self { clusters, forward, backward })
    }

    /// The targets of these steps, as next values. The steps may be given by their sources and inputs.
    pub fn targets(&self, steps: &Diagram, budget: &Budget) -> Budgeted<Diagram> {
        self.product(steps, &self.forward, budget)
    }

    /// The sources of these steps, which may be given by their sources, inputs and targets.
    pub fn sources(&self, steps: &Diagram, budget: &Budget) -> Budgeted<Diagram> {
        self.product(steps, &self.backward, budget)
    }

    fn product(&self, set: &Diagram, hidden: &[Variables], budget: &Budget) -> Budgeted<Diagram> {
        if set.is_empty() {
            return Ok(set.clone());
        }
        let mut clusters = self.clusters.iter().zip(hidden);
        clusters
            .try_fold(set.clone(), |set, (cluster, hidden)| set.and_exists(cluster, hidden, budget))
    }
}

/// Joins neighbours in rounds, as long as they stay small. `None` if every part is true.
fn clustered(
    mut parts: Vec<Diagram>,
    private: &Variables,
    budget: &Budget,
) -> Budgeted<Option<Vec<Diagram>>> {
    parts.retain(|part| !part.is_full());
    parts.sort_by_cached_key(|part| part.support().maximum());
    let mut readers = vec![0; private.len()];
    parts.iter().for_each(|part| part.support().ones().for_each(|it| readers[it] += 1));
    // With each cluster, whether it is too large to join the one before.
    let mut clusters = Vec::from_iter(parts.into_iter().map(|part| (part, false)));
    while clusters.iter().skip(1).any(|(_, stays_apart)| !stays_apart) {
        let mut waiting = std::mem::take(&mut clusters).into_iter().peekable();
        while let Some((first, stays_apart)) = waiting.next() {
            let mut cluster = first;
            if let Some((second, is_refused @ false)) = waiting.peek_mut() {
                match joined(&cluster, second, private, &mut readers, budget)? {
                    Some(both) => (cluster, _) = (both, waiting.next()),
                    None => *is_refused = true,
                }
            }
            clusters.push((cluster, stays_apart));
        }
    }
    Ok((!clusters.is_empty()).then(|| clusters.into_iter().map(|it| it.0).collect()))
}

/// Hides the private variables that no other cluster reads. `None` if the result is too large.
fn joined(
    first: &Diagram,
    second: &Diagram,
    private: &Variables,
    readers: &mut [usize],
    budget: &Budget,
) -> Budgeted<Option<Diagram>> {
    let supports = [first, second].map(Diagram::support);
    let own_readers = |variable| supports.iter().filter(|support| support[variable]).count();
    let mut hidden = private & &(&supports[0] | &supports[1]);
    private.ones().filter(|&it| readers[it] > own_readers(it)).for_each(|it| hidden.remove(it));
    let share = budget.with_work(200 + WORK_PER_CLUSTER_NODE * MOST_CLUSTER_NODES as Work);
    match first.and_exists(second, &hidden, &share) {
        Ok(both) if both.size() <= MOST_CLUSTER_NODES => {
            supports.iter().flat_map(Variables::ones).for_each(|it| readers[it] -= 1);
            both.support().ones().for_each(|it| readers[it] += 1);
            Ok(Some(both))
        }
        Err(why) if why.resource != Resource::Work || budget.work_left() == 0 => Err(why),
        _ => Ok(None),
    }
}

/// Each variable goes with the last cluster that reads it, or else with the first.
fn schedule(clusters: &[Diagram], mut waiting: Variables) -> Vec<Variables> {
    let mut schedule = Vec::new();
    for cluster in clusters[1..].iter().rev() {
        let hidden = &waiting & &cluster.support();
        waiting.difference_with(&hidden);
        schedule.push(hidden);
    }
    schedule.push(waiting);
    schedule.reverse();
    schedule
}
