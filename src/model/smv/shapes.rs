//! What the shape of a residue tells the solver about where to split.

use super::program::{Node, NodeId, Operation, Program};

/// For `slot < c` and `c < slot`: the slot, the least value on the upper side of the divide, and
/// whether the comparison holds on that side.
pub fn threshold(program: &Program, node: Node) -> Option<(u32, i64, bool)> {
    let Node::Binary(Operation::Less, left, right, _) = node else { return None };
    match (program.node(left), program.node(right)) {
        (Node::Slot(slot), Node::Constant(value)) => Some((slot, value, false)),
        (Node::Constant(value), Node::Slot(slot)) => Some((slot, value + 1, true)),
        _ => None,
    }
}

/// A slot that a residue reads, and a value at which to split it if one suggests itself.
pub fn pick(program: &Program, mut id: NodeId) -> (u32, Option<i64>) {
    loop {
        let node = program.node(id);
        if let Some((slot, first_above, _)) = threshold(program, node) {
            return (slot, Some(first_above));
        }
        id = match node {
            Node::Slot(slot) => return (slot, None),
            Node::Is(slot, value) => return (slot, Some(value)),
            Node::Not(inner) | Node::Shared(_, inner) => inner,
            // The middle of a sorted list of values halves it.
            Node::Junction { decisive: true, operands } => {
                let operands = program.operands(operands);
                operands[(operands.len() - 1) / 2]
            }
            Node::Junction { operands, .. } | Node::Case(operands, _) => {
                program.operands(operands)[0]
            }
            Node::Binary(_, _, right, _) if program.reads_target[right as usize] => right,
            Node::Binary(_, left, ..) => left,
            _ => unreachable!("a residue has no other open nodes"),
        };
    }
}

/// A conjunction of literals. Unlike other operands, it is never at fault where another holds.
pub struct Move {
    pub id: NodeId,
    /// How many of its literals fix a value.
    pub fixed: usize,
    /// It rules out no single value, so narrowing the bounds leaves nothing of it to check.
    pub only_fixes: bool,
}

impl Move {
    pub fn of(program: &Program, id: NodeId, mut most_nodes: usize) -> Option<Self> {
        let mut found = Self { id, fixed: 0, only_fixes: true };
        found.add(program, id, &mut most_nodes).map(|()| found)
    }

    fn add(&mut self, program: &Program, id: NodeId, allowed: &mut usize) -> Option<()> {
        *allowed = allowed.checked_sub(1)?;
        match program.node(id) {
            Node::Slot(_) | Node::Is(..) => self.fixed += 1,
            Node::Not(inner) => match program.node(inner) {
                Node::Slot(_) => self.fixed += 1,
                Node::Is(..) => self.only_fixes = false,
                _ => return None,
            },
            Node::Shared(_, inner) => self.add(program, inner, allowed)?,
            Node::Junction { decisive: false, operands } => {
                for &operand in program.operands(operands) {
                    self.add(program, operand, allowed)?;
                }
            }
            _ => return None,
        }
        Some(())
    }
}
