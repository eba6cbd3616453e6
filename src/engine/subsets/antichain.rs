//! Decides `∀*∃*`: is there a path of P along which the matching states of Q run out?
//!
//! The search is breadth first over pairs of a state of P and the set of candidates that still
//! match. By König's lemma, a trace with no match has a prefix with none. A pair whose set includes
//! that of an earlier pair with the same state can fail no sooner, so only an antichain of sets is
//! kept (De Wulf, Doyen, Henzinger and Raskin, 2006).

use crate::{
    base::{
        budget::{Budget, Exhausted},
        old::Interner,
    },
    engine::safety::{Candidate, Sides},
    evidence::Invariant,
    model::kripke::{Path, Product, StateId},
};
use rustc_hash::FxHashMap;

const STEP: &str = "following the sets of matching states";

pub enum Matching {
    /// A shortest counterexample.
    RunsOut(Vec<Path>),
    /// Every path of P has a matching path of Q, which need not be fair.
    Lasts(Invariant),
}

#[derive(Clone, Copy)]
struct Node {
    outer: StateId,
    set: u32,
    parent: u32,
    /// False once a node of the same depth has a smaller set.
    is_needed: bool,
}

#[derive(Default)]
pub struct AntichainSearch {
    nodes: Vec<Node>,
    /// The nodes before this one have been expanded.
    expanding: usize,
    /// The nodes from this one on are one step deeper than the one being expanded.
    deeper: usize,
    /// Each is sorted.
    sets: Interner<Candidate>,
    /// For each set, a bit for each member: a quick way to see that one does not include another.
    signatures: Vec<u64>,
    /// For each state of P, its nodes with minimal sets.
    antichains: Vec<Vec<u32>>,
    /// The results of [`Self::follow`], by set and class of P's state.
    followed: FxHashMap<(u32, u32), Option<u32>>,
    scratch: Vec<Candidate>,
}

impl AntichainSearch {
    /// Searches on from where the last budget ended.
    pub fn resume(&mut self, sides: &mut Sides, budget: &Budget) -> Result<Matching, Exhausted> {
        if self.nodes.is_empty() {
            let set = self.intern(&[sides.start()]);
            self.nodes.push(Node { outer: Product::START, set, parent: 0, is_needed: true });
        }
        while let Some(&node) = self.nodes.get(self.expanding) {
            if self.expanding == self.deeper {
                self.deeper = self.nodes.len();
            }
            if node.is_needed
                && let Some(last) = self.expand(sides, node, budget)?
            {
                return Ok(Matching::RunsOut(sides.outer.product.project(&self.path_to(last))));
            }
            self.expanding += 1;
        }
        Ok(Matching::Lasts(self.invariant(sides)))
    }

    /// Adds the node's successors, up to the first with an empty set. A second call adds none again.
    fn expand(
        &mut self,
        sides: &mut Sides,
        node: Node,
        budget: &Budget,
    ) -> Result<Option<Node>, Exhausted> {
        for &outer in sides.outer_moves(node.outer, budget)?.iter() {
            budget.tick(STEP, self.nodes.len(), self.bytes() + sides.bytes())?;
            let Some(set) = self.follow(sides, node.set, outer, budget)? else { continue };
            let next = Node { outer, set, parent: self.expanding as u32, is_needed: true };
            if self.sets.get(set).is_empty() {
                return Ok(Some(next));
            }
            self.insert(next, budget);
        }
        Ok(None)
    }

    /// The set that still matches after P moves to `outer`. `None` if a match is sure to last.
    fn follow(
        &mut self,
        sides: &mut Sides,
        set: u32,
        outer: StateId,
        budget: &Budget,
    ) -> Result<Option<u32>, Exhausted> {
        let key = (set, sides.outer.class(outer));
        if let Some(&known) = self.followed.get(&key) {
            return Ok(known);
        }
        let mut replies = std::mem::take(&mut self.scratch);
        replies.clear();
        let mut distinct = 1024;
        for &candidate in self.sets.get(set) {
            sides.add_replies(candidate, outer, &mut replies, budget)?;
            budget.tick(STEP, self.nodes.len(), self.bytes() + sides.bytes())?;
            if replies.len() > 4 * distinct {
                sort_distinct(&mut replies);
                distinct = distinct.max(replies.len());
            }
        }
        sort_distinct(&mut replies);
        let is_won = replies.iter().any(|reply| sides.monitor.is_satisfied(reply.monitor));
        let next = (!is_won).then(|| self.intern(&replies));
        self.followed.insert(key, next);
        self.scratch = replies;
        Ok(next)
    }

    fn intern(&mut self, members: &[Candidate]) -> u32 {
        let set = self.sets.intern(members);
        if set as usize == self.signatures.len() {
            let bit = |member: &Candidate| 1 << (member.state.wrapping_add(member.monitor) % 64);
            self.signatures.push(members.iter().map(bit).fold(0, |all, bit: u64| all | bit));
        }
        set
    }

    fn insert(&mut self, node: Node, budget: &Budget) {
        let outer = node.outer as usize;
        if self.antichains.len() <= outer {
            self.antichains.resize(outer + 1, Vec::new());
        }
        let mut antichain = std::mem::take(&mut self.antichains[outer]);
        budget.spend(antichain.len() / 4);
        if !antichain.iter().any(|&old| self.includes(node.set, self.nodes[old as usize].set)) {
            antichain.retain(|&old| {
                let is_minimal = !self.includes(self.nodes[old as usize].set, node.set);
                // A shallower node may still lead to a shorter counterexample.
                if !is_minimal && old as usize >= self.deeper {
                    self.nodes[old as usize].is_needed = false;
                }
                is_minimal
            });
            antichain.push(self.nodes.len() as u32);
            self.nodes.push(node);
        }
        self.antichains[outer] = antichain;
    }

    fn includes(&self, larger: u32, smaller: u32) -> bool {
        if larger == smaller {
            return true;
        }
        if self.signatures[smaller as usize] & !self.signatures[larger as usize] != 0 {
            return false;
        }
        let (larger, smaller) = (self.sets.get(larger), self.sets.get(smaller));
        let mut rest = larger.iter();
        smaller.len() < larger.len()
            && smaller.iter().all(|member| rest.find(|other| *other >= member) == Some(member))
    }

    fn path_to(&self, last: Node) -> Path {
        let nodes =
            std::iter::successors(Some(last), |node| Some(self.nodes[node.parent as usize]));
        let states = nodes.map(|node| node.outer).take_while(|&state| state != Product::START);
        let mut states: Vec<_> = states.collect();
        states.reverse();
        Path::finite(states)
    }

    fn invariant(&self, sides: &Sides) -> Invariant {
        let mut invariant = Invariant::default();
        let mut indices = vec![None; self.sets.count()];
        for &node in self.antichains.iter().flatten() {
            let Node { outer, set, .. } = self.nodes[node as usize];
            let index = *indices[set as usize].get_or_insert_with(|| {
                let members = self.sets.get(set).iter();
                let tuple = |state| sides.inner.product.tuple(state).to_vec();
                invariant
                    .sets
                    .push(members.map(|each| (tuple(each.state), each.monitor)).collect());
                invariant.sets.len() - 1
            });
            invariant.entries.push((sides.outer.product.tuple(outer).to_vec(), index));
        }
        invariant
    }

    pub fn bytes(&self) -> usize {
        self.nodes.len() * 40
            + self.antichains.len() * 40
            + self.followed.len() * 32
            + self.sets.bytes()
    }
}

fn sort_distinct(candidates: &mut Vec<Candidate>) {
    candidates.sort_unstable();
    candidates.dedup();
}
