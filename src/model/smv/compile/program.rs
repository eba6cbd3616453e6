//! Compiled expressions: a flat array of terms over the slots of two states.
//!
//! With `n` variables, slots below `n` hold the *source* of a transition, and the next `n` its
//! *target*. Every value is an `i64`: a Boolean is 0 or 1, symbols lie above the integers, and
//! faults below them. A fault spreads like any other value, so `FALSE & 1/0 = 1` is simply false.

use crate::base::{Diagnostic, Idx, IndexVec, Interner, Span, indices, set_of};
use crate::model::smv::syntax::{INTEGER_BOUND, WordType};

indices! {
    pub struct TermId;
    /// A variable in the source or in the target of a transition.
    pub struct SlotId;
    pub struct SwitchId;
    /// Numbers the shared terms, whose values are cached.
    pub struct SharedId;
    /// A place in the text where evaluation can fail.
    pub struct FaultSite;
}

pub const FIRST_SYMBOL: i64 = INTEGER_BOUND;

pub fn is_integer(value: i64) -> bool {
    -FIRST_SYMBOL < value && value < FIRST_SYMBOL
}

#[inline]
pub fn is_fault(value: i64) -> bool {
    value <= -FIRST_SYMBOL
}

#[derive(Clone, Copy)]
pub enum Fault {
    Overflow,
    DivisionByZero,
    NoArm,
    NoElement,
    ShiftOutOfRange,
}

const FAULT_MESSAGES: [&str; 5] = [
    "this arithmetic overflows",
    "this divides by zero",
    "no arm of this `case` matches",
    "this index is outside its array",
    "this shifts a word by less than 0, or by more than its width",
];

impl FaultSite {
    pub fn fault(self, fault: Fault) -> i64 {
        i64::MIN + i64::from(self.0) * FAULT_MESSAGES.len() as i64 + fault as i64
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Equal,
    Less,
    Add,
    Multiply,
    Divide,
    Modulo,
    /// Its result wraps round to this type.
    Word(WordOperation, WordType),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WordOperation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl WordOperation {
    fn apply(self, word: WordType, left: i64, right: i64, site: FaultSite) -> i64 {
        let bits = match self {
            Self::Divide | Self::Modulo if right == 0 => return site.fault(Fault::DivisionByZero),
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide => left / right,
            Self::Modulo => left % right,
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::ShiftLeft => left.checked_shl(right as u32).unwrap_or(0),
            Self::ShiftRight => left >> right.clamp(0, 63),
        };
        word.wrap(bits).unwrap_or(site.fault(Fault::Overflow))
    }
}

impl Operation {
    pub fn divides(self) -> bool {
        use WordOperation::{Divide, Modulo};
        matches!(self, Self::Divide | Self::Modulo | Self::Word(Divide | Modulo, _))
    }

    #[inline]
    pub fn apply(self, left: i64, right: i64, site: FaultSite) -> i64 {
        if is_fault(left.min(right)) {
            return left.min(right);
        }
        let result = match self {
            Self::Equal => return i64::from(left == right),
            Self::Less => return i64::from(left < right),
            Self::Word(operation, word) => return operation.apply(word, left, right, site),
            Self::Divide | Self::Modulo if right == 0 => return site.fault(Fault::DivisionByZero),
            Self::Add => left.saturating_add(right),
            Self::Multiply => left.saturating_mul(right),
            Self::Divide => left / right,
            Self::Modulo => left % right,
        };
        if is_integer(result) { result } else { site.fault(Fault::Overflow) }
    }
}

/// A stretch of [`Program::operands`].
#[derive(Clone, Copy)]
pub struct TermList {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy)]
pub enum Term {
    Constant(i64),
    Slot(SlotId),
    /// Whether a slot has this value.
    Is(SlotId, i64),
    Not(TermId),
    /// A conjunction if `decisive` is false, else a disjunction: one such operand decides it.
    Junction {
        decisive: bool,
        operands: TermList,
    },
    Binary(Operation, TermId, TermId, FaultSite),
    /// Guards and values by turns, and the value when no guard holds.
    Case(TermList, TermId),
    Switch(SwitchId),
    /// A term with several parents.
    Shared(SharedId, TermId),
    /// Sets occur only as what an assignment chooses from.
    Union(TermList),
    Range(TermId, TermId),
}

/// Goes on at a term that depends on the value of a source slot.
#[derive(Clone)]
pub struct Switch {
    pub slot: SlotId,
    /// Sorted by value.
    pub branches: Vec<(i64, TermId)>,
    pub otherwise: TermId,
}

impl Switch {
    #[inline]
    pub fn branch(&self, slots: &[i64]) -> TermId {
        let found = self.branches.binary_search_by_key(&slots[self.slot.index()], |each| each.0);
        found.map_or(self.otherwise, |at| self.branches[at].1)
    }
}

#[derive(Clone, Default)]
pub struct Program {
    pub variable_count: usize,
    pub terms: IndexVec<TermId, Term>,
    /// For each term, whether it reads a target slot.
    pub reads_target: IndexVec<TermId, bool>,
    pub operands: Vec<TermId>,
    pub switches: IndexVec<SwitchId, Switch>,
    pub shared_count: usize,
    pub sites: IndexVec<FaultSite, Span>,
}

impl Program {
    #[inline]
    pub fn term(&self, id: TermId) -> Term {
        self.terms[id]
    }

