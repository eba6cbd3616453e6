//! Safety formulas in negation normal form.
//!
//! A body is taken for a safety formula if, with its negations pushed down to the predicates, it
//! has no `U` and no `F`. Every violation of such a body shows in a finite prefix (Sistla, 1994).

use crate::base::{Idx, IndexVec, Interner, indices};
use crate::logic::{BinaryOp, ChainOp, Expr, Node, UnaryOp};
use rustc_hash::FxHashMap;

indices! {
    /// A part's operands come before it.
    pub struct PartId;
    pub struct PredicateId;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SafetyPart {
    /// The predicate has this truth.
    Predicate(PredicateId, bool),
    Chain(ChainOp, Vec<PartId>),
    Next(PartId),
    Always(PartId),
    WeakUntil(PartId, PartId),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SafetyFormula {
    /// The largest subformulas with no temporal operator.
    pub predicates: IndexVec<PredicateId, Expr>,
    pub parts: Interner<PartId, SafetyPart>,
    pub root: PartId,
}

impl SafetyFormula {
    pub fn new(body: &Expr) -> Option<Self> {
        let mut builder = NormalForm::default();
        builder.formula.root = builder.translate(body, true)?;
        Some(builder.formula)
    }

    /// These parts and all inside them, in order. The operand of an `X` only if `looks_ahead`.
    pub fn parts_under(&self, roots: &[PartId], looks_ahead: bool) -> Vec<PartId> {
        let mut is_found = vec![false; self.parts.count()];
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            match &self.parts[id] {
                _ if std::mem::replace(&mut is_found[id.index()], true) => {}
                SafetyPart::Predicate(..) => {}
                SafetyPart::Next(operand) => pending.extend(looks_ahead.then_some(operand)),
                SafetyPart::Chain(_, operands) => pending.extend(operands),
                SafetyPart::Always(kept) => pending.push(*kept),
                SafetyPart::WeakUntil(kept, goal) => pending.extend([kept, goal]),
            }
        }
        self.parts
            .values()
            .indices()
            .zip(is_found)
            .filter_map(|(id, is_found)| is_found.then_some(id))
            .collect()
    }

    /// The predicate and its truth, if the formula is □Pred.
    pub fn sole_invariant(&self) -> Option<(PredicateId, bool)> {
        let SafetyPart::Always(kept) = self.parts[self.root] else { return None };
        let SafetyPart::Predicate(index, truth) = self.parts[kept] else { return None };
        Some((index, truth))
    }

    /// Predicates that must have the given truth at every step, whatever else happens.
    pub fn invariants(&self) -> Vec<(PredicateId, bool)> {
        let mut invariants = Vec::new();
        let mut seen = vec![[false; 2]; self.parts.count()];
        let mut pending = vec![(self.root, false)];
        while let Some((id, always)) = pending.pop() {
            if std::mem::replace(&mut seen[id.index()][usize::from(always)], true) {
                continue;
            }
            match &self.parts[id] {
                &SafetyPart::Predicate(index, truth) if always => invariants.push((index, truth)),
                SafetyPart::Chain(ChainOp::And, all) => {
                    pending.extend(all.iter().map(|&id| (id, always)))
                }
                &SafetyPart::Always(kept) => pending.push((kept, true)),
                _ => {}
            }
        }
        invariants
    }
}

#[derive(Default)]
struct NormalForm<'a> {
    formula: SafetyFormula,
    predicate_ids: FxHashMap<&'a Expr, PredicateId>,
    /// `<->` reads each operand in both polarities, so nested ones would take exponential time.
    translated: FxHashMap<(*const Expr, bool), PartId>,
}

impl<'a> NormalForm<'a> {
    /// The part that says that `expr` has the given truth.
    fn translate(&mut self, expr: &'a Expr, truth: bool) -> Option<PartId> {
        let key = (std::ptr::from_ref(expr), truth);
        if let Some(&id) = self.translated.get(&key) {
            return Some(id);
        }
        let id = match &expr.node {
            Node::Unary(UnaryOp::Not, operand) => self.translate(operand, !truth)?,
            _ if !expr.is_temporal() => self.predicate(expr, truth),
            Node::Unary(op, operand) => {
                let operand = self.translate(operand, truth)?;
                match (op, truth) {
                    (UnaryOp::Next, _) => self.add(SafetyPart::Next(operand)),
                    (UnaryOp::Globally, true) | (UnaryOp::Finally, false) => {
                        self.add(SafetyPart::Always(operand))
                    }
                    _ => return None,
                }
            }
            Node::Binary(op, left, right) => self.binary(*op, left, right, truth)?,
            Node::Chain(op, operands) => {
                let operands = operands.iter().map(|operand| self.translate(operand, truth));
                let operands = operands.collect::<Option<_>>()?;
                if (*op == ChainOp::And) == truth { self.all(operands) } else { self.any(operands) }
            }
            Node::Constant(_) | Node::Variable(_) => unreachable!("a leaf is not temporal"),
        };
        self.translated.insert(key, id);
        Some(id)
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        left: &'a Expr,
        right: &'a Expr,
        truth: bool,
    ) -> Option<PartId> {
        let mut operands = |left_truth, right_truth| {
            Some(vec![self.translate(left, left_truth)?, self.translate(right, right_truth)?])
        };
        Some(match (op, truth) {
            (BinaryOp::Implies, true) => {
                let either = operands(false, true)?;
                self.any(either)
            }
            (BinaryOp::Implies, false) => {
                let both = operands(true, false)?;
                self.all(both)
            }
            (BinaryOp::Iff | BinaryOp::Xor, _) => {
                let alike = (op == BinaryOp::Iff) == truth;
                let cases = [operands(true, alike)?, operands(false, !alike)?];
                let cases = cases.map(|both| self.all(both));
                self.any(cases.to_vec())
            }
            (BinaryOp::WeakUntil, true) => {
                let both = operands(true, true)?;
                self.add(SafetyPart::WeakUntil(both[0], both[1]))
            }
            // `a R b` is `b W (a & b)`, and `!(a U b)` is `!a R !b`.
            (BinaryOp::Release, true) | (BinaryOp::Until, false) => {
                let both = operands(truth, truth)?;
                let part = SafetyPart::WeakUntil(both[1], self.all(both));
                self.add(part)
            }
            _ => return None,
        })
    }

    fn predicate(&mut self, expr: &'a Expr, truth: bool) -> PartId {
        let predicates = &mut self.formula.predicates;
        let id = *self.predicate_ids.entry(expr).or_insert_with(|| predicates.add(expr.clone()));
        self.add(SafetyPart::Predicate(id, truth))
    }

    /// Joins the operands' `G`s into one, so that a long conjunction of them is one obligation.
    fn all(&mut self, operands: Vec<PartId>) -> PartId {
        let (mut kept, mut others) = (Vec::new(), Vec::new());
        for id in operands {
            match self.formula.parts[id] {
                SafetyPart::Always(operand) => kept.push(operand),
                _ => others.push(id),
            }
        }
        if !kept.is_empty() {
            let kept = self.chain(ChainOp::And, kept);
            others.push(self.add(SafetyPart::Always(kept)));
        }
        self.chain(ChainOp::And, others)
    }

    fn any(&mut self, operands: Vec<PartId>) -> PartId {
        self.chain(ChainOp::Or, operands)
    }

    fn chain(&mut self, op: ChainOp, operands: Vec<PartId>) -> PartId {
        match operands[..] {
            [only] => only,
            _ => self.add(SafetyPart::Chain(op, operands)),
        }
    }

    fn add(&mut self, part: SafetyPart) -> PartId {
        self.formula.parts.intern(part)
    }
}
