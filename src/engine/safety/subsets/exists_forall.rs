//! Decides `∃*∀*`: is there an endless path of P that withstands everything Q can do?
//!
//! The reachable set at a step holds all the states that Q and the monitor may be in. For □Pred
//! those sets form one lasso; with a monitor they also depend on P's path. Either way there are
//! finitely many pairs of a state of P and a set. A depth-first search over the pairs where no
//! member violates the body finds a cycle, or else the longest path.

use crate::base::{Account, Budget, Budgeted, IndexVec, Order, SliceInterner, indices, map_bytes};
use crate::engine::safety::{InnerState, SafetyProblem, block_product::ClassId};
use crate::model::kripke::{Path, Product, TupleId};
use rustc_hash::FxHashMap;

indices! { struct ReachableSetId; }

/// A path of P.
pub enum Attempt {
    /// A lasso that withstands Q. It need not be fair.
    Endless(Path<TupleId>),
    /// A finite path that fails at its last state, and no path fails later.
    Longest(Path<TupleId>),
}

/// A state of P that has withstood its step, and the set that it faces in the next one.
type AttemptEnd = (TupleId, ReachableSetId);

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    OnStack {
        depth: usize,
    },
    /// `height` more steps can be withstood from here.
    Finished {
        height: usize,
    },
}

struct StackEntry {
    end: AttemptEnd,
    moves: Vec<TupleId>,
    tried: usize,
    height: usize,
}

pub struct AttemptSearch {
    /// Each is sorted by key first.
    sets: SliceInterner<ReachableSetId, InnerState>,
    /// The results of [`Self::successors`].
    successors: IndexVec<ReachableSetId, Option<ReachableSetId>>,
    /// The results of [`Self::withstand`].
    withstood: FxHashMap<(ClassId, ReachableSetId), Option<ReachableSetId>>,
    marks: FxHashMap<AttemptEnd, Mark>,
    stack: Vec<StackEntry>,
    account: Account,
}

impl AttemptSearch {
    pub fn new(budget: &Budget) -> Self {
        let (sets, successors, withstood, marks, stack) = Default::default();
        let account = budget.open("following the sets of reachable ∀ states");
        Self { sets, successors, withstood, marks, stack, account }
    }

    /// Searches on from where the last budget ended.
    pub fn resume(&mut self, problem: &mut SafetyProblem, budget: &Budget) -> Budgeted<Attempt> {
        let start = self.sets.intern(&[InnerState::START]);
        let root = (Product::START, self.successors(problem, start, budget)?);
        if self.marks.is_empty() {
            self.enter(problem, root, budget)?;
        }
        while let Some(top) = self.stack.len().checked_sub(1) {
            let StackEntry { end, ref moves, tried, height } = self.stack[top];
            let Some(&outer) = moves.get(tried) else {
                self.stack.pop();
                self.marks.insert(end, Mark::Finished { height });
                self.raise_top(height + 1);
                continue;
            };
            let tables = map_bytes(&self.withstood) + map_bytes(&self.marks) + self.sets.bytes();
            self.account.record(self.marks.len(), tables + self.stack.len() * 96);
            budget.spend(2)?;
            if let Some(set) = self.withstand(problem, outer, end.1, budget)? {
                match self.marks.get(&(outer, set)) {
                    Some(&Mark::OnStack { depth }) => {
                        let states = self.stack[1..].iter().map(|entry| entry.end.0).collect();
                        return Ok(Attempt::Endless(Path::lasso(states, depth - 1).tightened()));
                    }
                    Some(&Mark::Finished { height }) => self.raise_top(height + 1),
                    None => self.enter(problem, (outer, set), budget)?,
                }
            }
            self.stack[top].tried += 1;
        }
        self.longest_attempt(problem, root, budget).map(Attempt::Longest)
    }

    fn enter(
        &mut self,
        problem: &mut SafetyProblem,
        end: AttemptEnd,
        budget: &Budget,
    ) -> Budgeted<()> {
        // States with low numbers tend to lie near the start, so moving to them keeps loops short.
        let mut moves = problem.outer_moves(end.0, budget)?.to_vec();
        moves.sort_unstable();
        self.marks.insert(end, Mark::OnStack { depth: self.stack.len() });
        self.stack.push(StackEntry { end, moves, tried: 0, height: 0 });
        Ok(())
    }

    fn raise_top(&mut self, height: usize) {
        if let Some(top) = self.stack.last_mut() {
            top.height = top.height.max(height);
        }
    }

    /// The set of the next step, unless a member of this one defeats `outer`.
    fn withstand(
        &mut self,
        problem: &mut SafetyProblem,
        outer: TupleId,
        set: ReachableSetId,
        budget: &Budget,
    ) -> Budgeted<Option<ReachableSetId>> {
        let key = (problem.outer.class(outer), set);
        if let Some(&known) = self.withstood.get(&key) {
            return Ok(known);
        }
        // Under □Pred the monitor stays as it is, and only members with an equal key can defeat P.
        let (members, is_invariant) = (&self.sets[set], problem.suits_if_keys_differ());
        let threats = match is_invariant {
            true => &members[problem.inner.with_key(members, problem.outer.key(outer))],
            false => members,
        };
        budget.charge(threats.len());
        let stepped = threats.iter().map(|&member| problem.step(outer, member, budget).transpose());
        let next = match stepped.collect::<Option<Result<Vec<_>, _>>>().transpose()? {
            None => None,
            Some(_) if is_invariant => Some(self.successors(problem, set, budget)?),
            Some(stepped) => {
                let stepped = self.sets.intern(&stepped);
                Some(self.successors(problem, stepped, budget)?)
            }
        };
        self.withstood.insert(key, next);
        Ok(next)
    }

    /// All the moves of the set's members, but for those that can no longer violate the body.
    fn successors(
        &mut self,
        problem: &mut SafetyProblem,
        set: ReachableSetId,
        budget: &Budget,
    ) -> Budgeted<ReachableSetId> {
        if let Some(known) = *self.successors.grow_to(set) {
            return Ok(known);
        }
        let mut members = self.sets[set].to_vec();
        members.retain(|member| !problem.monitor.is_satisfied(member.monitor));
        let mut members = problem.successors(&members, budget)?;
        members.order_by_key(|member| problem.inner.key(member.state));
        Ok(*self.successors[set].insert(self.sets.intern(&members)))
    }

    /// Walks down the heights of a finished search.
    fn longest_attempt(
        &mut self,
        problem: &mut SafetyProblem,
        mut end: AttemptEnd,
        budget: &Budget,
    ) -> Budgeted<Path<TupleId>> {
        let mut states = Vec::new();
        loop {
            let moves = problem.outer_moves(end.0, budget)?;
            let onward = moves.iter().filter_map(|&outer| {
                let next = (outer, self.withstood[&(problem.outer.class(outer), end.1)]?);
                let Mark::Finished { height } = self.marks[&next] else { return None };
                Some((height, next))
            });
            let Some((_, next)) = onward.min_by_key(|&(height, _)| std::cmp::Reverse(height))
            else {
                states.push(moves[0]);
                return Ok(Path::finite(states));
            };
            states.push(next.0);
            end = next;
        }
    }
}
