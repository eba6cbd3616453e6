//! Follows all that the inner block can do along given moves of the outer one, for a question with
//! a safety body and at most one alternation. The checkers are built on this, and so is playback.

use super::{Block, Refusal, refusal::require};
use crate::base::{Budget, Budgeted, Idx, SliceInterner, list_bytes, set_of};
use crate::logic::{Monitor, MonitorState, Question};
use crate::model::kripke::StateId;
use rustc_hash::FxHashSet;

pub const STEP: &str = "checking the witness";
/// About what a tuple costs to keep in a table.
const TUPLE_BYTES: usize = 80;

pub struct Checker<'a> {
    pub question: &'a Question,
    pub outer: Block<'a>,
    pub inner: Block<'a>,
    pub(super) monitor: Monitor,
    budget: Budget,
    states: Vec<StateId>,
}

impl<'a> Checker<'a> {
    pub fn new(question: &'a Question, budget: Budget) -> Result<Self, Refusal> {
        require(question.blocks().count() <= 2, "it is for another prefix")?;
        let monitor = Monitor::new(&question.body)
            .map_err(|_| Refusal::Flawed("it needs a safety body".into()))?;
        let (outer, inner) = question.split();
        let states = vec![0; question.traces.len()];
        Ok(Self { question, outer: Block(outer), inner: Block(inner), monitor, budget, states })
    }

    /// The monitor's next state. `None` if the body is violated.
    #[inline]
    pub fn step(
        &mut self,
        monitor: MonitorState,
        outer: &[StateId],
        inner: &[StateId],
    ) -> Budgeted<Option<MonitorState>> {
        let Self { question, states, budget, .. } = self;
        for (place, &state) in states.iter_mut().zip(outer.iter().chain(inner)) {
            *place = state;
        }
        budget.charge(2);
        self.monitor.step(
            monitor,
            |body, id| question.holds_in(&body.predicates[id], states),
            budget,
        )
    }

    /// "A at s1 and B at q2".
    pub(super) fn places(&self, outer: &[StateId], inner: &[StateId]) -> String {
        Block(&self.question.traces).places(&[outer, inner].concat())
    }

    /// `tuples` is how many the caller holds.
    pub fn tick(&self, tuples: usize) -> Budgeted<()> {
        self.budget.tick(STEP, tuples, tuples.saturating_mul(TUPLE_BYTES))
    }

    /// Where the inner block can start.
    pub fn initial_set(&self) -> Budgeted<ReachableSet> {
        self.successors([(None, Monitor::START)])
    }

    /// Every move of the inner block from one of `from`, with the monitor's state as it was.
    pub fn successors<'t>(
        &self,
        from: impl IntoIterator<Item = (Option<&'t [StateId]>, MonitorState)>,
    ) -> Budgeted<ReachableSet> {
        // With one trace a member fits in a number, and sorting those beats hashing tuples.
        if self.inner.0.len() == 1 {
            let mut packed = Vec::new();
            for (tuple, monitor) in from {
                self.inner.for_each_move(tuple, |next| {
                    packed.push(u64::from(monitor.0) << 32 | u64::from(next[0]));
                    self.budget.tick(STEP, packed.len(), list_bytes(&packed))
                })?;
            }
            let halves = |member: u64| [(member >> 32) as u32, member as u32];
            let members = set_of(packed).into_iter().flat_map(halves).collect();
            return Ok(ReachableSet { width: 2, members });
        }
        let (mut members, mut member) = (SliceInterner::<u32, u32>::default(), Vec::new());
        for (tuple, monitor) in from {
            self.inner.for_each_move(tuple, |next| {
                member.clear();
                member.push(monitor.0);
                member.extend_from_slice(next);
                members.intern(&member);
                self.tick(members.count())
            })?;
        }
        let members = set_of((0..members.count()).map(|index| &members[Idx::new(index)]));
        Ok(ReachableSet { width: 1 + self.inner.0.len(), members: members.concat() })
    }
}

/// A set of tuples of the inner block, each with the monitor's state before it reads the tuple.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ReachableSet {
    width: usize,
    /// Sorted, and end to end: the monitor's state, then the tuple.
    members: Vec<u32>,
}

impl ReachableSet {
    pub fn members(&self) -> impl ExactSizeIterator<Item = (&[StateId], MonitorState)> {
        self.members.chunks_exact(self.width).map(|member| (&member[1..], MonitorState(member[0])))
    }
}

/// A set of indices, each with a state of the monitor. Most indices only ever come with one.
pub struct Visited {
    first: Vec<Option<MonitorState>>,
    others: FxHashSet<(usize, MonitorState)>,
}

impl Visited {
    pub fn new(indices: usize) -> Self {
        Self { first: vec![None; indices], others: FxHashSet::default() }
    }

    /// Says whether it is new.
    pub fn insert(&mut self, index: usize, monitor: MonitorState) -> bool {
        match self.first[index] {
            None => self.first[index].replace(monitor).is_none(),
            Some(first) => first != monitor && self.others.insert((index, monitor)),
        }
    }

    pub fn has_every_index(&self) -> bool {
        self.first.iter().all(Option::is_some)
    }

    /// How many it holds beyond one for each index.
    pub fn surplus(&self) -> usize {
        self.others.len()
    }
}
