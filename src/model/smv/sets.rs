//! The operator `in`. A set is never built for it: the test is pushed down to the set's members.

use super::program::{Node, NodeId, Program, Switch};
use rustc_hash::FxHashMap;

/// A range on the left of `in` is written out, so it must be short.
const LONGEST_RANGE: i64 = 4096;

/// Makes the test of one member of a set, or of one range in it.
type Test<'a> = &'a mut dyn FnMut(&mut Program, NodeId) -> NodeId;

impl Program {
    /// Whether all of `left` is in `right`. Either may be a single value.
    /// `None` if `left` has a range that cannot be written out.
    pub fn subset(&mut self, left: NodeId, right: NodeId) -> Option<NodeId> {
        let mut is_written_out = true;
        let test = &mut |program: &mut Self, part| {
            let Node::Range(low, high) = program.node(part) else {
                return program.member(part, right);
            };
            let ends = program.as_constant(low).zip(program.as_constant(high));
            let ends = ends.filter(|&(low, high)| low.abs_diff(high) < LONGEST_RANGE as u64);
            is_written_out &= ends.is_some();
            let tests = ends.into_iter().flat_map(|(low, high)| low..=high).map(|value| {
                let element = program.constant(value);
                program.member(element, right)
            });
            let tests: Vec<_> = tests.collect();
            program.all(&tests)
        };
        let subset = self.test_members(left, Self::all, test, &mut FxHashMap::default());
        is_written_out.then_some(subset)
    }

    fn member(&mut self, element: NodeId, set: NodeId) -> NodeId {
        let element = self.share(element);
        let test = &mut |program: &mut Self, part| {
            let Node::Range(low, high) = program.node(part) else {
                return program.equal(element, part);
            };
            let outside = [program.less(element, low), program.less(high, element)];
            let outside = program.any(&outside);
            program.not(outside)
        };
        self.test_members(set, Self::any, test, &mut FxHashMap::default())
    }

    /// The branches of a switch have arms in common, and `done` keeps them so.
    fn test_members(
        &mut self,
        set: NodeId,
        join: fn(&mut Self, &[NodeId]) -> NodeId,
        test: Test,
        done: &mut FxHashMap<NodeId, NodeId>,
    ) -> NodeId {
        if let Some(&tested) = done.get(&set) {
            return tested;
        }
        let mut below = |program: &mut Self, part| program.test_members(part, join, test, done);
        let tested = match self.node(set) {
            Node::Union(parts) => {
                let mut parts = self.operands(parts).to_vec();
                parts.iter_mut().for_each(|part| *part = below(self, *part));
                join(self, &parts)
            }
            Node::Case(arms, otherwise) => {
                let mut arms = self.operands(arms).to_vec();
                arms.chunks_mut(2).for_each(|arm| arm[1] = below(self, arm[1]));
                let (otherwise, arms) = (below(self, otherwise), self.list(arms));
                self.push(Node::Case(arms, otherwise))
            }
            Node::Switch(switch) => {
                let Switch { slot, mut branches, otherwise } =
                    self.switches[switch as usize].clone();
                branches.iter_mut().for_each(|(_, branch)| *branch = below(self, *branch));
                let otherwise = below(self, otherwise);
                self.switch(Switch { slot, branches, otherwise })
            }
            _ => test(self, set),
        };
        done.insert(set, tested);
        tested
    }
}
