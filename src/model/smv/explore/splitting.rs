//! What the shape of a residual tells the solver about where to split.

use crate::model::smv::compile::{Operation, Program, SlotId, Term, TermId};

/// For `slot < c` and `c < slot`: the slot, the least value on the upper side of the divide, and
/// whether the comparison holds on that side.
pub fn threshold(program: &Program, term: Term) -> Option<(SlotId, i64, bool)> {
    let Term::Binary(Operation::Less, left, right, _) = term else { return None };
    match (program.term(left), program.term(right)) {
        (Term::Slot(slot), Term::Constant(value)) => Some((slot, value, false)),
        (Term::Constant(value), Term::Slot(slot)) => Some((slot, value + 1, true)),
        _ => None,
    }
}

/// A slot that a residual reads, and a value at which to split it if one suggests itself.
pub fn pick_split(program: &Program, mut id: TermId) -> (SlotId, Option<i64>) {
    loop {
        let term = program.term(id);
        if let Some((slot, first_above, _)) = threshold(program, term) {
            return (slot, Some(first_above));
        }
        id = match term {
            Term::Slot(slot) => return (slot, None),
            Term::Is(slot, value) => return (slot, Some(value)),
            Term::Not(inner) | Term::Shared(_, inner) => inner,
            // The middle of a sorted list of values halves it.
            Term::Junction { decisive: true, operands } => {
                let operands = program.operands(operands);
                operands[(operands.len() - 1) / 2]
            }
            Term::Junction { operands, .. } | Term::Case(operands, _) => {
                program.operands(operands)[0]
            }
            Term::Binary(_, _, right, _) if program.reads_target[right] => right,
            Term::Binary(_, left, ..) => left,
            _ => unreachable!("a residual has no other open terms"),
        };
    }
}

/// A conjunction of literals. Unlike other operands, it is never at fault where another holds.
pub struct Cube {
    pub id: TermId,
    /// How many of its literals fix a value.
    pub fixed: usize,
    /// It rules out no single value, so narrowing the bounds leaves nothing of it to check.
    pub only_fixes: bool,
}

impl Cube {
    pub fn of(program: &Program, id: TermId, mut most_nodes: usize) -> Option<Self> {
        let mut found = Self { id, fixed: 0, only_fixes: true };
        found.add(program, id, &mut most_nodes).map(|()| found)
    }

    fn add(&mut self, program: &Program, id: TermId, allowed: &mut usize) -> Option<()> {
        *allowed = allowed.checked_sub(1)?;
        match program.term(id) {
            Term::Slot(_) | Term::Is(..) => self.fixed += 1,
            Term::Not(inner) => match program.term(inner) {
                Term::Slot(_) => self.fixed += 1,
                Term::Is(..) => self.only_fixes = false,
                _ => return None,
            },
            Term::Shared(_, inner) => self.add(program, inner, allowed)?,
            Term::Junction { decisive: false, operands } => {
                for &operand in program.operands(operands) {
                    self.add(program, operand, allowed)?;
                }
            }
            _ => return None,
        }
        Some(())
    }
}
