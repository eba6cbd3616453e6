//! Conjunctions and disjunctions of obligations, as reduced ordered decision diagrams.
//!
//! Equal combinations get equal numbers, which keeps a monitor finite.

use super::formula::PartId;
use crate::base::{Budget, Budgeted, Interner, indices, map_bytes};
use crate::logic::ChainOp;
use rustc_hash::FxHashMap;

indices! { pub struct Diagram; }
pub const FALSE: Diagram = Diagram(0);
pub const TRUE: Diagram = Diagram(1);

pub const STEP: &str = "building the monitor of the body";

/// Stands for `without | (part & with)`. Later parts lie nearer the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decision {
    pub part: PartId,
    pub without: Diagram,
    pub with: Diagram,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Obligations {
    /// The two constants are the only ones whose halves are equal.
    decisions: Interner<Diagram, Decision>,
    combined: FxHashMap<(ChainOp, Diagram, Diagram), Diagram>,
}

impl Obligations {
    pub fn new() -> Self {
        let constant = |it| Decision { part: PartId(0), without: it, with: it };
        let decisions = Interner::starting_with([FALSE, TRUE].map(constant));
        Self { decisions, combined: FxHashMap::default() }
    }

    /// `None` for the two constants.
    pub fn decision(&self, diagram: Diagram) -> Option<Decision> {
        (diagram > TRUE).then(|| self.decisions[diagram])
    }

    pub fn single(&mut self, part: PartId) -> Diagram {
        self.decisions.intern(Decision { part, without: FALSE, with: TRUE })
    }

    pub fn neutral(op: ChainOp) -> Diagram {
        if op == ChainOp::And { TRUE } else { FALSE }
    }

    /// A few bodies make one combination exponential, so it answers to the budget.
    pub fn combine(
        &mut self,
        op: ChainOp,
        a: Diagram,
        b: Diagram,
        budget: &Budget,
    ) -> Budgeted<Diagram> {
        let (a, b) = (a.min(b), a.max(b));
        let (Some(first), Some(second)) = (self.decision(a), self.decision(b)) else {
            return Ok(if a == Self::neutral(op) { b } else { a });
        };
        if let Some(&known) = self.combined.get(&(op, a, b)).or((a == b).then_some(&a)) {
            return Ok(known);
        }
        budget.charge(4);
        budget.tick(STEP, self.decisions.count(), 2 * self.bytes())?;
        let part = first.part.max(second.part);
        let halves = |it: Decision, whole| {
            if it.part == part { (it.without, it.with) } else { (whole, whole) }
        };
        let (first, second) = (halves(first, a), halves(second, b));
        let without = self.combine(op, first.0, second.0, budget)?;
        let with = self.combine(op, first.1, second.1, budget)?;
        let result = if without == with {
            with
        } else {
            self.decisions.intern(Decision { part, without, with })
        };
        self.combined.insert((op, a, b), result);
        Ok(result)
    }

    pub fn bytes(&self) -> usize {
        self.decisions.bytes() + map_bytes(&self.combined)
    }
}
