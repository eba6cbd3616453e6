//! Spells out a run that diagrams have shown to exist (Clarke, Grumberg, McMillan and Zhao, 1995).
//! Diagrams give its states, and SAT the inputs between them.

use super::fixed_points::{Encoded, meet};
use super::turns::in_turn;
use crate::base::{Budget, Budgeted};
use crate::circuit::bdd::Diagram;
use crate::circuit::{Gates, Machine, MachineRun, Moment, Signal, Solver};

/// A state, and what the step from it must meet.
type Stop = (Moment, Signal);

impl Encoded {
    pub async fn run_to_goal(
        &self,
        gates: &Gates,
        machine: &Machine,
        budget: &Budget,
    ) -> Budgeted<MachineRun> {
        let mut stops =
            self.route(&self.start, &self.goal, &self.space.all, machine, budget).await?;
        stops.last_mut().expect("a route has a state").1 = machine.goal;
        with_inputs(&stops, None, gates, machine, budget).await
    }

    /// It goes through each fairness condition, and tries to return. If it cannot, it has come to a
    /// later component, and tries again from as far on as it can get.
    pub async fn lasso(
        &self,
        core: &Diagram,
        gates: &Gates,
        machine: &Machine,
        budget: &Budget,
    ) -> Budgeted<MachineRun> {
        let mut stops = self.route(&self.start, core, &self.space.all, machine, budget).await?;
        loop {
            let loop_start = stops.len() - 1;
            for (condition, signal) in self.recurring.iter().zip(machine.recurring()) {
                let sources = in_turn(budget, |it| self.preimage(condition, core, it)).await?;
                let mut here = self.go_on(&mut stops, &sources, core, machine, budget).await?;
                here =
                    in_turn(budget, |it| self.image(&here.and(condition, it)?, it)?.and(core, it))
                        .await?;
                stops.last_mut().expect("a route has a state").1 = signal;
                // Going straight back makes the shortest loop.
                let home = self.space.singleton(&stops[loop_start].0);
                let next =
                    if in_turn(budget, |it| meet(&here, &home, it)).await? { &home } else { &here };
                stops.push((self.space.pick(next, machine), Signal::TRUE));
            }
            let home = self.space.singleton(&stops[loop_start].0);
            self.go_on(&mut stops, &home, core, machine, budget).await?;
            if stops[stops.len() - 1].0 == stops[loop_start].0 {
                stops.pop();
                return with_inputs(&stops, Some(loop_start), gates, machine, budget).await;
            }
        }
    }

    /// Adds a [`Self::route`] from the last stop, and gives where it ends.
    async fn go_on(
        &self,
        stops: &mut Vec<Stop>,
        targets: &Diagram,
        within: &Diagram,
        machine: &Machine,
        budget: &Budget,
    ) -> Budgeted<Diagram> {
        let here = self.space.singleton(&stops.pop().expect("a route has a state").0);
        stops.extend(self.route(&here, targets, within, machine, budget).await?);
        Ok(self.space.singleton(&stops[stops.len() - 1].0))
    }

    /// A shortest path to one of the targets, or else to one of the farthest states.
    async fn route(
        &self,
        sources: &Diagram,
        targets: &Diagram,
        within: &Diagram,
        machine: &Machine,
        budget: &Budget,
    ) -> Budgeted<Vec<Stop>> {
        let (mut rings, mut seen) = (vec![sources.clone()], sources.clone());
        let mut wanted = loop {
            let ring = &rings[rings.len() - 1];
            let reached = in_turn(budget, |it| ring.and(targets, it)).await?;
            if !reached.is_empty() {
                break reached;
            }
            let next =
                in_turn(budget, |it| self.image(ring, it)?.and(within, it)?.without(&seen, it))
                    .await?;
            if next.is_empty() {
                break ring.clone();
            }
            seen = in_turn(budget, |it| seen.or(&next, it)).await?;
            rings.push(next);
        };
        let mut stops = Vec::new();
        while rings.pop().is_some() {
            let state = self.space.pick(&wanted, machine);
            if let Some(ring) = rings.last() {
                let here = self.space.singleton(&state);
                wanted =
                    in_turn(budget, |it| self.preimage(&self.space.all, &here, it)?.and(ring, it))
                        .await?;
            }
            stops.push((state, Signal::TRUE));
        }
        stops.reverse();
        Ok(stops)
    }
}

async fn with_inputs(
    stops: &[Stop],
    loop_start: Option<usize>,
    gates: &Gates,
    machine: &Machine,
    budget: &Budget,
) -> Budgeted<MachineRun> {
    let (mut solver, mut moments) = (Solver::for_steps(gates, machine, budget), Vec::new());
    for (place, (state, condition)) in stops.iter().enumerate() {
        let mut assumed = [state.literals(), &[*condition]].concat();
        if let Some((next, _)) = stops.get(place + 1).or(loop_start.map(|start| &stops[start])) {
            assumed
                .extend(machine.latches.iter().map(|it| it.next.negated_if(!next.holds(it.now))));
        }
        let is_step = in_turn(budget, |it| solver.solve(gates, &assumed, it)).await?;
        assert!(is_step, "the diagrams and the clauses are of one circuit");
        moments.push(solver.step(machine).0);
    }
    Ok(MachineRun { moments, loop_start })
}
