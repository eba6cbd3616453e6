//! Partial evaluation: what is left of a constraint when the source state is known, and each
//! variable of the target is known to lie between two bounds.
//!
//! What reads only the source is evaluated. The rest gets bounds by interval arithmetic, which
//! often settle a comparison long before its variables are fixed. The residue is written as new
//! nodes, so that deeper steps of a search work on an ever smaller constraint.

use super::{
    bounds::Bounds,
    machine::Machine,
    program::{List, Node, NodeId, Operation, Site, is_fault},
};

#[derive(Clone, Copy, Debug)]
pub enum Residue {
    Known(i64),
    Open(NodeId, Bounds),
}

impl Residue {
    fn bounds(self) -> Bounds {
        match self {
            Self::Known(value) => Bounds::point(value),
            Self::Open(_, bounds) => bounds,
        }
    }
}

/// Buffers that outlive one reduction.
#[derive(Default)]
pub struct Scratch {
    operands: Vec<NodeId>,
    /// For each shared node, its residue and the pass that made it.
    shared: Vec<(u64, Residue)>,
    pass: u64,
}

pub fn reduce(
    machine: &mut Machine,
    scratch: &mut Scratch,
    bounds: &[Bounds],
    root: NodeId,
) -> Residue {
    scratch.pass += 1;
    scratch.shared.resize(machine.program.shared_count as usize, (0, Residue::Known(0)));
    Reducer { machine, scratch, bounds }.reduce(root)
}

struct Reducer<'a> {
    machine: &'a mut Machine,
    scratch: &'a mut Scratch,
    bounds: &'a [Bounds],
}

