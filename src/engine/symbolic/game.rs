//! The simulation game. At each step the outer machine moves, and then the inner one. If the inner
//! one can always keep going, and be fair whenever the outer one is, it has a reply to every run.
//!
//! That is a GR(1) game (Piterman, Pnueli and Sa'ar, 2006). Losing it refutes nothing, since a reply
//! may depend on the future. So it is played again with the outer machine's inputs shown earlier.

use super::fixed_points::{Encoded, closure};
use super::guessing::is_unanswered;
use super::problem::Problem;
use super::runs::{Runs, find_run};
use super::technique::Finding;
use super::turns::in_turn;
use crate::base::{Budget, Budgeted, are_disjoint, set_of};
use crate::circuit::bdd::{Diagram, Relation, Space, Variables};
use crate::circuit::{Gates, Latch, Machine};
use crate::engine::Decider;
use crate::evidence::SymbolicArgument;
use std::rc::Rc;

const MOST_REACHABLE_NODES: usize = if cfg!(test) { 40 } else { 5_000 };

pub async fn play(
    problem: &Problem<'_>,
    most_lookahead: usize,
    budget: &Budget,
) -> Budgeted<Option<Finding>> {
    let (mut gates, mut outer) = (problem.gates.clone(), problem.outer.clone());
    for lookahead in 0..=most_lookahead {
        let game = SymbolicGame::new(&mut gates, &outer, &problem.inner, budget).await?;
        let lost = game.starts_outside(&game.winning_positions().await?).await?;
        if lost.is_empty() {
            return Ok(Some(Finding::Holds(SymbolicArgument::Game { lookahead }, None)));
        }
        // Where the start alone decides, as a choice of parameters does, any run from there has no reply.
        let mut from_lost = outer.clone();
        from_lost.start.push(game.outer.space.signal(&lost, &mut gates));
        drop((game, lost));
        if let Runs::Some(run, _) = find_run(&gates, &from_lost, 0, budget).await?
            && is_unanswered(problem, &run, budget).await?
        {
            return Ok(Some(Finding::Run(run, Decider::DecisionDiagrams)));
        }
        let shown =
            Vec::from_iter(outer.inputs.iter().map(|&now| Latch { now, next: gates.twin(now) }));
        outer.inputs = shown.iter().map(|latch| latch.next).collect();
        outer.latches.extend(shown);
    }
    Ok(None)
}

/// Leaving out unreachable states helps only as long as the rest make a simple set.
fn is_intricate(_: &Diagram, reached: &Diagram, _: &Budget) -> Budgeted<bool> {
    Ok(reached.size() > MOST_REACHABLE_NODES)
}

struct SymbolicGame<'b> {
    outer: Encoded,
    inner: Encoded,
    inner_state: Variables,
    /// The outer machine's first states that start an accepted run, and as next states all that do.
    outer_starts: Diagram,
    outer_targets: Diagram,
    /// Positions in which the outer machine cannot break the body at once.
    arena: Diagram,
    budget: &'b Budget,
}

impl<'b> SymbolicGame<'b> {
    async fn new(
        gates: &mut Gates,
        outer: &Machine,
        inner: &Machine,
        budget: &'b Budget,
    ) -> Budgeted<Self> {
        let both = outer.beside(inner, gates);
        let (gates, inputs) = (&*gates, set_of(inner.inputs.iter().copied()));
        // Conditions that the inner machine has no say in are kept out of its moves, which stay small so.
        let (guards, step): (Vec<_>, Vec<_>) = gates
            .conjuncts(&inner.step)
            .into_iter()
            .partition(|&it| are_disjoint(&[gates.leaves(&[it]), inputs.clone()]));
        let space = Rc::new(
            in_turn(budget, |it| Space::shared_by(&[outer, inner], gates, &both, it)).await?,
        );
        let inner_state = space.variables_of(inner.state());
        let outer = Encoded::new(space.clone(), gates, outer, &inner.roots(), budget).await?;
        let inner =
            Encoded::new(space.clone(), gates, &Machine { step, ..inner.clone() }, &[], budget)
                .await?;
        let guards = in_turn(budget, |it| space.diagrams(gates, &guards, it)).await?;
        let outer_step = |states: &Diagram, it: &Budget| outer.image(states, it);
        let reachable = closure(&outer.start, &outer_step, &is_intricate, budget)
            .await?
            .unwrap_or_else(|| space.all.clone());
        let live = outer
            .reaching(&outer.fair_core(&reachable, budget).await?.0, &reachable, budget)
            .await?;
        let (outer_starts, outer_targets) =
            (in_turn(budget, |it| outer.start.and(&live, it)).await?, space.swap(&live, budget));
        let mut escapes = Vec::new();
        for guard in &guards {
            let escape =
                |it: &Budget| outer.relation.sources(&outer_targets.without(guard, it)?, it);
            escapes.push(in_turn(budget, escape).await?);
        }
        let safe = |positions: Diagram, it: &Budget| {
            escapes.iter().try_fold(positions, |rest, escape| rest.without(escape, it))
        };
        let step = |positions: &Diagram, it: &Budget| {
            let halfway = inner.relation.targets(positions, it)?;
            safe(outer.image(&halfway, it)?.and(&live, it)?, it)
        };
        let first = in_turn(budget, |it| safe(outer_starts.and(&inner.start, it)?, it)).await?;
        let arena = match closure(&first, &step, &is_intricate, budget).await? {
            Some(reachable) => reachable,
            None => in_turn(budget, |it| safe(live.clone(), it)).await?,
        };
        Ok(Self { outer, inner, inner_state, outer_starts, outer_targets, arena, budget })
    }

