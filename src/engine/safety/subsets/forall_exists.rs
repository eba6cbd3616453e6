//! Decides `∀*∃*`: is there a path of P along which the matching states of Q run out?
//!
//! The search is breadth first over pairs of a state of P and the set of Q's states that still
//! match. By König's lemma, a trace with no match has a prefix with none. A pair whose set includes
//! that of an earlier pair with the same state can fail no sooner, so only an antichain of sets is
//! kept.

use crate::base::{
    Account, Budget, Budgeted, Idx, IndexVec, SliceInterner, antichain, indices, is_subset,
    list_bytes, make_set, map_bytes,
};
use crate::engine::safety::{InnerState, SafetyProblem, block_product::ClassId};
use crate::evidence::Invariant;
use crate::model::kripke::{Path, Product, TupleId};
use rustc_hash::FxHashMap;

indices! {
    struct MatchingSetId;
    struct VisitId;
}

pub enum Matching {
    /// A shortest counterexample.
    RunsOut(Vec<Path>),
    /// Every path of P has a matching path of Q, which need not be fair.
    Lasts(Box<Invariant>),
}

#[derive(Clone, Copy)]
struct Visit {
    outer: TupleId,
    set: MatchingSetId,
    parent: VisitId,
    /// False once a visit of the same depth has a smaller set.
    is_needed: bool,
}

pub struct MatchingSearch {
    visits: IndexVec<VisitId, Visit>,
    /// The visits before this one have been expanded.
    expanding: VisitId,
    /// The visits from this one on are one step deeper than the one being expanded.
    deeper: VisitId,
    /// Each is sorted.
    sets: SliceInterner<MatchingSetId, InnerState>,
    /// For each set, a bit for each member: a quick way to see that one does not include another.
    signatures: IndexVec<MatchingSetId, u64>,
    /// For each state of P, its visits with minimal sets.
    antichains: IndexVec<TupleId, Vec<(VisitId, MatchingSetId)>>,
    /// The results of [`Self::follow`].
    followed: FxHashMap<(MatchingSetId, ClassId), Option<MatchingSetId>>,
    scratch: Vec<InnerState>,
    account: Account,
}

impl MatchingSearch {
    pub fn new(budget: &Budget) -> Self {
        let (visits, expanding, deeper, sets, signatures, antichains, followed, scratch) =
            Default::default();
        let account = budget.open("following the sets of matching states");
        let mut search = Self {
            visits,
            expanding,
            deeper,
            sets,
            signatures,
            antichains,
            followed,
            scratch,
            account,
        };
        let set = search.intern(&[InnerState::START]);
        let start = Visit { outer: Product::START, set, parent: expanding, is_needed: true };
        search.visits.push(start);
        search
    }

    /// Searches on from where the last budget ended.
    pub fn resume(&mut self, problem: &mut SafetyProblem, budget: &Budget) -> Budgeted<Matching> {
        while let Some(&visit) = self.visits.get(self.expanding.index()) {
            if self.expanding == self.deeper {
                self.deeper = VisitId::new(self.visits.len());
            }
            if visit.is_needed
                && let Some(last) = self.expand(problem, visit, budget)?
            {
                return Ok(Matching::RunsOut(problem.outer.product.project(&self.path_to(last))));
            }
            self.expanding.0 += 1;
        }
        Ok(Matching::Lasts(self.invariant(problem).into()))
    }

    /// Adds the visit's successors, up to the first with an empty set. A second call adds none again.
    fn expand(
        &mut self,
        problem: &mut SafetyProblem,
        visit: Visit,
        budget: &Budget,
    ) -> Budgeted<Option<Visit>> {
        self.record_memory();
        for &outer in problem.outer_moves(visit.outer, budget)?.iter() {
            budget.spend(2)?;
            let Some(set) = self.follow(problem, visit.set, outer, budget)? else { continue };
            let next = Visit { outer, set, parent: self.expanding, is_needed: true };
            if self.sets[set].is_empty() {
                return Ok(Some(next));
            }
            self.insert(next, budget);
        }
        Ok(None)
    }

