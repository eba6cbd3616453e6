//! Looks for an accepting run of an automaton that reads no letter, building no more than it must.
//!
//! The explored part is checked for accepting cycles each time the work has grown by half. All the
//! checks together so cost about as much as the last three, and the order of exploration is free.

use super::cycles::{AcceptingRun, ExploredPart};
use super::frontier::Frontier;
use crate::base::{Account, Budgeted, list_bytes, make_set};
use crate::engine::automata::automaton::{ANYTHING, Automaton, START, State};
use crate::engine::automata::context::Context;
use rustc_hash::FxHashMap;

/// A state with more edges, as when many traces each have many initial states, is explored in
/// growing portions. A run through one of its first edges then need not wait for the rest.
const FIRST_PORTION: usize = if cfg!(test) { 16 } else { 1 << 14 };
/// For a short run, so much work goes breadth first before any check, and into comparing lassos.
const HEAD_START: u64 = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    AnyRun,
    ShortRun,
}

pub enum Emptiness {
    Found(AcceptingRun),
    Empty,
    Paused,
}

pub struct EmptinessSearch {
    frontier: Frontier,
    explored: ExploredPart,
    /// For the states that have been expanded in part, how many edges to ask for next.
    portions: FxHashMap<State, usize>,
    head_start: u64,
    work: u64,
    next_check: u64,
    expanded: usize,
    account: Account,
}

pub fn accepting_run(
    context: &mut Context,
    automaton: &mut dyn Automaton,
    goal: Goal,
) -> Budgeted<Option<AcceptingRun>> {
    Ok(
        match EmptinessSearch::new(context, automaton, goal).resume(context, automaton, u64::MAX)? {
            Emptiness::Found(run) => Some(run),
            Emptiness::Empty | Emptiness::Paused => None,
        },
    )
}

impl EmptinessSearch {
    pub fn new(context: &mut Context, automaton: &dyn Automaton, goal: Goal) -> Self {
        let mut frontier = Frontier::default();
        frontier.discover(automaton, START, &context.budget);
        let head_start = if goal == Goal::ShortRun { HEAD_START } else { 0 };
        Self {
            frontier,
            explored: ExploredPart::default(),
            portions: FxHashMap::default(),
            head_start,
            work: 0,
            next_check: head_start.max(64),
            expanded: 0,
            account: context.budget.open("searching the product for an accepting run"),
        }
    }

    /// Goes on with the same automaton as before, and pauses after about `effort` more work.
    pub fn resume(
        &mut self,
        context: &mut Context,
        automaton: &mut dyn Automaton,
        effort: u64,
    ) -> Budgeted<Emptiness> {
        let Self { frontier, explored, .. } = self;
        let pause = self.work.saturating_add(effort);
        let mut edges = Vec::new();
        while let Some(state) = frontier.take(self.work < self.head_start) {
            let work_before = context.budget.work();
            edges.clear();
            let portion = self.portions.remove(&state).unwrap_or(FIRST_PORTION);
            if !automaton.expand_up_to(context, state, &mut edges, portion)? {
                self.portions.insert(state, portion.saturating_mul(4));
                frontier.put_back(state);
            }
            context.budget.spend(1 + edges.len())?;
            make_set(&mut edges);
            explored.add(state, &edges);
            if edges.first().is_some_and(|edge| edge.target == ANYTHING) {
                return Ok(explored.run_to_anything().map_or(Emptiness::Empty, Emptiness::Found));
            }
            for edge in &edges {
                frontier.discover(automaton, edge.target, &context.budget);
                context.budget.spend(0)?;
            }
            frontier.descend(&context.promises, &mut edges);
            self.expanded += 1;
            let bytes = explored.bytes() + frontier.bytes() + context.promises.bytes();
            self.account.record(self.expanded, bytes + list_bytes(&edges));
            let work = context.budget.work() - work_before;
            frontier.charge(work);
            self.work += work;
            if self.work >= self.next_check {
                self.next_check = self.work + self.work / 2;
                if let Some(run) = explored.lasso(&mut context.promises, self.head_start as usize) {
                    return Ok(Emptiness::Found(run));
                }
            }
            if self.work >= pause {
                return Ok(Emptiness::Paused);
            }
        }
        let run = explored.lasso(&mut context.promises, self.head_start as usize);
        Ok(run.map_or(Emptiness::Empty, Emptiness::Found))
    }
}
