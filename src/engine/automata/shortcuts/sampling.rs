//! Draws candidates by random walks, as in Grosu and Smolka's Monte Carlo model checking (2005).
//!
//! A complement may have to read a short loop very many times before its own state repeats, and a
//! search has no reason to keep reading the same one. A walk only has to close a loop of the
//! models. It proves nothing unless it succeeds. The draws are seeded, so answers are repeatable.

use super::candidate_test::CandidateTest;
use crate::engine::automata::automaton::{START, State, Transition};
use crate::engine::automata::product::{Projection, assumption};
use crate::engine::automata::promises::{Pending, Promises};
use crate::engine::automata::{context::Context, formula::FormulaId, search::lassos::Letters};
use crate::{base::Budgeted, model::kripke::StateId};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::{hash::BuildHasher, ops::ControlFlow};

/// A step chooses among so many edges at most.
const EDGES_SEEN: usize = 1 << 14;
/// A walk may go on for so many steps, and three times its least length, to close a loop.
const STEPS_TO_CLOSE: usize = 64;

struct WalkStep {
    edge: Transition,
    /// A state for each trace.
    letter: Vec<StateId>,
}

struct Sampler {
    product: Projection,
    test: CandidateTest,
    draws: u64,
}

/// A lasso of `traces` that satisfies `body`, if that much work finds one. `body` is no guarantee, so
/// its product minds fairness.
pub fn satisfying_letters(
    context: &mut Context,
    traces: &[usize],
    body: FormulaId,
    effort: u64,
) -> Budgeted<Option<Letters>> {
    context.attempt(effort, |context| {
        let product = assumption::product(context, traces, body)?;
        let test = CandidateTest::new(context, body, 0)?;
        // Another effort is another seed, so that a later round does not repeat an earlier one.
        Sampler { product, test, draws: effort }.accepted_walk(context)
    })
}

impl Sampler {
    /// Walks twice as long are drawn half as often, so each length gets a like share of the work.
    fn accepted_walk(&mut self, context: &mut Context) -> Budgeted<Letters> {
        let (mut tried, mut count) = (FxHashSet::default(), 0_usize);
        loop {
            count += 1;
            let least_length = self.draw_below(2 << count.trailing_zeros());
            let Some(walk) = self.walk(context, least_length)? else { continue };
            let lassos = walk.paths(&self.product.models);
            let shape = Vec::from_iter(lassos.iter().map(|(_, lasso)| lasso.split()));
            if tried.insert(FxBuildHasher.hash_one(shape)) && self.test.accepts(context, &lassos)? {
                return Ok(walk);
            }
        }
    }

    /// Walks at random, and closes the first accepting loop that it can after `least_length` steps.
    fn walk(&mut self, context: &mut Context, least_length: usize) -> Budgeted<Option<Letters>> {
        let mut walk = OpenWalk::default();
        while walk.steps.len() < STEPS_TO_CLOSE + 4 * least_length {
            let at = walk.steps.last().map_or(START, |step| step.edge.target);
            let mut options = self.steps_from(context, at)?;
            if options.is_empty() {
                break;
            }
            let first = self.draw_below(options.len());
            options.rotate_left(first);
            if walk.steps.len() >= least_length {
                for step in &options {
                    if let Some(loop_start) = walk.loop_start(&mut context.promises, step.edge) {
                        let steps = walk.steps.iter().chain([step]).map(|step| step.letter.clone());
                        return Ok(Some(Letters {
                            steps: steps.collect(),
                            loop_start: Some(loop_start),
                        }));
                    }
                }
            }
            walk.push(&mut context.promises, options.swap_remove(0));
        }
        Ok(None)
    }

    fn steps_from(&mut self, context: &mut Context, state: State) -> Budgeted<Vec<WalkStep>> {
        let traces = Vec::from_iter(self.product.models.iter().map(|model| model.trace));
        let mut steps = Vec::new();
        self.product.visit_edges(context, state, |context, edge| {
            let letter = traces.iter().map(|&trace| context.letter[trace]).collect();
            steps.push(WalkStep { edge, letter });
            context.budget.spend(2)?;
            let is_enough = steps.len() == EDGES_SEEN;
            Ok(if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(steps)
    }

    fn draw_below(&mut self, bound: usize) -> usize {
        self.draws += 1;
        let once = FxBuildHasher.hash_one(self.draws);
        (FxBuildHasher.hash_one(once ^ once >> 16) % bound as u64) as usize
    }
}

/// A walk that has yet to close its loop.
#[derive(Default)]
struct OpenWalk {
    steps: Vec<WalkStep>,
    /// For each step, the promises that it and all later ones put off.
    unkept_since: Vec<Pending>,
    /// For each state, the steps that start there.
    visits: FxHashMap<State, Vec<usize>>,
}

impl OpenWalk {
    fn push(&mut self, promises: &mut Promises, step: WalkStep) {
        for unkept in
            self.unkept_since.iter_mut().rev().take_while(|unkept| **unkept != Pending::NONE)
        {
            *unkept = promises.intersection(*unkept, step.edge.pending);
        }
        self.unkept_since.push(step.edge.pending);
        self.visits.entry(step.edge.target).or_default().push(self.unkept_since.len());
        self.steps.push(step);
    }

    /// Where the shortest accepting loop starts that this edge would close.
    fn loop_start(&self, promises: &mut Promises, edge: Transition) -> Option<usize> {
        self.visits.get(&edge.target)?.iter().rev().copied().find(|&start| {
            let unkept = self.unkept_since.get(start).copied().unwrap_or(edge.pending);
            promises.intersection(unkept, edge.pending) == Pending::NONE
        })
    }
}