    /// The set that still matches after P moves to `outer`. `None` if a match is sure to last.
    fn follow(
        &mut self,
        problem: &mut SafetyProblem,
        set: MatchingSetId,
        outer: TupleId,
        budget: &Budget,
    ) -> Budgeted<Option<MatchingSetId>> {
        let key = (set, problem.outer.class(outer));
        if let Some(&known) = self.followed.get(&key) {
            return Ok(known);
        }
        let mut replies = std::mem::take(&mut self.scratch);
        replies.clear();
        let mut distinct = 1024;
        for &member in &self.sets[set] {
            problem.add_replies(member, outer, &mut replies, budget)?;
            budget.spend(1)?;
            if replies.len() > 4 * distinct {
                make_set(&mut replies);
                distinct = distinct.max(replies.len());
            }
        }
        make_set(&mut replies);
        let is_won = replies.iter().any(|reply| problem.monitor.is_satisfied(reply.monitor));
        let next = (!is_won).then(|| self.intern(&replies));
        self.followed.insert(key, next);
        self.scratch = replies;
        self.record_memory();
        Ok(next)
    }

    fn record_memory(&self) {
        let lists = self.visits.len() * 24 + self.antichains.len() * 40 + list_bytes(&self.scratch);
        let bytes = lists + map_bytes(&self.followed) + self.sets.bytes();
        self.account.record(self.visits.len(), bytes);
    }

    fn intern(&mut self, members: &[InnerState]) -> MatchingSetId {
        let set = self.sets.intern(members);
        if set.index() == self.signatures.len() {
            let bit =
                |member: &InnerState| 1 << (member.state.0.wrapping_add(member.monitor.0) % 64);
            self.signatures.push(members.iter().map(bit).fold(0, |all, bit: u64| all | bit));
        }
        set
    }

    fn insert(&mut self, visit: Visit, budget: &Budget) {
        let Self { visits, sets, signatures, deeper, .. } = self;
        let minimal = self.antichains.grow_to(visit.outer);
        budget.charge(minimal.len() / 4);
        let is_within = |&(_, small): &(_, MatchingSetId), &(_, large): &(_, MatchingSetId)| {
            small == large
                || signatures[small] & !signatures[large] == 0
                    && is_subset(&sets[small], &sets[large])
        };
        let newcomer = (VisitId::new(visits.len()), visit.set);
        // A shallower visit may still lead to a shorter counterexample.
        let evict = |(old, _)| visits[old].is_needed &= old < *deeper;
        if antichain::insert(minimal, newcomer, is_within, evict) {
            visits.push(visit);
        }
    }

    fn path_to(&self, last: Visit) -> Path<TupleId> {
        let visits = std::iter::successors(Some(last), |visit| Some(self.visits[visit.parent]));
        let states = visits.map(|visit| visit.outer).take_while(|&state| state != Product::START);
        let mut states: Vec<_> = states.collect();
        states.reverse();
        Path::finite(states)
    }

    fn invariant(&self, problem: &SafetyProblem) -> Invariant {
        let (mut sets, mut entries) = (Vec::new(), Vec::new());
        let mut indices = IndexVec::from(vec![None; self.sets.count()]);
        for &(visit, set) in self.antichains.iter().flatten() {
            let index = *indices[set].get_or_insert_with(|| {
                let tuple = |state| problem.inner.product.tuple(state).to_vec();
                sets.push(self.sets[set].iter().map(|it| (tuple(it.state), it.monitor)).collect());
                sets.len() - 1
            });
            entries.push((problem.outer.product.tuple(self.visits[visit].outer).to_vec(), index));
        }
        Invariant { sets, entries, monitor: problem.monitor.clone() }
    }
}
