//! Evaluates nodes where every slot that they read has a value.

use super::program::{Node, NodeId, Program, is_fault};
use crate::base::limits::MODEL_STATES;
use std::cell::Cell;

pub struct Machine {
    pub program: Program,
    pub slots: Vec<i64>,
    /// For each shared node, its value and the tick at which that was worked out.
    remembered: Vec<Cell<(u64, i64)>>,
    /// The ticks at which the source and the target slots last changed.
    changed: [u64; 2],
}

/// A range in a set has more members than a model may have states.
pub struct TooMany;

impl Machine {
    pub fn new(program: Program) -> Self {
        Self {
            slots: vec![0; 2 * program.variable_count],
            remembered: vec![Cell::new((0, 0)); program.shared_count as usize],
            changed: [1, 1],
            program,
        }
    }

    /// Call it after writing to source slots, before the next evaluation.
    pub fn source_changed(&mut self) {
        self.changed = [self.changed[1] + 1; 2];
    }

    pub fn target_changed(&mut self) {
        self.changed[1] += 1;
    }

    /// Most operands are leaves, which are read here without a call.
    #[inline(always)]
    pub fn value(&self, id: NodeId) -> i64 {
        match self.program.nodes[id as usize] {
            Node::Is(slot, value) => i64::from(self.slots[slot as usize] == value),
            Node::Slot(slot) => self.slots[slot as usize],
            Node::Constant(value) => value,
            _ => self.compound_value(id),
        }
    }

    fn compound_value(&self, id: NodeId) -> i64 {
        match self.program.node(id) {
            Node::Not(operand) => match self.value(operand) {
                fault if is_fault(fault) => fault,
                truth => 1 - truth,
            },
            Node::Junction { decisive, operands } => {
                let mut undecided = i64::from(!decisive);
                for &operand in self.program.operands(operands) {
                    let truth = self.value(operand);
                    if truth == i64::from(decisive) {
                        return truth;
                    }
                    undecided = undecided.min(truth);
                }
                undecided
            }
            Node::Binary(op, left, right, site) => {
                op.apply(self.value(left), self.value(right), site)
            }
            Node::Shared(cell, inner) => {
                let now = self.changed[usize::from(self.program.reads_target[id as usize])];
                let cell = &self.remembered[cell as usize];
                if cell.get().0 != now {
                    cell.set((now, self.value(inner)));
                }
                cell.get().1
            }
            _ => match self.chosen(id) {
                Ok(chosen) => self.value(chosen),
                Err(fault) => fault,
            },
        }
    }

    /// Follows cases and switches to the node that gives the value, unless a guard is at fault.
    #[inline]
    fn chosen(&self, mut id: NodeId) -> Result<NodeId, i64> {
        loop {
            id = match self.program.node(id) {
                Node::Switch(switch) => self.program.switches[switch as usize].branch(&self.slots),
                Node::Case(arms, mut chosen) => {
                    for arm in self.program.operands(arms).chunks_exact(2) {
                        match self.value(arm[0]) {
                            0 => continue,
                            1 => chosen = arm[1],
                            fault => return Err(fault),
                        }
                        break;
                    }
                    chosen
                }
                _ => return Ok(id),
            };
        }
    }

    /// Adds the members of a set, or the one value of anything else. Some may be faults.
    pub fn members(&self, id: NodeId, members: &mut Vec<i64>) -> Result<(), TooMany> {
        match self.chosen(id).map(|id| (id, self.program.node(id))) {
            Err(fault) => members.push(fault),
            Ok((_, Node::Union(parts))) => {
                for &part in self.program.operands(parts) {
                    self.members(part, members)?;
                }
            }
            Ok((_, Node::Range(low, high))) => match (self.value(low), self.value(high)) {
                (low, high) if is_fault(low.min(high)) => members.push(low.min(high)),
                (low, high) if high - low >= MODEL_STATES as i64 * 4 - members.len() as i64 => {
                    return Err(TooMany);
                }
                (low, high) => members.extend(low..=high),
            },
            Ok((id, _)) => members.push(self.value(id)),
        }
        Ok(())
    }
}
