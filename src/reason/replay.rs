//! Follows all that the inner block can do along given moves of the outer one, for a safety body.

use crate::base::{Budget, set_of};
use crate::evidence::{Block, Checker, Tuple};
use crate::logic::{Monitor, MonitorState, Question, Trace};
use crate::model::kripke::StateId;

const MOST_MOVES: usize = 50_000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct InnerTuples {
    /// Tuples of the inner block, each with the state of the body's monitor. Sorted.
    pub alive: Vec<(Tuple, MonitorState)>,
    /// Those that break the body at this step.
    pub failed: Vec<Tuple>,
}

/// The tuples that a block can go to from `from`, or start in. `None` if there are too many.
pub fn moves(block: &[Trace], from: Option<&[StateId]>) -> Option<Vec<Tuple>> {
    let mut tuples = Vec::new();
    let add = |tuple: &[StateId]| {
        (tuples.len() < MOST_MOVES).then(|| tuples.push(tuple.to_vec())).ok_or(())
    };
    Block(block).for_each_move(from, add).ok().map(|()| tuples)
}

pub struct InnerReplay<'a> {
    pub outer: &'a [Trace],
    pub inner: &'a [Trace],
    checker: Checker<'a>,
}

impl<'a> InnerReplay<'a> {
    pub fn new(question: &'a Question, budget: Budget) -> Option<Self> {
        let (outer, inner) = question.split();
        Some(Self { outer, inner, checker: Checker::new(question, budget).ok()? })
    }

    /// Where the inner block can be after the outer one goes to `outer`. `None` once the budget ends.
    pub fn advance(
        &mut self,
        before: Option<&InnerTuples>,
        outer: &[StateId],
    ) -> Option<InnerTuples> {
        let reached = match before {
            Some(InnerTuples { alive, .. }) => self
                .checker
                .successors(alive.iter().map(|(tuple, monitor)| (Some(&tuple[..]), *monitor))),
            None => self.checker.initial_set(),
        };
        let (mut alive, mut failed) = (Vec::new(), Vec::new());
        for (inner, monitor) in reached.ok()?.members() {
            match self.checker.step(monitor, outer, inner).ok()? {
                Some(next) => alive.push((inner.to_vec(), next)),
                None => failed.push(inner.to_vec()),
            }
        }
        Some(InnerTuples { alive: set_of(alive), failed: set_of(failed) })
    }

    /// The same for an inner block that keeps to one path, and goes to `inner`.
    pub fn follow(
        &mut self,
        before: Option<&InnerTuples>,
        outer: &[StateId],
        inner: &[StateId],
    ) -> Option<InnerTuples> {
        let monitor = before.map_or(Some(Monitor::START), |it| Some(it.alive.first()?.1))?;
        Some(match self.checker.step(monitor, outer, inner).ok()? {
            Some(next) => InnerTuples::of((inner.to_vec(), next)),
            None => InnerTuples { alive: Vec::new(), failed: vec![inner.to_vec()] },
        })
    }
}

impl InnerTuples {
    pub fn of(candidate: (Tuple, MonitorState)) -> Self {
        Self { alive: vec![candidate], failed: Vec::new() }
    }

    pub fn tuples(&self) -> impl Iterator<Item = &Tuple> {
        self.alive.iter().map(|(tuple, _)| tuple).chain(&self.failed)
    }
}
