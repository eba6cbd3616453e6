//! Formulas in negation normal form, and the expansion laws of LTL.

use crate::base::{Budget, Budgeted, IndexVec, antichain, indices, is_subset, set_of};
use rustc_hash::FxHashMap;

/// A plain number, so that sets of them can share a table with other numbers.
pub type PartId = u32;

indices! {
    pub struct AtomId;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Part {
    Atom(AtomId, bool),
    All(Vec<PartId>),
    Any(Vec<PartId>),
    Next(PartId),
    Until(PartId, PartId),
    Release(PartId, PartId),
}

/// One way to meet some obligations now: each is left for the next step, or is left pending as well.
pub type Branch = Vec<(PartId, Left)>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Left {
    ForNext,
    Pending,
}

/// The ways to meet all the `obligations` where the atoms have these `truths`. None asks more than another.
pub fn unfold(
    obligations: &[PartId],
    parts: &IndexVec<PartId, Part>,
    truths: &[bool],
    budget: &Budget,
) -> Budgeted<Vec<Branch>> {
    Unfolding { parts, truths, known: FxHashMap::default(), budget }.all(obligations)
}

struct Unfolding<'t> {
    parts: &'t IndexVec<PartId, Part>,
    truths: &'t [bool],
    known: FxHashMap<PartId, Vec<Branch>>,
    budget: &'t Budget,
}

impl Unfolding<'_> {
    fn unfold(&mut self, id: PartId) -> Budgeted<Vec<Branch>> {
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        let branches = match self.parts[id] {
            Part::Atom(atom, truth) => {
                Vec::from_iter((self.truths[atom.0 as usize] == truth).then(Vec::new))
            }
            Part::All(ref operands) => self.all(operands)?,
            Part::Any(ref operands) => {
                let each =
                    operands.iter().map(|&it| self.unfold(it)).collect::<Budgeted<Vec<_>>>()?;
                self.least(each.into_iter().flatten())?
            }
            Part::Next(f) => vec![vec![(f, Left::ForNext)]],
            Part::Until(f, g) => {
                let (f, g) = (self.unfold(f)?, self.unfold(g)?);
                let put_off = self.both(&f, &[vec![(id, Left::ForNext), (id, Left::Pending)]])?;
                self.least(g.into_iter().chain(put_off))?
            }
            Part::Release(f, g) => {
                let (f, g) = (self.unfold(f)?, self.unfold(g)?);
                self.both(&g, &[f, vec![vec![(id, Left::ForNext)]]].concat())?
            }
        };
        self.known.insert(id, branches.clone());
        Ok(branches)
    }

    fn all(&mut self, operands: &[PartId]) -> Budgeted<Vec<Branch>> {
        operands.iter().try_fold(vec![Vec::new()], |so_far, &operand| {
            let next = self.unfold(operand)?;
            self.both(&so_far, &next)
        })
    }

    fn both(&self, left: &[Branch], right: &[Branch]) -> Budgeted<Vec<Branch>> {
        let union = |a: &Branch, b: &Branch| set_of(a.iter().chain(b).copied());
        self.least(left.iter().flat_map(|a| right.iter().map(move |b| union(a, b))))
    }

    fn least(&self, branches: impl Iterator<Item = Branch>) -> Budgeted<Vec<Branch>> {
        let mut least = Vec::new();
        for branch in branches {
            self.budget.spend(4 + branch.len() + least.len())?;
            antichain::insert(&mut least, branch, |a, b| is_subset(a, b), drop);
        }
        Ok(least)
    }
}
