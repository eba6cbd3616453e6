//! Partial evaluation: what is left of a constraint when the source state is known, and each
//! variable of the target is known to lie between two bounds.
//!
//! What reads only the source is evaluated. The rest gets bounds by interval arithmetic, which
//! often settle a comparison long before its variables are fixed. The residual is written as new
//! terms, so that deeper steps of a search work on an ever smaller constraint.

use super::{bounds::Bounds, evaluator::Evaluator};
use crate::base::{Idx, IndexVec};
use crate::model::smv::compile::{
    FaultSite, Operation, SharedId, Term, TermId, TermList, is_fault,
};

#[derive(Clone, Copy)]
pub enum Residual {
    Known(i64),
    Open(TermId, Bounds),
}

impl Residual {
    fn bounds(self) -> Bounds {
        match self {
            Self::Known(value) => Bounds::point(value),
            Self::Open(_, bounds) => bounds,
        }
    }
}

/// Buffers that outlive one reduction.
#[derive(Default)]
pub struct Buffers {
    operands: Vec<TermId>,
    /// For each shared term, its residual and the pass that made it.
    shared: IndexVec<SharedId, (u64, Residual)>,
    pass: u64,
}

impl Buffers {
    pub fn reduce(&mut self, evaluator: &mut Evaluator, region: &[Bounds], id: TermId) -> Residual {
        self.pass += 1;
        self.shared.resize(evaluator.program.shared_count, (0, Residual::Known(0)));
        Reducer { evaluator, buffers: self, bounds: region }.reduce(id)
    }
}

struct Reducer<'a, 'system> {
    evaluator: &'a mut Evaluator<'system>,
    buffers: &'a mut Buffers,
    bounds: &'a [Bounds],
}

impl Reducer<'_, '_> {
    #[inline]
    fn reduce(&mut self, id: TermId) -> Residual {
        if self.evaluator.program.reads_target[id] {
            self.reduce_open(id)
        } else {
            Residual::Known(self.evaluator.value(id))
        }
    }

    fn reduce_open(&mut self, id: TermId) -> Residual {
        let program = &self.evaluator.program;
        match program.term(id) {
            Term::Slot(slot) => match self.bounds[slot.index() - program.variable_count] {
                bounds if bounds.is_point() => Residual::Known(bounds.low),
                bounds => Residual::Open(id, bounds),
            },
            Term::Is(slot, value) => match self.bounds[slot.index() - program.variable_count] {
                bounds if value < bounds.low || bounds.high < value => Residual::Known(0),
                bounds if bounds.is_point() => Residual::Known(1),
                _ => Residual::Open(id, Bounds::BOOLEAN),
            },
            Term::Not(operand) => match self.reduce(operand) {
                Residual::Known(fault) if is_fault(fault) => Residual::Known(fault),
                Residual::Known(truth) => Residual::Known(1 - truth),
                Residual::Open(operand, _) => self.open(Term::Not(operand), Bounds::BOOLEAN),
            },
            Term::Junction { decisive, operands } => self.junction(decisive, operands),
            Term::Binary(op, left, right, site) => self.binary(op, left, right, site),
            Term::Case(arms, otherwise) => self.case(arms, otherwise),
            Term::Switch(switch) => {
                self.reduce(program.switches[switch].branch(&self.evaluator.slots))
            }
            Term::Shared(cell, inner) => {
                if self.buffers.shared[cell].0 != self.buffers.pass {
                    let residual = match self.reduce(inner) {
                        Residual::Open(inner, bounds) => self.shared(cell, inner, bounds),
                        known => known,
                    };
                    self.buffers.shared[cell] = (self.buffers.pass, residual);
                }
                self.buffers.shared[cell].1
            }
            Term::Constant(_) | Term::Union(_) | Term::Range(..) => {
                unreachable!("a constant reads no target, and a constraint holds no set")
            }
        }
    }

    fn shared(&mut self, cell: SharedId, inner: TermId, bounds: Bounds) -> Residual {
        match self.evaluator.program.term(inner) {
            Term::Slot(_) | Term::Is(..) => Residual::Open(inner, bounds),
            _ => self.open(Term::Shared(cell, inner), bounds),
        }
    }

    fn open(&mut self, term: Term, bounds: Bounds) -> Residual {
        Residual::Open(self.evaluator.program.push_known(term, true), bounds)
    }