    #[inline]
    pub fn operands(&self, list: TermList) -> &[TermId] {
        &self.operands[list.start as usize..list.end as usize]
    }

    pub fn list(&mut self, operands: impl IntoIterator<Item = TermId>) -> TermList {
        let start = self.operands.len() as u32;
        self.operands.extend(operands);
        TermList { start, end: self.operands.len() as u32 }
    }

    pub fn push(&mut self, term: Term) -> TermId {
        let mut reads_target = self.target_variable(term).is_some();
        self.visit_children(term, |child| reads_target |= self.reads_target[child]);
        self.push_known(term, reads_target)
    }

    #[inline]
    pub fn push_known(&mut self, term: Term, reads_target: bool) -> TermId {
        self.reads_target.push(reads_target);
        self.terms.add(term)
    }

    /// What [`Self::truncate`] goes back to.
    pub fn mark(&self) -> (usize, usize) {
        (self.terms.len(), self.operands.len())
    }

    /// Forgets the terms that were made after `mark`.
    pub fn truncate(&mut self, (terms, operands): (usize, usize)) {
        self.terms.truncate(terms);
        self.reads_target.truncate(terms);
        self.operands.truncate(operands);
    }

    pub fn explain(&self, fault: i64) -> Diagnostic {
        let (code, kinds) = (fault.abs_diff(i64::MIN), FAULT_MESSAGES.len() as u64);
        let message = FAULT_MESSAGES[(code % kinds) as usize];
        Diagnostic::error(self.sites[FaultSite((code / kinds) as u32)], message)
    }

    pub fn bytes(&self) -> usize {
        self.terms.len() * size_of::<Term>() + self.operands.len() * size_of::<TermId>()
    }

    /// The variables whose target slots `root` reads, sorted.
    pub fn targets_read(&self, root: TermId) -> Vec<usize> {
        let (mut variables, mut pending) = (Vec::new(), vec![root]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(id) = pending.pop() {
            if self.reads_target[id] && seen.insert(id) {
                variables.extend(self.target_variable(self.term(id)));
                self.visit_children(self.term(id), |child| pending.push(child));
            }
        }
        set_of(variables)
    }

    /// `root` and every term below it, once each.
    pub fn subterms(&self, root: TermId) -> Vec<TermId> {
        let (mut found, mut done) = (Interner::<u32, TermId>::starting_with([root]), 0);
        while let Some(&id) = found.values().get(done) {
            self.visit_children(self.term(id), |child| _ = found.intern(child));
            done += 1;
        }
        found.values().to_vec()
    }

    /// Sorted.
    pub fn slots_read(&self, roots: &[TermId]) -> Vec<usize> {
        let subterms = roots.iter().flat_map(|&root| self.subterms(root));
        set_of(subterms.filter_map(|id| match self.term(id) {
            Term::Slot(slot) | Term::Is(slot, _) => Some(slot.index()),
            Term::Switch(switch) => Some(self.switches[switch].slot.index()),
            _ => None,
        }))
    }

    /// False only if the term has a value in every state, unless it overflows.
    pub fn can_fail(&self, root: TermId) -> bool {
        self.subterms(root).into_iter().any(|id| match self.term(id) {
            Term::Constant(value) => is_fault(value),
            Term::Binary(operation, _, divisor, _) if operation.divides() => {
                self.as_constant(divisor).is_none_or(|divisor| divisor == 0)
            }
            _ => false,
        })
    }

    fn target_variable(&self, term: Term) -> Option<usize> {
        match term {
            Term::Slot(slot) | Term::Is(slot, _) => slot.index().checked_sub(self.variable_count),
            _ => None,
        }
    }

    pub fn visit_children(&self, term: Term, mut visit: impl FnMut(TermId)) {
        match term {
            Term::Constant(_) | Term::Slot(_) | Term::Is(..) => {}
            Term::Not(child) | Term::Shared(_, child) => visit(child),
            Term::Binary(_, left, right, _) | Term::Range(left, right) => {
                [left, right].into_iter().for_each(visit);
            }
            Term::Junction { operands, .. } | Term::Union(operands) => {
                self.operands(operands).iter().copied().for_each(visit);
            }
            Term::Case(arms, otherwise) => {
                self.operands(arms).iter().copied().chain([otherwise]).for_each(visit);
            }
            Term::Switch(switch) => {
                let Switch { branches, otherwise, .. } = &self.switches[switch];
                branches.iter().map(|branch| branch.1).chain([*otherwise]).for_each(visit);
            }
        }
    }
}
