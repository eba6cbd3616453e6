//! Formulas in negation normal form, each stored once, with quantifiers anywhere above the
//! temporal operators. Every formula is stored next to its negation, so negating is free.

use super::class::Class;
use crate::base::{Idx, IndexVec, indices, make_set, set_of};
use rustc_hash::FxHashMap;
use std::{ops::Not, rc::Rc};

indices! {
    pub struct FormulaId;
    pub struct AtomId;
}

impl FormulaId {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }
}

impl Not for FormulaId {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FormulaShape {
    /// An atom, and the truth that it must have.
    Literal(AtomId, bool),
    And(Rc<[FormulaId]>),
    Or(Rc<[FormulaId]>),
    Next(FormulaId),
    Until(FormulaId, FormulaId),
    Release(FormulaId, FormulaId),
    Exists(Rc<[usize]>, FormulaId),
    Forall(Rc<[usize]>, FormulaId),
}

impl FormulaShape {
    fn negated(&self) -> Self {
        let negate_all = |parts: &[FormulaId]| set_of(parts.iter().map(|&part| !part)).into();
        match self {
            Self::Literal(atom, truth) => Self::Literal(*atom, !truth),
            Self::And(parts) => Self::Or(negate_all(parts)),
            Self::Or(parts) => Self::And(negate_all(parts)),
            Self::Next(later) => Self::Next(!*later),
            Self::Until(left, right) => Self::Release(!*left, !*right),
            Self::Release(left, right) => Self::Until(!*left, !*right),
            Self::Exists(traces, body) => Self::Forall(traces.clone(), !*body),
            Self::Forall(traces, body) => Self::Exists(traces.clone(), !*body),
        }
    }

    pub fn parts(&self) -> Vec<FormulaId> {
        match self {
            Self::Literal(..) => Vec::new(),
            Self::And(parts) | Self::Or(parts) => parts.to_vec(),
            Self::Next(only) | Self::Exists(_, only) | Self::Forall(_, only) => vec![*only],
            Self::Until(left, right) | Self::Release(left, right) => vec![*left, *right],
        }
    }
}

pub struct FormulaInfo {
    pub shape: FormulaShape,
    /// The traces that it reads and does not bind, sorted.
    pub traces: Rc<[usize]>,
    /// It speaks of one moment, and has no quantifier.
    pub is_predicate: bool,
    /// It holds now if it ever does (Etessami and Holzmann's pure eventualities).
    is_eventual: bool,
    /// How deeply its quantifiers are nested.
    pub depth: usize,
    pub class: Class,
}

pub struct Formulas {
    info: IndexVec<FormulaId, FormulaInfo>,
    index: FxHashMap<FormulaShape, FormulaId>,
    /// For each trace, whether its model has fairness sets.
    fair: Vec<bool>,
    pub bytes: usize,
}

impl std::ops::Index<FormulaId> for Formulas {
    type Output = FormulaInfo;

    fn index(&self, formula: FormulaId) -> &FormulaInfo {
        &self.info[formula]
    }
}

impl Formulas {
    pub fn new(fair: Vec<bool>) -> Self {
        let mut formulas =
            Self { info: IndexVec::default(), index: FxHashMap::default(), fair, bytes: 0 };
        formulas.store(FormulaShape::And([].into()), &[]);
        formulas
    }

    pub fn count(&self) -> usize {
        self.info.len()
    }