    /// The outer machine's moves that the inner one can answer by a move into `targets` that meets `condition`.
    async fn answered(&self, condition: &Diagram, targets: &Diagram) -> Budgeted<Diagram> {
        in_turn(self.budget, |it| self.inner.preimage(condition, targets, it)).await
    }

    /// Those of the positions from which the outer machine, by these `moves`, has only `answered` ones.
    async fn controlled(
        &self,
        moves: &Relation,
        positions: &Diagram,
        answered: &Diagram,
    ) -> Budgeted<Diagram> {
        let lost = |it: &Budget| moves.sources(&self.outer_targets.without(answered, it)?, it);
        in_turn(self.budget, |it| positions.without(&lost(it)?, it)).await
    }

    /// The outer machine's moves, or just those from the positions.
    async fn moves_from(&self, positions: &Diagram) -> Budgeted<Relation> {
        let restricted =
            in_turn(self.budget, |it| self.outer.relation.restricted(positions, it)).await?;
        Ok(restricted.unwrap_or_else(|| self.outer.relation.clone()))
    }

    async fn is_subset(&self, small: &Diagram, large: &Diagram) -> Budgeted<bool> {
        Ok(in_turn(self.budget, |it| small.without(large, it)).await?.is_empty())
    }

    async fn starts_outside(&self, won: &Diagram) -> Budgeted<Diagram> {
        let lost = |it: &Budget| {
            self.outer_starts.without(&self.inner.start.and_exists(won, &self.inner_state, it)?, it)
        };
        in_turn(self.budget, lost).await
    }

    /// Those of the positions from which the inner machine can stay among them until a move of
    /// `progress`, or for ever while the outer machine misses `assumption`.
    async fn waiting(
        &self,
        moves: &Relation,
        mut positions: Diagram,
        progress: &Diagram,
        assumption: &Diagram,
    ) -> Budgeted<Diagram> {
        if assumption.is_full() {
            return self.controlled(moves, &positions, progress).await;
        }
        loop {
            let stays = self.answered(&self.inner.space.all, &positions).await?;
            let answered =
                in_turn(self.budget, |it| stays.without(assumption, it)?.or(progress, it)).await?;
            let kept = self.controlled(moves, &positions, &answered).await?;
            if self.is_subset(&positions, &kept).await? {
                return Ok(positions);
            }
            positions = kept;
        }
    }

    /// The outer machine loses unless it comes to last. So the game from there on is solved first, and
    /// before that the inner machine need only keep going.
    async fn winning_positions(&self) -> Budgeted<Diagram> {
        let Space { all, none, .. } = &*self.inner.space;
        let late = in_turn(self.budget, |it| self.arena.and(&self.outer.lasting, it)).await?;
        let moves = &self.moves_from(&late).await?;
        let (mut won, mut unchanged) = (self.waiting(moves, late, none, none).await?, 0);
        for condition in self.inner.recurring.iter().cycle() {
            let guarantee =
                in_turn(self.budget, |it| condition.and(&self.inner.lasting, it)).await?;
            if unchanged == self.inner.recurring.len()
                || guarantee.is_full() && self.inner.recurring.len() == 1
            {
                break;
            }
            let (fulfils, mut near) = (self.answered(&guarantee, &won).await?, none.clone());
            loop {
                let (approaches, before) = (self.answered(all, &near).await?, near.clone());
                let progress = in_turn(self.budget, |it| fulfils.or(&approaches, it)).await?;
                for assumption in &self.outer.recurring {
                    let waiting = self.waiting(moves, won.clone(), &progress, assumption).await?;
                    near = in_turn(self.budget, |it| near.or(&waiting, it)).await?;
                }
                if self.is_subset(&near, &before).await? {
                    break;
                }
            }
            // A guarantee that lasts need be reached only once.
            let is_settled = condition.is_full() && self.inner.recurring.len() == 1;
            unchanged =
                if is_settled || self.is_subset(&won, &near).await? { unchanged + 1 } else { 0 };
            won = near;
        }
        let hopeful =
            in_turn(self.budget, |it| self.arena.without(&self.outer.lasting, it)?.or(&won, it))
                .await?;
        self.waiting(&self.moves_from(&hopeful).await?, hopeful, none, none).await
    }
}
