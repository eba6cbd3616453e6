//! Formulas in negation normal form, each stored once, with quantifiers anywhere above the
//! temporal operators. Every formula is stored next to its negation, so negating is free.

use super::{
    class::Class,
    tables::{make_set, set_of},
};
use rustc_hash::FxHashMap;
use std::{ops::Not, rc::Rc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Formula(pub u32);

impl Formula {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// An atom's index, and the truth that it must have.
    Literal(usize, bool),
    And(Rc<[Formula]>),
    Or(Rc<[Formula]>),
    Next(Formula),
    Until(Formula, Formula),
    Release(Formula, Formula),
    Exists(Rc<[usize]>, Formula),
    Forall(Rc<[usize]>, Formula),
}

impl Shape {
    fn negated(&self) -> Self {
        let negate_all = |parts: &[Formula]| set_of(parts.iter().map(|&part| !part)).into();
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

    pub fn parts(&self) -> Vec<Formula> {
        match self {
            Self::Literal(..) => Vec::new(),
            Self::And(parts) | Self::Or(parts) => parts.to_vec(),
            Self::Next(only) | Self::Exists(_, only) | Self::Forall(_, only) => vec![*only],
            Self::Until(left, right) | Self::Release(left, right) => vec![*left, *right],
        }
    }
}

pub struct Facts {
    pub shape: Shape,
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
    facts: Vec<Facts>,
    index: FxHashMap<Shape, Formula>,
    /// For each trace, whether its model has fairness sets.
    pub fair: Vec<bool>,
    pub bytes: usize,
}

impl std::ops::Index<Formula> for Formulas {
    type Output = Facts;

    fn index(&self, formula: Formula) -> &Facts {
        &self.facts[formula.0 as usize]
    }
}

impl Formulas {
    pub fn new(fair: Vec<bool>) -> Self {
        let mut formulas = Self { facts: Vec::new(), index: FxHashMap::default(), fair, bytes: 0 };
        formulas.store(Shape::And([].into()), &[]);
        formulas
    }

    pub fn count(&self) -> usize {
        self.facts.len()
    }

    pub fn atom(&mut self, atom: usize, traces: &[usize]) -> Formula {
        self.store(Shape::Literal(atom, true), traces)
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat: Vec<_> = parts.into_iter().flat_map(|part| self.conjuncts(part)).collect();
        make_set(&mut flat);
        match flat[..] {
            [only] => only,
            _ if flat.contains(&Formula::FALSE) => Formula::FALSE,
            _ if flat.windows(2).any(|pair| pair[0] == !pair[1]) => Formula::FALSE,
            _ => self.store(Shape::And(flat.into()), &[]),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(Not::not))
    }

    pub fn junction(&mut self, is_and: bool, parts: Vec<Formula>) -> Formula {
        if is_and { self.and(parts) } else { self.or(parts) }
    }

    pub fn next(&mut self, later: Formula) -> Formula {
        if self.ignores_prefixes(later) { later } else { self.store(Shape::Next(later), &[]) }
    }

    pub fn until(&mut self, kept: Formula, goal: Formula) -> Formula {
        if self[goal].is_eventual || kept == Formula::FALSE || kept == goal {
            return goal;
        }
        match self[goal].shape.clone() {
            Shape::Until(inner, _) if inner == kept => goal,
            Shape::Until(_, last) if kept == Formula::TRUE => self.until(kept, last),
            // What is equally true at all times moves out, where quantifiers can pass it.
            ref shape @ (Shape::And(ref parts) | Shape::Or(ref parts))
                if parts.iter().any(|&part| self.ignores_prefixes(part)) =>
            {
                let is_and = matches!(shape, Shape::And(_));
                let (mut timeless, rest): (Vec<_>, Vec<_>) =
                    parts.iter().partition(|&&part| self.ignores_prefixes(part));
                let rest = self.junction(is_and, rest);
                timeless.push(self.until(kept, rest));
                self.junction(is_and, timeless)
            }
            _ => self.store(Shape::Until(kept, goal), &[]),
        }
    }

    /// Such as `G F p`, or a constant.
    fn ignores_prefixes(&self, formula: Formula) -> bool {
        self[formula].is_eventual && self[!formula].is_eventual
    }

    pub fn release(&mut self, release: Formula, kept: Formula) -> Formula {
        !self.until(!release, !kept)
    }

    pub fn exists(&mut self, traces: &[usize], body: Formula) -> Formula {
        self.store(Shape::Exists(traces.into(), body), &[])
    }

    pub fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        match &self[formula].shape {
            Shape::And(parts) => parts.to_vec(),
            _ => vec![formula],
        }
    }

    fn store(&mut self, shape: Shape, atom_traces: &[usize]) -> Formula {
        if let Some(&known) = self.index.get(&shape) {
            return known;
        }
        let parts = shape.parts();
        let read = parts.iter().flat_map(|&part| self[part].traces.iter());
        let mut traces = set_of(read.chain(atom_traces).copied());
        let mut depth = parts.iter().map(|&part| self[part].depth).max().unwrap_or(0);
        if let Shape::Exists(bound, _) = &shape {
            traces.retain(|trace| !bound.contains(trace));
            depth += 1;
        }
        let is_predicate = matches!(shape, Shape::Literal(..) | Shape::And(_))
            && parts.iter().all(|&part| self[part].is_predicate);
        let traces: Rc<[usize]> = traces.into();
        let formula = Formula(self.facts.len() as u32);
        let negated = shape.negated();
        for (formula, shape) in [(formula, shape), (!formula, negated)] {
            let (class, traces) = (Class::of(self, &shape), traces.clone());
            let is_eventual = match shape {
                Shape::Until(Formula::TRUE, _) => true,
                Shape::Release(Formula::FALSE, kept) => self[kept].is_eventual,
                Shape::And(_) | Shape::Or(_) | Shape::Next(_) => {
                    shape.parts().iter().all(|&part| self[part].is_eventual)
                }
                _ => false,
            };
            self.bytes += 2 * size_of::<Facts>() + 4 * (parts.len() + traces.len());
            self.index.insert(shape.clone(), formula);
            self.facts.push(Facts { shape, traces, is_predicate, is_eventual, depth, class });
        }
        formula
    }
}