    fn term_for(&mut self, residual: Residual) -> TermId {
        match residual {
            Residual::Known(value) => self.evaluator.program.constant(value),
            Residual::Open(id, _) => id,
        }
    }

    /// A shortcut for `next(x) = …` with `x` still open, of which most constraints are made.
    #[inline(always)]
    fn update(&mut self, id: TermId) -> Option<Residual> {
        let program = &self.evaluator.program;
        let Term::Binary(Operation::Equal, left, right, _) = program.term(id) else { return None };
        let Term::Slot(slot) = program.term(left) else { return None };
        let bounds = self.bounds[slot.index().checked_sub(program.variable_count)?];
        if bounds.is_point() || program.reads_target[right] {
            return None;
        }
        Some(match self.evaluator.value(right) {
            fault if is_fault(fault) => Residual::Known(fault),
            value if value < bounds.low || bounds.high < value => Residual::Known(0),
            value => self.open(Term::Is(slot, value), Bounds::BOOLEAN),
        })
    }

    fn junction(&mut self, decisive: bool, operands: TermList) -> Residual {
        let mark = self.buffers.operands.len();
        let mut undecided = i64::from(!decisive);
        for at in operands.start..operands.end {
            let operand = self.evaluator.program.operands[at as usize];
            match self.update(operand).unwrap_or_else(|| self.reduce(operand)) {
                Residual::Known(truth) if truth == i64::from(decisive) => {
                    self.buffers.operands.truncate(mark);
                    return Residual::Known(truth);
                }
                Residual::Known(truth) => undecided = undecided.min(truth),
                Residual::Open(operand, _) => self.buffers.operands.push(operand),
            }
        }
        match self.buffers.operands[mark..] {
            [] => return Residual::Known(undecided),
            [only] if !is_fault(undecided) => {
                self.buffers.operands.pop();
                return Residual::Open(only, Bounds::BOOLEAN);
            }
            _ => {}
        }
        // It goes last, where the search never looks for a variable to split.
        let fault = is_fault(undecided).then(|| self.evaluator.program.constant(undecided));
        let operands =
            self.evaluator.program.list(self.buffers.operands.drain(mark..).chain(fault));
        self.open(Term::Junction { decisive, operands }, Bounds::BOOLEAN)
    }

    fn binary(&mut self, op: Operation, left: TermId, right: TermId, site: FaultSite) -> Residual {
        use Residual::{Known, Open};
        let (left, right) = match (self.reduce(left), self.reduce(right)) {
            (Known(left), Known(right)) => return Known(op.apply(left, right, site)),
            (Known(fault), _) | (_, Known(fault)) if is_fault(fault) => return Known(fault),
            sides => sides,
        };
        let bounds = Bounds::of(op, left.bounds(), right.bounds());
        if bounds.is_point() {
            return Known(bounds.low);
        }
        if let (Open(id, _), Known(value)) | (Known(value), Open(id, _)) = (left, right)
            && let (Operation::Equal, Term::Slot(slot)) = (op, self.evaluator.program.term(id))
        {
            return self.open(Term::Is(slot, value), bounds);
        }
        let (left, right) = (self.term_for(left), self.term_for(right));
        self.open(Term::Binary(op, left, right, site), bounds)
    }

    fn case(&mut self, arms: TermList, otherwise: TermId) -> Residual {
        let mark = self.buffers.operands.len();
        let (mut last, mut hull) = (None, None);
        for at in (arms.start as usize..arms.end as usize).step_by(2) {
            let value = self.evaluator.program.operands[at + 1];
            match self.reduce(self.evaluator.program.operands[at]) {
                Residual::Known(0) => continue,
                Residual::Known(1) => last = Some(self.reduce(value)),
                Residual::Known(fault) => last = Some(Residual::Known(fault)),
                Residual::Open(guard, _) => {
                    let value = self.reduce(value);
                    hull = Some(value.bounds().hull(hull.unwrap_or(value.bounds())));
                    let value = self.term_for(value);
                    self.buffers.operands.extend([guard, value]);
                    continue;
                }
            }
            break;
        }
        let last = last.unwrap_or_else(|| self.reduce(otherwise));
        let Some(hull) = hull else { return last };
        let otherwise = self.term_for(last);
        let arms = self.evaluator.program.list(self.buffers.operands.drain(mark..));
        self.open(Term::Case(arms, otherwise), hull.hull(last.bounds()))
    }
}
