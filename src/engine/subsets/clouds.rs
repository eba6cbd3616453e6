//! Decides `∃*∀*`: is there an endless path of P that withstands everything Q can do?
//!
//! The cloud at a step is the set of all candidates that Q and the monitor may have reached. For
//! □Pred the clouds form one lasso; with a monitor they also depend on P's path. Either way there
//! are finitely many pairs of a state of P and a cloud. A depth-first search over the pairs where
//! no candidate violates the body finds a cycle, or else the longest path.

use crate::{
    base::{
        budget::{Budget, Exhausted},
        old::Interner,
    },
    engine::safety::{Candidate, Sides},
    model::kripke::{Path, Product, StateId},
};
use rustc_hash::FxHashMap;

const STEP: &str = "following the clouds of ∀ states";

/// A path of P.
pub enum Attempt {
    /// A lasso that withstands Q. It need not be fair.
    Endless(Path),
    /// A finite path that fails at its last state, and no path fails later.
    Longest(Path),
}

/// A state of P that has withstood its step, and the cloud that it faces in the next one.
type Node = (StateId, u32);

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

struct Frame {
    node: Node,
    moves: Vec<StateId>,
    tried: usize,
    height: usize,
}

#[derive(Default)]
pub struct CloudSearch {
    /// Each is sorted by key first, and has the monitor's states as they are before the step.
    clouds: Interner<Candidate>,
    /// Clouds with the monitor's states after the step, and the cloud that each drifts to.
    read_clouds: Interner<Candidate>,
    drifted: Vec<u32>,
    /// The results of [`Self::drift_unchanged`].
    followers: FxHashMap<u32, u32>,
    /// The results of [`Self::withstand`], by class of P's state and cloud.
    withstood: FxHashMap<(u32, u32), Option<u32>>,
    marks: FxHashMap<Node, Mark>,
    stack: Vec<Frame>,
}

impl CloudSearch {
    /// Searches on from where the last budget ended.
    pub fn resume(&mut self, sides: &mut Sides, budget: &Budget) -> Result<Attempt, Exhausted> {
        let root = (Product::START, self.drift(sides, &[sides.start()], budget)?);
        if self.marks.is_empty() {
            self.enter(sides, root, budget)?;
        }
        while let Some(top) = self.stack.len().checked_sub(1) {
            let Frame { node, ref moves, tried, height } = self.stack[top];
            let Some(&outer) = moves.get(tried) else {
                self.stack.pop();
                self.marks.insert(node, Mark::Finished { height });
                self.raise_top(height + 1);
                continue;
            };
            budget.tick(STEP, self.marks.len(), self.bytes() + sides.bytes())?;
            if let Some(cloud) = self.withstand(sides, outer, node.1, budget)? {
                match self.marks.get(&(outer, cloud)) {
                    Some(&Mark::OnStack { depth }) => {
                        let states = self.stack[1..].iter().map(|frame| frame.node.0).collect();
                        return Ok(Attempt::Endless(Path::lasso(states, depth - 1).tightened()));
                    }
                    Some(&Mark::Finished { height }) => self.raise_top(height + 1),
                    None => self.enter(sides, (outer, cloud), budget)?,
                }
            }
            self.stack[top].tried += 1;
        }
        self.longest_attempt(sides, root, budget).map(Attempt::Longest)
    }

    fn enter(&mut self, sides: &mut Sides, node: Node, budget: &Budget) -> Result<(), Exhausted> {
        // States with low numbers tend to lie near the start, so moving to them keeps loops short.
        let mut moves = sides.outer_moves(node.0, budget)?.to_vec();
        moves.sort_unstable();
        self.marks.insert(node, Mark::OnStack { depth: self.stack.len() });
        self.stack.push(Frame { node, moves, tried: 0, height: 0 });
        Ok(())
    }

    fn raise_top(&mut self, height: usize) {
        if let Some(top) = self.stack.last_mut() {
            top.height = top.height.max(height);
        }
    }