impl Reducer<'_> {
    #[inline]
    fn reduce(&mut self, id: NodeId) -> Residue {
        if self.machine.program.reads_target[id as usize] {
            self.reduce_open(id)
        } else {
            Residue::Known(self.machine.value(id))
        }
    }

    fn reduce_open(&mut self, id: NodeId) -> Residue {
        let program = &self.machine.program;
        match program.node(id) {
            Node::Slot(slot) => match self.bounds[slot as usize - program.variable_count] {
                bounds if bounds.is_point() => Residue::Known(bounds.low),
                bounds => Residue::Open(id, bounds),
            },
            Node::Is(slot, value) => match self.bounds[slot as usize - program.variable_count] {
                bounds if value < bounds.low || bounds.high < value => Residue::Known(0),
                bounds if bounds.is_point() => Residue::Known(1),
                _ => Residue::Open(id, Bounds::BOOLEAN),
            },
            Node::Not(operand) => match self.reduce(operand) {
                Residue::Known(fault) if is_fault(fault) => Residue::Known(fault),
                Residue::Known(truth) => Residue::Known(1 - truth),
                Residue::Open(operand, _) => self.open(Node::Not(operand), Bounds::BOOLEAN),
            },
            Node::Junction { decisive, operands } => self.junction(decisive, operands),
            Node::Binary(op, left, right, site) => self.binary(op, left, right, site),
            Node::Case(arms, otherwise) => self.case(arms, otherwise),
            Node::Switch(switch) => {
                self.reduce(program.switches[switch as usize].branch(&self.machine.slots))
            }
            Node::Shared(cell, inner) => {
                if self.scratch.shared[cell as usize].0 != self.scratch.pass {
                    let residue = match self.reduce(inner) {
                        Residue::Open(inner, bounds) => self.shared(cell, inner, bounds),
                        known => known,
                    };
                    self.scratch.shared[cell as usize] = (self.scratch.pass, residue);
                }
                self.scratch.shared[cell as usize].1
            }
            Node::Constant(_) | Node::Union(_) | Node::Range(..) => {
                unreachable!("a constant reads no target, and a constraint holds no set")
            }
        }
    }

    fn shared(&mut self, cell: u32, inner: NodeId, bounds: Bounds) -> Residue {
        match self.machine.program.node(inner) {
            Node::Slot(_) | Node::Is(..) => Residue::Open(inner, bounds),
            _ => self.open(Node::Shared(cell, inner), bounds),
        }
    }

    fn open(&mut self, node: Node, bounds: Bounds) -> Residue {
        Residue::Open(self.machine.program.push_known(node, true), bounds)
    }

    fn node_for(&mut self, residue: Residue) -> NodeId {
        match residue {
            Residue::Known(value) => self.machine.program.constant(value),
            Residue::Open(id, _) => id,
        }
    }

    /// A short way for `next(x) = …` with `x` still open, of which most constraints are made.
    #[inline(always)]
    fn update(&mut self, id: NodeId) -> Option<Residue> {
        let program = &self.machine.program;
        let Node::Binary(Operation::Equal, left, right, _) = program.node(id) else { return None };
        let Node::Slot(slot) = program.node(left) else { return None };
        let bounds = self.bounds[(slot as usize).checked_sub(program.variable_count)?];
        if bounds.is_point() || program.reads_target[right as usize] {
            return None;
        }
        Some(match self.machine.value(right) {
            fault if is_fault(fault) => Residue::Known(fault),
            value if value < bounds.low || bounds.high < value => Residue::Known(0),
            value => self.open(Node::Is(slot, value), Bounds::BOOLEAN),
        })
    }

    fn junction(&mut self, decisive: bool, operands: List) -> Residue {
        let mark = self.scratch.operands.len();
        let mut undecided = i64::from(!decisive);
        for at in operands.start..operands.end {
            let operand = self.machine.program.operands[at as usize];
            match self.update(operand).unwrap_or_else(|| self.reduce(operand)) {
                Residue::Known(truth) if truth == i64::from(decisive) => {
                    self.scratch.operands.truncate(mark);
                    return Residue::Known(truth);
                }
                Residue::Known(truth) => undecided = undecided.min(truth),
                Residue::Open(operand, _) => self.scratch.operands.push(operand),
            }
        }
        match self.scratch.operands[mark..] {
            [] => return Residue::Known(undecided),
            [only] if !is_fault(undecided) => {
                self.scratch.operands.pop();
                return Residue::Open(only, Bounds::BOOLEAN);
            }
            _ => {}
        }
        // It goes last, where the search never looks for a variable to split.
        let fault = is_fault(undecided).then(|| self.machine.program.constant(undecided));
        let operands = self.machine.program.list(self.scratch.operands.drain(mark..).chain(fault));
        self.open(Node::Junction { decisive, operands }, Bounds::BOOLEAN)
    }

    fn binary(&mut self, op: Operation, left: NodeId, right: NodeId, site: Site) -> Residue {
        use Residue::{Known, Open};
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
            && let (Operation::Equal, Node::Slot(slot)) = (op, self.machine.program.node(id))
        {
            return self.open(Node::Is(slot, value), bounds);
        }
        let (left, right) = (self.node_for(left), self.node_for(right));
        self.open(Node::Binary(op, left, right, site), bounds)
    }

    fn case(&mut self, arms: List, otherwise: NodeId) -> Residue {
        let mark = self.scratch.operands.len();
        let (mut last, mut hull) = (None, None);
        for at in (arms.start as usize..arms.end as usize).step_by(2) {
            let value = self.machine.program.operands[at + 1];
            match self.reduce(self.machine.program.operands[at]) {
                Residue::Known(0) => continue,
                Residue::Known(1) => last = Some(self.reduce(value)),
                Residue::Known(fault) => last = Some(Residue::Known(fault)),
                Residue::Open(guard, _) => {
                    let value = self.reduce(value);
                    hull = Some(value.bounds().hull(hull.unwrap_or(value.bounds())));
                    let value = self.node_for(value);
                    self.scratch.operands.extend([guard, value]);
                    continue;
                }
            }
            break;
        }
        let last = last.unwrap_or_else(|| self.reduce(otherwise));
        let Some(hull) = hull else { return last };
        let otherwise = self.node_for(last);
        let arms = self.machine.program.list(self.scratch.operands.drain(mark..));
        self.open(Node::Case(arms, otherwise), hull.hull(last.bounds()))
    }
}
