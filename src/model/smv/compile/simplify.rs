//! Makes terms, folding constants and indexing long lists of alternatives.
//!
//! Generated models list thousands of alternatives such as `x = 3 & y = 7`, in a `case` or a
//! disjunction. Most cannot matter once `x` is known, so a long list is split by the variable that
//! most of its entries pin to one value, and a switch on that variable picks the short list to try.

use super::program::{
    FaultSite, Operation, Program, SharedId, SlotId, Switch, Term, TermId, is_fault,
};
use crate::base::{Idx, Order, set_of};

/// Shorter lists are tried one by one.
const SHORTEST_INDEXED: usize = 6;
const INDEX_LEVELS: usize = 2;

/// A guard with its value, or an operand of a junction twice.
type Arm = (TermId, TermId);

/// What a list of entries stands for.
#[derive(Clone, Copy)]
enum ListKind {
    Junction { decisive: bool },
    Case { otherwise: TermId },
}

impl Program {
    pub fn constant(&mut self, value: i64) -> TermId {
        self.push_known(Term::Constant(value), false)
    }

    pub fn as_constant(&self, id: TermId) -> Option<i64> {
        if let Term::Constant(value) = self.term(id) { Some(value) } else { None }
    }

    pub fn not(&mut self, operand: TermId) -> TermId {
        match self.term(operand) {
            Term::Constant(fault) if is_fault(fault) => operand,
            Term::Constant(truth) => self.constant(1 - truth),
            Term::Slot(slot) => self.push(Term::Is(slot, 0)),
            Term::Not(inner) => inner,
            _ => self.push(Term::Not(operand)),
        }
    }

    pub fn binary(
        &mut self,
        op: Operation,
        left: TermId,
        right: TermId,
        site: FaultSite,
    ) -> TermId {
        match (self.term(left), self.term(right)) {
            (Term::Constant(a), Term::Constant(b)) => self.constant(op.apply(a, b, site)),
            (Term::Slot(slot), Term::Constant(value))
            | (Term::Constant(value), Term::Slot(slot))
                if op == Operation::Equal && !is_fault(value) =>
            {
                self.push(Term::Is(slot, value))
            }
            _ => self.push(Term::Binary(op, left, right, site)),
        }
    }

    pub fn equal(&mut self, left: TermId, right: TermId) -> TermId {
        self.binary(Operation::Equal, left, right, FaultSite::default())
    }

    pub fn less(&mut self, left: TermId, right: TermId) -> TermId {
        self.binary(Operation::Less, left, right, FaultSite::default())
    }

    /// An associative operation over one or more operands, as a tree of least height.
    pub fn balanced(&mut self, op: Operation, operands: &[TermId], site: FaultSite) -> TermId {
        if let [only] = operands {
            return *only;
        }
        let (left, right) = operands.split_at(operands.len().div_ceil(2));
        let (left, right) = (self.balanced(op, left, site), self.balanced(op, right, site));
        self.binary(op, left, right, site)
    }

    /// The same value, fit to be used in several places: it is worked out once for each state.
    pub fn share(&mut self, id: TermId) -> TermId {
        if let Term::Constant(_) | Term::Slot(_) | Term::Is(..) | Term::Shared(..) = self.term(id) {
            return id;
        }
        self.shared_count += 1;
        self.push(Term::Shared(SharedId::new(self.shared_count - 1), id))
    }

    pub fn all(&mut self, operands: &[TermId]) -> TermId {
        self.junction(false, operands)
    }

    pub fn any(&mut self, operands: &[TermId]) -> TermId {
        self.junction(true, operands)
    }

    fn junction(&mut self, decisive: bool, operands: &[TermId]) -> TermId {
        let mut entries = Vec::new();
        for &operand in operands {
            match self.term(operand) {
                Term::Constant(truth) if truth == i64::from(decisive) => return operand,
                Term::Constant(truth) if truth == i64::from(!decisive) => {}
                Term::Junction { decisive: same, operands } if same == decisive => {
                    entries.extend(self.operands(operands).iter().map(|&inner| (inner, inner)));
                }
                _ => entries.push((operand, operand)),
            }
        }
        self.indexed(ListKind::Junction { decisive }, &entries, &[])
    }