    /// The next cloud, unless a member of this one defeats `outer`.
    fn withstand(
        &mut self,
        sides: &mut Sides,
        outer: StateId,
        cloud: u32,
        budget: &Budget,
    ) -> Result<Option<u32>, Exhausted> {
        let key = (sides.outer.class(outer), cloud);
        if let Some(&known) = self.withstood.get(&key) {
            return Ok(known);
        }
        let members = self.clouds.get(cloud);
        let next = if sides.suits_if_keys_differ() {
            // The body is □Pred, so the monitor stays as it is, and only equal keys can defeat it.
            let threats = &members[sides.inner.with_key(members, sides.outer.key(outer))];
            budget.spend(threats.len());
            let suits =
                |member: &Candidate| sides.step(member.monitor, outer, member.state).is_some();
            let lasts = threats.iter().all(suits);
            lasts.then(|| self.drift_unchanged(sides, cloud, budget))
        } else {
            budget.spend(members.len());
            let read = members.iter().map(|&Candidate { state, monitor }| {
                Some(Candidate { state, monitor: sides.step(monitor, outer, state)? })
            });
            read.collect::<Option<Vec<_>>>().map(|read| self.drift(sides, &read, budget))
        };
        let next = next.transpose()?;
        self.withstood.insert(key, next);
        Ok(next)
    }

    /// Like [`Self::drift`], for a cloud whose members the monitor has left as they were.
    fn drift_unchanged(
        &mut self,
        sides: &mut Sides,
        cloud: u32,
        budget: &Budget,
    ) -> Result<u32, Exhausted> {
        if let Some(&known) = self.followers.get(&cloud) {
            return Ok(known);
        }
        let next = self.spread(sides, self.clouds.get(cloud).to_vec(), budget)?;
        self.followers.insert(cloud, next);
        Ok(next)
    }

    fn spread(
        &mut self,
        sides: &mut Sides,
        from: Vec<Candidate>,
        budget: &Budget,
    ) -> Result<u32, Exhausted> {
        let mut members = sides.spread(&from, budget)?;
        members.sort_by_key(|member| sides.inner.key(member.state));
        Ok(self.clouds.intern(&members))
    }

    /// The cloud of all the moves of these candidates, but for those that can do no more harm.
    fn drift(
        &mut self,
        sides: &mut Sides,
        from: &[Candidate],
        budget: &Budget,
    ) -> Result<u32, Exhausted> {
        if let Some(known) = self.read_clouds.find(from) {
            return Ok(self.drifted[known as usize]);
        }
        let harmful = from.iter().filter(|each| !sides.monitor.is_satisfied(each.monitor));
        let harmful = harmful.copied().collect();
        let cloud = self.spread(sides, harmful, budget)?;
        self.read_clouds.intern(from);
        self.drifted.push(cloud);
        Ok(cloud)
    }

    /// Walks down the heights of a finished search.
    fn longest_attempt(
        &mut self,
        sides: &mut Sides,
        root: Node,
        budget: &Budget,
    ) -> Result<Path, Exhausted> {
        let (mut states, mut node) = (Vec::new(), root);
        loop {
            let moves = sides.outer_moves(node.0, budget)?;
            let onward = moves.iter().filter_map(|&outer| {
                let next = (outer, self.withstood[&(sides.outer.class(outer), node.1)]?);
                let Mark::Finished { height } = self.marks[&next] else { return None };
                Some((height, next))
            });
            let Some((_, next)) = onward.min_by_key(|&(height, _)| std::cmp::Reverse(height))
            else {
                states.push(moves[0]);
                return Ok(Path::finite(states));
            };
            states.push(next.0);
            node = next;
        }
    }

    pub fn bytes(&self) -> usize {
        let tables = self.withstood.len() * 32 + self.marks.len() * 48 + self.stack.len() * 96;
        self.clouds.bytes() + self.read_clouds.bytes() + tables
    }
}
