//! A plain tableau for LTL (Couvreur, 1999; Gastin and Oddoux, 2001).
//!
//! A state is a set of *obligations*: formulas in negation normal form that must hold from now on. A
//! step unfolds each by the expansion laws, such as `f U g = g | f & X (f U g)`, with the truths of
//! this moment put in. A run may put an until off, and then keeps it *pending* on that edge. It
//! is accepting if no until is pending for ever.

use super::unfolding::{AtomId, Branch, Left, Part, PartId, unfold};
use crate::base::{Budget, Budgeted, Interner, SliceInterner, indices, map_bytes, set_of};
use crate::logic::{BinaryOp, ChainOp, Expr, Node, Question, UnaryOp};
use crate::model::kripke::StateId;
use rustc_hash::FxHashMap;
use std::{ops::Range, rc::Rc};

/// Numbers for sets of obligations, and for whatever else must fit in one number.
pub type Sets = SliceInterner<u32, u32>;

indices! {
    /// The truths of all the atoms in one moment.
    pub struct LetterId;
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Atom<'q> {
    Predicate(&'q Expr),
    /// The trace stands in this fairness set of its model.
    Fair {
        trace: usize,
        set: usize,
    },
    /// Its meaning is the caller's.
    Flag,
}

/// The sets of the next obligations, and of the untils that are pending.
#[derive(Clone, Copy)]
pub struct Edge {
    pub next: u32,
    pub pending: u32,
}

pub struct Tableau<'q> {
    question: &'q Question,
    pub sets: Sets,
    atoms: Interner<AtomId, Atom<'q>>,
    parts: Interner<PartId, Part>,
    translations: FxHashMap<(&'q Expr, bool), PartId>,
    letters: SliceInterner<LetterId, bool>,
    /// For each trace, a number for each state: the same where the atoms read the same values.
    labels: Vec<Vec<u32>>,
    /// The labels and the flag of each moment that was read, and its letter.
    moments: (SliceInterner<u32, u32>, Vec<LetterId>),
    edges: FxHashMap<(u32, LetterId), Rc<[Edge]>>,
    scratch: Vec<u32>,
    /// Of evaluating every atom once.
    letter_work: usize,
}

impl<'q> Tableau<'q> {
    /// All formulas must be added before the first moment is read.
    pub fn new(question: &'q Question, sets: Sets) -> Self {
        let (atoms, parts, translations, letters, labels, moments, edges, scratch) =
            Default::default();
        Self {
            question,
            sets,
            atoms,
            parts,
            translations,
            letters,
            labels,
            moments,
            edges,
            scratch,
            letter_work: 4,
        }
    }

    /// The formula that `expr` has this truth.
    pub fn translate(&mut self, expr: &'q Expr, truth: bool) -> PartId {
        if let Some(&known) = self.translations.get(&(expr, truth)) {
            return known;
        }
        let either =
            |is_any, operands| if is_any { Part::Any(operands) } else { Part::All(operands) };
        let until = |is_until, f, g| if is_until { Part::Until(f, g) } else { Part::Release(f, g) };
        let part = match &expr.node {
            _ if !expr.is_temporal() => {
                self.letter_work += expr.variables().len();
                Part::Atom(self.atoms.intern(Atom::Predicate(expr)), truth)
            }
            Node::Unary(UnaryOp::Next, f) => Part::Next(self.translate(f, truth)),
            Node::Unary(op @ (UnaryOp::Finally | UnaryOp::Globally), f) => {
                let is_finally = (*op == UnaryOp::Finally) == truth;
                until(is_finally, self.constant(is_finally), self.translate(f, truth))
            }
            Node::Unary(_, f) => return self.translate(f, !truth),
            Node::Chain(op, operands) => {
                let operands = operands.iter().map(|f| self.translate(f, truth)).collect();
                either((*op == ChainOp::Or) == truth, operands)
            }
            Node::Binary(BinaryOp::Implies, f, g) => {
                either(truth, vec![self.translate(f, !truth), self.translate(g, truth)])
            }
            Node::Binary(op @ (BinaryOp::Until | BinaryOp::Release), f, g) => until(
                (*op == BinaryOp::Until) == truth,
                self.translate(f, truth),
                self.translate(g, truth),
            ),
            // f W g is g R (f | g).
            Node::Binary(BinaryOp::WeakUntil, f, g) => {
                let (f, g) = (self.translate(f, truth), self.translate(g, truth));
                until(!truth, g, self.parts.intern(either(truth, vec![f, g])))
            }
            Node::Binary(op, f, g) => {
                let are_alike = (*op == BinaryOp::Iff) == truth;
                let case = |it| {
                    let both = vec![self.translate(f, it), self.translate(g, it == are_alike)];
                    self.all(both)
                };
                Part::Any([true, false].map(case).into())
            }
            Node::Constant(_) | Node::Variable(_) => unreachable!("a leaf is not temporal"),
        };
        let id = self.parts.intern(part);
        self.translations.insert((expr, truth), id);
        id
    }

    pub fn all(&mut self, parts: Vec<PartId>) -> PartId {
        self.parts.intern(Part::All(parts))
    }

    pub fn any(&mut self, parts: Vec<PartId>) -> PartId {
        self.parts.intern(Part::Any(parts))
    }

    /// For each fairness set of these traces, that it is visited again and again, or that it is not.
    pub fn fairness(&mut self, traces: Range<usize>, truth: bool) -> Vec<PartId> {
        let question = self.question;
        let sets = |trace: usize| {
            (0..question.traces[trace].model.fairness.len())
                .map(move |set| Atom::Fair { trace, set })
        };
        traces.flat_map(sets).map(|atom| self.recurrence(atom, truth)).collect()
    }

    /// `G F flag`
    pub fn flag_recurs(&mut self) -> PartId {
        self.recurrence(Atom::Flag, true)
    }

    /// `F flag`
    pub fn flag_comes(&mut self) -> PartId {
        let flag = Part::Atom(self.atoms.intern(Atom::Flag), true);
        let finally = Part::Until(self.constant(true), self.parts.intern(flag));
        self.parts.intern(finally)
    }

    /// `G F atom`, or `F G !atom`.
    fn recurrence(&mut self, atom: Atom<'q>, truth: bool) -> PartId {
        let atom = Part::Atom(self.atoms.intern(atom), truth);
        [truth, !truth].into_iter().fold(self.parts.intern(atom), |operand, is_finally| {
            let constant = self.constant(is_finally);
            self.parts.intern(if is_finally {
                Part::Until(constant, operand)
            } else {
                Part::Release(constant, operand)
            })
        })
    }

    fn constant(&mut self, truth: bool) -> PartId {
        if truth { self.all(Vec::new()) } else { self.any(Vec::new()) }
    }

    /// The moment in which trace `i` stands on `states[i]`.
    pub fn letter(&mut self, states: &[StateId], flag: bool, budget: &Budget) -> LetterId {
        if self.labels.is_empty() {
            self.labels = (0..states.len()).map(|trace| self.labels_of(trace)).collect();
        }
        self.scratch.clear();
        self.scratch
            .extend(self.labels.iter().zip(states).map(|(labels, &it)| labels[it as usize]));
        self.scratch.push(u32::from(flag));
        let moment = self.moments.0.intern(&self.scratch) as usize;
        if moment == self.moments.1.len() {
            budget.charge(self.letter_work);
            let truth = |atom: &Atom| match *atom {
                Atom::Predicate(predicate) => self.question.holds_in(predicate, states),
                Atom::Fair { trace, set } => {
                    self.question.traces[trace].model.fairness[set][states[trace] as usize]
                }
                Atom::Flag => flag,
            };
            let truths = Vec::from_iter(self.atoms.values().iter().map(truth));
            self.moments.1.push(self.letters.intern(&truths));
        }
        self.moments.1[moment]
    }

    fn labels_of(&self, trace: usize) -> Vec<u32> {
        let model = &self.question.traces[trace].model;
        let slots = self.atoms.values().iter().flat_map(|atom| match atom {
            Atom::Predicate(predicate) => predicate.variables(),
            _ => Vec::new(),
        });
        let read = set_of(slots.filter(|slot| slot.trace == trace).map(|slot| slot.variable));
        let (mut labels, mut label) = (SliceInterner::default(), Vec::new());
        let label_of = |state| {
            label.clear();
            label.extend(read.iter().map(|&variable| model.variables[variable].code(state)));
            label.extend(model.fairness.iter().map(|set| u32::from(set[state as usize])));
            labels.intern(&label)
        };
        model.graph.states().map(label_of).collect()
    }

    /// The ways to meet a set of obligations in one moment. None asks more than another.
    pub fn edges(
        &mut self,
        obligations: u32,
        letter: LetterId,
        budget: &Budget,
    ) -> Budgeted<Rc<[Edge]>> {
        if let Some(known) = self.edges.get(&(obligations, letter)) {
            return Ok(known.clone());
        }
        let branches =
            unfold(&self.sets[obligations], self.parts.values(), &self.letters[letter], budget)?;
        let edge = |branch: Branch| {
            let left = |how| Vec::from_iter(branch.iter().filter(|it| it.1 == how).map(|it| it.0));
            let mut next = left(Left::ForNext);
            // `G f` unfolds f at every step, so f need not be listed beside it.
            let kept = |&id: &PartId| {
                if let Part::Release(_, f) = self.parts[id] { Some(f) } else { None }
            };
            let implied = set_of(next.iter().filter_map(kept));
            next.retain(|id| implied.binary_search(id).is_err());
            Edge { next: self.sets.intern(&next), pending: self.sets.intern(&left(Left::Pending)) }
        };
        let edges: Rc<[Edge]> = branches.into_iter().map(edge).collect();
        self.edges.insert((obligations, letter), edges.clone());
        Ok(edges)
    }

    pub fn bytes(&self) -> usize {
        let moments = self.moments.0.bytes() + self.moments.1.len() * 4;
        self.sets.bytes() + self.letters.bytes() + moments + 3 * map_bytes(&self.edges)
    }
}