    pub fn case(&mut self, arms: &[Arm], mut otherwise: TermId) -> TermId {
        let mut entries = Vec::new();
        for &(guard, value) in arms {
            match self.as_constant(guard) {
                None => entries.push((guard, value)),
                Some(0) => {}
                Some(truth) => {
                    otherwise = if is_fault(truth) { guard } else { value };
                    break;
                }
            }
        }
        self.indexed(ListKind::Case { otherwise }, &entries, &[])
    }

    /// `known` lists the slots that the switches above have already looked at.
    fn indexed(&mut self, kind: ListKind, entries: &[Arm], known: &[SlotId]) -> TermId {
        let matters_if = !matches!(kind, ListKind::Junction { decisive: false });
        let Some((slot, pinned)) = self.best_split(entries, matters_if, known) else {
            return self.plain(kind, entries);
        };
        let values = set_of(pinned.iter().flatten().copied());
        let mut groups = vec![Vec::new(); values.len()];
        let mut unpinned = Vec::new();
        for (&entry, value) in entries.iter().zip(pinned) {
            match value {
                Some(value) => groups[values.partition_point(|&other| other < value)].push(entry),
                None => groups.iter_mut().chain([&mut unpinned]).for_each(|list| list.push(entry)),
            }
        }
        let known = [known, &[slot]].concat();
        let branches = (values.into_iter().zip(groups))
            .map(|(value, group)| (value, self.indexed(kind, &group, &known)))
            .collect();
        let otherwise = self.indexed(kind, &unpinned, &known);
        self.switch(Switch { slot, branches, otherwise })
    }

    pub fn switch(&mut self, switch: Switch) -> TermId {
        let switch = self.switches.add(switch);
        self.push(Term::Switch(switch))
    }

    fn plain(&mut self, kind: ListKind, entries: &[Arm]) -> TermId {
        match (kind, entries) {
            (ListKind::Junction { decisive }, []) => self.constant(i64::from(!decisive)),
            (ListKind::Junction { .. }, [(only, _)]) => *only,
            (ListKind::Junction { decisive }, _) => {
                let operands = self.list(entries.iter().map(|entry| entry.0));
                self.push(Term::Junction { decisive, operands })
            }
            (ListKind::Case { otherwise }, []) => otherwise,
            (ListKind::Case { otherwise }, _) => {
                let arms = self.list(entries.iter().flat_map(|&(guard, value)| [guard, value]));
                self.push(Term::Case(arms, otherwise))
            }
        }
    }

    /// The slot to switch on, and the value that each entry pins it to.
    fn best_split(
        &self,
        entries: &[Arm],
        matters_if: bool,
        known: &[SlotId],
    ) -> Option<(SlotId, Vec<Option<i64>>)> {
        if entries.len() < SHORTEST_INDEXED || known.len() == INDEX_LEVELS {
            return None;
        }
        let mut pins = Vec::new();
        for (position, entry) in entries.iter().enumerate() {
            self.visit_pins(entry.0, matters_if, &mut |slot, value| {
                if slot.index() < self.variable_count && !known.contains(&slot) {
                    pins.push((slot, position, value));
                }
            });
        }
        pins.order_by(Ord::cmp);
        pins.dedup_by_key(|&mut (slot, position, _)| (slot, position));
        let candidates = pins.chunk_by(|a, b| a.0 == b.0).filter_map(|pins| {
            let values = set_of(pins.iter().map(|pin| pin.2));
            // An entry that pins nothing is copied into every branch.
            let unpinned = entries.len() - pins.len();
            let tried = unpinned + pins.len() / values.len();
            let affordable = unpinned.saturating_mul(values.len()) <= 4 * entries.len();
            (affordable && tried <= entries.len() / 2).then_some((tried, pins))
        });
        let (_, pins) = candidates.min_by_key(|candidate| candidate.0)?;
        let mut pinned = vec![None; entries.len()];
        for &(_, position, value) in pins {
            pinned[position] = Some(value);
        }
        Some((pins[0].0, pinned))
    }

    /// Values that slots must have, or else `id` surely differs from `truth`.
    fn visit_pins(&self, id: TermId, truth: bool, visit: &mut impl FnMut(SlotId, i64)) {
        match self.term(id) {
            Term::Is(slot, value) if truth => visit(slot, value),
            Term::Not(inner) => self.visit_pins(inner, !truth, visit),
            Term::Junction { decisive, operands } if decisive != truth => {
                for &operand in self.operands(operands) {
                    self.visit_pins(operand, truth, visit);
                }
            }
            _ => {}
        }
    }
}
