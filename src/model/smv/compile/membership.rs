//! The operator `in`. A set is never built for it: the test is pushed down to the set's members.

use super::program::{Program, Switch, Term, TermId};
use rustc_hash::FxHashMap;

/// A range on the left of `in` is written out, so it must be short.
const LONGEST_RANGE: u64 = 4096;

/// Makes the test of one member of a set, or of one range in it.
type Test<'a> = &'a mut dyn FnMut(&mut Program, TermId) -> Option<TermId>;

impl Program {
    /// Whether all of `left` is in `right`. Either may be a single value.
    /// `None` if `left` has a range that cannot be written out.
    pub fn subset(&mut self, left: TermId, right: TermId) -> Option<TermId> {
        let test = &mut |program: &mut Self, part| {
            let Term::Range(low, high) = program.term(part) else {
                return program.member(part, right);
            };
            let (low, high) = (program.as_constant(low)?, program.as_constant(high)?);
            if low.abs_diff(high) >= LONGEST_RANGE {
                return None;
            }
            let tests = (low..=high).map(|value| {
                let element = program.constant(value);
                program.member(element, right)
            });
            let tests = tests.collect::<Option<Vec<_>>>()?;
            Some(program.all(&tests))
        };
        self.test_members(left, Self::all, test, &mut FxHashMap::default())
    }

    fn member(&mut self, element: TermId, set: TermId) -> Option<TermId> {
        let element = self.share(element);
        let test = &mut |program: &mut Self, part| {
            let Term::Range(low, high) = program.term(part) else {
                return Some(program.equal(element, part));
            };
            let outside = [program.less(element, low), program.less(high, element)];
            let outside = program.any(&outside);
            Some(program.not(outside))
        };
        self.test_members(set, Self::any, test, &mut FxHashMap::default())
    }

    /// The branches of a switch have arms in common, and `done` keeps them so.
    fn test_members(
        &mut self,
        set: TermId,
        join: fn(&mut Self, &[TermId]) -> TermId,
        test: Test,
        done: &mut FxHashMap<TermId, TermId>,
    ) -> Option<TermId> {
        if let Some(&tested) = done.get(&set) {
            return Some(tested);
        }
        let mut below = |program: &mut Self, part| program.test_members(part, join, test, done);
        let tested = match self.term(set) {
            Term::Union(parts) => {
                let parts = self.operands(parts).to_vec().into_iter();
                let parts = parts.map(|part| below(self, part)).collect::<Option<Vec<_>>>()?;
                join(self, &parts)
            }
            Term::Case(arms, otherwise) => {
                let mut arms = self.operands(arms).to_vec();
                for arm in arms.chunks_mut(2) {
                    arm[1] = below(self, arm[1])?;
                }
                let (otherwise, arms) = (below(self, otherwise)?, self.list(arms));
                self.push(Term::Case(arms, otherwise))
            }
            Term::Switch(switch) => {
                let Switch { slot, mut branches, otherwise } = self.switches[switch].clone();
                for (_, branch) in &mut branches {
                    *branch = below(self, *branch)?;
                }
                let otherwise = below(self, otherwise)?;
                self.switch(Switch { slot, branches, otherwise })
            }
            _ => test(self, set)?,
        };
        done.insert(set, tested);
        Some(tested)
    }
}