    pub fn atom(&mut self, atom: AtomId, traces: &[usize]) -> FormulaId {
        self.store(FormulaShape::Literal(atom, true), traces)
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let mut flat: Vec<_> = parts.into_iter().flat_map(|part| self.conjuncts(part)).collect();
        make_set(&mut flat);
        match flat[..] {
            [only] => only,
            _ if flat.contains(&FormulaId::FALSE) => FormulaId::FALSE,
            _ if flat.windows(2).any(|pair| pair[0] == !pair[1]) => FormulaId::FALSE,
            _ => self.store(FormulaShape::And(flat.into()), &[]),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        !self.and(parts.into_iter().map(Not::not))
    }

    pub fn junction(&mut self, is_and: bool, parts: Vec<FormulaId>) -> FormulaId {
        if is_and { self.and(parts) } else { self.or(parts) }
    }

    pub fn next(&mut self, later: FormulaId) -> FormulaId {
        if self.ignores_prefixes(later) {
            later
        } else {
            self.store(FormulaShape::Next(later), &[])
        }
    }

    pub fn until(&mut self, kept: FormulaId, goal: FormulaId) -> FormulaId {
        if self[goal].is_eventual || kept == FormulaId::FALSE || kept == goal {
            return goal;
        }
        match self[goal].shape.clone() {
            FormulaShape::Until(inner, _) if inner == kept => goal,
            FormulaShape::Until(_, last) if kept == FormulaId::TRUE => self.until(kept, last),
            // What is equally true at all times moves out, where quantifiers can pass it.
            ref shape @ (FormulaShape::And(ref parts) | FormulaShape::Or(ref parts))
                if parts.iter().any(|&part| self.ignores_prefixes(part)) =>
            {
                let is_and = matches!(shape, FormulaShape::And(_));
                let (mut timeless, rest): (Vec<_>, Vec<_>) =
                    parts.iter().partition(|&&part| self.ignores_prefixes(part));
                let rest = self.junction(is_and, rest);
                timeless.push(self.until(kept, rest));
                self.junction(is_and, timeless)
            }
            _ => self.store(FormulaShape::Until(kept, goal), &[]),
        }
    }

    /// Such as `G F p`, or a constant.
    fn ignores_prefixes(&self, formula: FormulaId) -> bool {
        self[formula].is_eventual && self[!formula].is_eventual
    }

    pub fn release(&mut self, release: FormulaId, kept: FormulaId) -> FormulaId {
        !self.until(!release, !kept)
    }

    pub fn exists(&mut self, traces: &[usize], body: FormulaId) -> FormulaId {
        self.store(FormulaShape::Exists(traces.into(), body), &[])
    }

    pub fn conjuncts(&self, formula: FormulaId) -> Vec<FormulaId> {
        match &self[formula].shape {
            FormulaShape::And(parts) => parts.to_vec(),
            _ => vec![formula],
        }
    }

    fn class_of(&self, shape: &FormulaShape) -> Class {
        let of_parts =
            shape.parts().iter().fold(Class::BOUNDED, |all, &part| all.meet(self[part].class));
        let is_fair = |traces: &[usize]| traces.iter().any(|&trace| self.fair[trace]);
        match shape {
            FormulaShape::Until(..) => of_parts.of_until(),
            FormulaShape::Release(_, kept) => of_parts.of_release(self[*kept].class),
            FormulaShape::Exists(traces, _) => of_parts.of_projection(is_fair(traces)),
            FormulaShape::Forall(traces, body) => {
                self[!*body].class.of_projection(is_fair(traces)).of_complement()
            }
            _ => of_parts,
        }
    }

    fn store(&mut self, shape: FormulaShape, atom_traces: &[usize]) -> FormulaId {
        if let Some(&known) = self.index.get(&shape) {
            return known;
        }
        let parts = shape.parts();
        let read = parts.iter().flat_map(|&part| self[part].traces.iter());
        let mut traces = set_of(read.chain(atom_traces).copied());
        let mut depth = parts.iter().map(|&part| self[part].depth).max().unwrap_or(0);
        if let FormulaShape::Exists(bound, _) = &shape {
            traces.retain(|trace| !bound.contains(trace));
            depth += 1;
        }
        let is_predicate = matches!(shape, FormulaShape::Literal(..) | FormulaShape::And(_))
            && parts.iter().all(|&part| self[part].is_predicate);
        let traces: Rc<[usize]> = traces.into();
        let formula = FormulaId::new(self.info.len());
        let negated = shape.negated();
        for (formula, shape) in [(formula, shape), (!formula, negated)] {
            let (class, traces) = (self.class_of(&shape), traces.clone());
            let is_eventual = match shape {
                FormulaShape::Until(FormulaId::TRUE, _) => true,
                FormulaShape::Release(FormulaId::FALSE, kept) => self[kept].is_eventual,
                FormulaShape::And(_) | FormulaShape::Or(_) | FormulaShape::Next(_) => {
                    shape.parts().iter().all(|&part| self[part].is_eventual)
                }
                _ => false,
            };
            self.bytes += 2 * size_of::<FormulaInfo>() + 4 * (parts.len() + traces.len());
            self.index.insert(shape.clone(), formula);
            self.info.push(FormulaInfo { shape, traces, is_predicate, is_eventual, depth, class });
        }
        formula
    }
}
