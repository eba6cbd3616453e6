//! The steps of a machine, as a conjunction that is never built whole (Burch, Clarke and Long, 1991).
//! Its parts are gathered into clusters, and each variable is hidden after the last that reads it.

use super::{Diagram, Space, Variables};
use crate::base::{Budget, Budgeted, Resource, Work};
use crate::circuit::{Gates, Machine, Signal};
use biodivine_lib_bdd::op_function;

const MOST_CLUSTER_NODES: usize = if cfg!(test) { 30 } else { 40_000 };
const MOST_VARIABLES_WEIGHED: usize = 64;
const WORK_PER_CLUSTER_NODE: Work = 10;
const RESTRICTING_WORK: Work = 2_000_000;

#[derive(Clone)]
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

    /// The same steps from these sources alone, if the relation is one cluster and stays small.
    pub fn restricted(&self, sources: &Diagram, budget: &Budget) -> Budgeted<Option<Self>> {
        let [whole] = &self.clusters[..] else { return Ok(None) };
        let restricted = unless_too_long(|it| whole.and(sources, it), RESTRICTING_WORK, budget)?;
        let (forward, backward) = (self.forward.clone(), self.backward.clone());
        Ok(restricted.map(|it| Self { clusters: vec![it], forward, backward }))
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

/// First it joins the readers of each private variable, which can then be hidden: those of the
/// variable whose readers read least, and so on. Then it joins what is left. `None` if every part is true.
fn clustered(
    parts: Vec<Diagram>,
    private: &Variables,
    budget: &Budget,
) -> Budgeted<Option<Vec<Diagram>>> {
    let with_support = |part: Diagram| (part.support(), part);
    let mut parts =
        Vec::from_iter(parts.into_iter().filter(|part| !part.is_full()).map(with_support));
    let (mut readers, mut untried) = (vec![0; private.len()], private.clone());
    parts.iter().flat_map(|part| part.0.ones()).for_each(|it| readers[it] += 1);
    loop {
        let extent = |&variable: &usize| {
            let mut read = Variables::with_capacity(private.len());
            parts.iter().filter(|part| part.0[variable]).for_each(|part| read.union_with(&part.0));
            read.count_ones(..)
        };
        let open = Vec::from_iter(
            untried.ones().filter(|&it| 0 < readers[it] && readers[it] < parts.len()),
        );
        budget.spend(open.len().min(MOST_VARIABLES_WEIGHED) * parts.len() / 8)?;
        let Some(variable) = open.into_iter().take(MOST_VARIABLES_WEIGHED).min_by_key(extent)
        else {
            break;
        };
        let bucket = Vec::from_iter(parts.extract_if(.., |part| part.0[variable]));
        // Any other with just these readers would fare no better.
        let is_alike = |&other: &usize| {
            readers[other] == bucket.len() && bucket.iter().all(|part| part.0[other])
        };
        Vec::from_iter(untried.ones().filter(is_alike))
            .into_iter()
            .for_each(|it| untried.remove(it));
        let bucket = bucket.into_iter().map(|part| part.1).collect();
        parts.extend(
            joined_in_rounds(bucket, private, &mut readers, budget)?.into_iter().map(with_support),
        );
    }
    let clusters = joined_in_rounds(
        parts.into_iter().map(|part| part.1).collect(),
        private,
        &mut readers,
        budget,
    )?;
    Ok((!clusters.is_empty()).then_some(clusters))
}

/// Joins neighbours, as long as they stay small.
fn joined_in_rounds(
    mut parts: Vec<Diagram>,
    private: &Variables,
    readers: &mut [usize],
    budget: &Budget,
) -> Budgeted<Vec<Diagram>> {
    parts.sort_by_cached_key(|part| part.support().maximum());
    if let [only] = &parts[..] {
        return Ok(vec![
            joined(only, &only.cube(Vec::new()), private, readers, budget)?
                .unwrap_or_else(|| only.clone()),
        ]);
    }
    // With each cluster, whether it is too large to join the one before.
    let mut clusters = Vec::from_iter(parts.into_iter().map(|part| (part, false)));
    while clusters.iter().skip(1).any(|(_, stays_apart)| !stays_apart) {
        let mut waiting = std::mem::take(&mut clusters).into_iter().peekable();
        while let Some((first, stays_apart)) = waiting.next() {
            let mut cluster = first;
            if let Some((second, is_refused @ false)) = waiting.peek_mut() {
                match joined(&cluster, second, private, readers, budget)? {
                    Some(both) => (cluster, _) = (both, waiting.next()),
                    None => *is_refused = true,
                }
            }
            clusters.push((cluster, stays_apart));
        }
    }
    Ok(clusters.into_iter().map(|it| it.0).collect())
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
    let work = 200 + WORK_PER_CLUSTER_NODE * MOST_CLUSTER_NODES as Work;
    let both = unless_too_long(|it| first.and_exists(second, &hidden, it), work, budget)?;
    Ok(both.filter(|it| it.size() <= MOST_CLUSTER_NODES).inspect(|both| {
        supports.iter().flat_map(Variables::ones).for_each(|it| readers[it] -= 1);
        both.support().ones().for_each(|it| readers[it] += 1);
    }))
}

fn unless_too_long(
    build: impl FnOnce(&Budget) -> Budgeted<Diagram>,
    work: Work,
    budget: &Budget,
) -> Budgeted<Option<Diagram>> {
    match build(&budget.with_work(work)) {
        Err(why) if why.resource == Resource::Work && budget.work_left() > 0 => Ok(None),
        outcome => outcome.map(Some),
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
