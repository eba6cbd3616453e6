//! The states that a machine reaches, and those on its fair cycles (Emerson and Lei, 1986).

use super::emptiness::{DiagramProof, MOST_PROOF_NODES};
use super::turns::in_turn;
use crate::base::{Budget, Budgeted};
use crate::circuit::bdd::{Diagram, Relation, Space};
use crate::circuit::{Gates, Machine, Signal};
use std::rc::Rc;

/// A machine as diagrams.
pub struct Encoded {
    pub space: Rc<Space>,
    pub relation: Relation,
    pub start: Diagram,
    pub lasting: Diagram,
    /// Of [`Machine::recurring`].
    pub recurring: Vec<Diagram>,
    /// The states from which a step can meet the goal.
    pub goal: Diagram,
}

impl Encoded {
    /// `watched` are the signals of other machines that read this one.
    pub async fn new(
        space: Rc<Space>,
        gates: &Gates,
        machine: &Machine,
        watched: &[Signal],
        budget: &Budget,
    ) -> Budgeted<Self> {
        let conditions = [machine.recurring(), vec![machine.lasting, machine.goal]].concat();
        let watched = [watched, &conditions].concat();
        let relation =
            in_turn(budget, |it| Relation::new(&space, gates, machine, &watched, it)).await?;
        let start = in_turn(budget, |it| space.diagram(gates, &machine.start, it)).await?;
        let mut recurring = in_turn(budget, |it| space.diagrams(gates, &conditions, it)).await?;
        let (lasting, goal) =
            (recurring.remove(conditions.len() - 2), recurring.remove(conditions.len() - 2));
        let goal = in_turn(budget, |it| relation.sources(&goal, it)).await?;
        Ok(Self { space, relation, start, lasting, recurring, goal })
    }

    pub fn image(&self, states: &Diagram, budget: &Budget) -> Budgeted<Diagram> {
        Ok(self.space.swap(&self.relation.targets(states, budget)?, budget))
    }

    /// The states that can step into `targets` while `condition` holds.
    pub fn preimage(
        &self,
        condition: &Diagram,
        targets: &Diagram,
        budget: &Budget,
    ) -> Budgeted<Diagram> {
        self.relation.sources(&condition.and(&self.space.swap(targets, budget), budget)?, budget)
    }

    /// `None` as soon as one of the `avoided` states is reached.
    pub async fn reachable_unless(
        &self,
        avoided: &Diagram,
        budget: &Budget,
    ) -> Budgeted<Option<Diagram>> {
        closure(
            &self.start,
            &|states, it| self.image(states, it),
            &|new, _, it| meet(new, avoided, it),
            budget,
        )
        .await
    }

    /// The states that can reach `targets` by way of `within`. `None` as soon as one is `avoided`.
    pub async fn reaching_unless(
        &self,
        targets: &Diagram,
        within: &Diagram,
        avoided: &Diagram,
        budget: &Budget,
    ) -> Budgeted<Option<Diagram>> {
        let step = |states: &Diagram, it: &Budget| {
            self.preimage(&self.space.all, states, it)?.and(within, it)
        };
        closure(targets, &step, &|new, _, it| meet(new, avoided, it), budget).await
    }

    pub async fn reaching(
        &self,
        targets: &Diagram,
        within: &Diagram,
        budget: &Budget,
    ) -> Budgeted<Diagram> {
        Ok(self
            .reaching_unless(targets, within, &self.space.none, budget)
            .await?
            .expect("nothing is avoided"))
    }

    /// The states that start a fair run which stays `within` and lasting, and why no others do.
    pub async fn fair_core(
        &self,
        within: &Diagram,
        budget: &Budget,
    ) -> Budgeted<(Diagram, DiagramProof)> {
        let candidates = in_turn(budget, |it| within.and(&self.lasting, it)).await?;
        let (mut core, mut layers, mut nodes, mut unchanged) =
            (candidates.clone(), Vec::new(), 0, 0);
        for (index, condition) in self.recurring.iter().enumerate().cycle() {
            if unchanged == self.recurring.len() || core.is_empty() {
                break;
            }
            let mut kept =
                in_turn(budget, |it| self.preimage(condition, &core, it)?.and(&core, it)).await?;
            if !condition.is_full() {
                kept = self.reaching(&kept, &core, budget).await?;
            }
            unchanged += 1;
            if !in_turn(budget, |it| core.without(&kept, it)).await?.is_empty() {
                nodes += kept.size() + 100;
                layers.extend((nodes <= MOST_PROOF_NODES).then(|| (index, kept.clone())));
                (core, unchanged) = (kept, 0);
            }
        }
        let layers = (nodes <= MOST_PROOF_NODES).then_some(layers);
        Ok((
            core,
            DiagramProof {
                space: self.space.clone(),
                invariant: within.clone(),
                candidates,
                layers,
            },
        ))
    }
}

pub fn meet(one: &Diagram, other: &Diagram, budget: &Budget) -> Budgeted<bool> {
    Ok(!one.and(other, budget)?.is_empty())
}

/// All that steps lead to from `first`. `stops` is asked of the newest states and of all so far, and
/// ends it with `None`.
pub async fn closure(
    first: &Diagram,
    step: &dyn Fn(&Diagram, &Budget) -> Budgeted<Diagram>,
    stops: &dyn Fn(&Diagram, &Diagram, &Budget) -> Budgeted<bool>,
    budget: &Budget,
) -> Budgeted<Option<Diagram>> {
    let (mut all, mut newest) = (first.clone(), first.clone());
    while !newest.is_empty() {
        let grow = |it: &Budget| {
            if stops(&newest, &all, it)? {
                return Ok(None);
            }
            let new = step(if newest.size() < all.size() { &newest } else { &all }, it)?
                .without(&all, it)?;
            Ok(Some((all.or(&new, it)?, new)))
        };
        let Some(grown) = in_turn(budget, grow).await? else { return Ok(None) };
        (all, newest) = grown;
    }
    Ok(Some(all))
}
