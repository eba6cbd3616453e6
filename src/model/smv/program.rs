//! Compiled expressions: a flat array of nodes over the slots of two states.
//!
//! With `n` variables, slots below `n` hold the *source* of a transition, and the next `n` its
//! *target*. Every value is an `i64`: a Boolean is 0 or 1, symbols lie above the integers, and
//! faults below them. A fault spreads like any other value, so `FALSE & 1/0 = 1` is simply false.

use crate::base::diagnostic::{Diagnostic, Span};

pub type NodeId = u32;

pub const FIRST_SYMBOL: i64 = 1 << 62;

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
}

const FAULT_MESSAGES: [&str; 4] = [
    "this arithmetic overflows",
    "this divides by zero",
    "no arm of this `case` matches",
    "this index is outside its array",
];

/// A place in the text where evaluation can fail.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site(u32);

impl Site {
    pub fn fault(self, fault: Fault) -> i64 {
        i64::MIN + i64::from(self.0) * FAULT_MESSAGES.len() as i64 + fault as i64
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Equal,
    Less,
    Add,
    Multiply,
    Divide,
    Modulo,
}

impl Operation {
    #[inline]
    pub fn apply(self, left: i64, right: i64, site: Site) -> i64 {
        if is_fault(left.min(right)) {
            return left.min(right);
        }
        let result = match self {
            Self::Equal => return i64::from(left == right),
            Self::Less => return i64::from(left < right),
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
#[derive(Clone, Copy, Debug)]
pub struct List {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Node {
    Constant(i64),
    Slot(u32),
    /// Whether a slot has this value.
    Is(u32, i64),
    Not(NodeId),
    /// A conjunction if `decisive` is false, else a disjunction: one such operand decides it.
    Junction {
        decisive: bool,
        operands: List,
    },
    Binary(Operation, NodeId, NodeId, Site),
    /// Guards and values by turns, and the value when no guard holds.
    Case(List, NodeId),
    /// An index into [`Program::switches`].
    Switch(u32),
    /// A node with several parents, and the number of the cell that remembers its value.
    Shared(u32, NodeId),
    /// Sets occur only as what an assignment chooses from.
    Union(List),
    Range(NodeId, NodeId),
}

/// Goes on at a node that depends on the value of a source slot.
#[derive(Clone)]
pub struct Switch {
    pub slot: u32,
    /// Sorted by value.
    pub branches: Vec<(i64, NodeId)>,
    pub otherwise: NodeId,
}

impl Switch {
    #[inline]
    pub fn branch(&self, slots: &[i64]) -> NodeId {
        let found = self.branches.binary_search_by_key(&slots[self.slot as usize], |each| each.0);
        found.map_or(self.otherwise, |at| self.branches[at].1)
    }
}

#[derive(Default)]
pub struct Program {
    pub variable_count: usize,
    pub nodes: Vec<Node>,
    /// For each node, whether it reads a target slot.
    pub reads_target: Vec<bool>,
    pub operands: Vec<NodeId>,
    pub switches: Vec<Switch>,
    pub shared_count: u32,
    sites: Vec<Span>,
}

impl Program {
    #[inline]
    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    #[inline]
    pub fn operands(&self, list: List) -> &[NodeId] {
        &self.operands[list.start as usize..list.end as usize]
    }

    pub fn list(&mut self, operands: impl IntoIterator<Item = NodeId>) -> List {
        let start = self.operands.len() as u32;
        self.operands.extend(operands);
        List { start, end: self.operands.len() as u32 }
    }

    pub fn push(&mut self, node: Node) -> NodeId {
        let mut reads_target = self.target_variable(node).is_some();
        self.visit_children(node, |child| reads_target |= self.reads_target[child as usize]);
        self.push_known(node, reads_target)
    }

    #[inline]
    pub fn push_known(&mut self, node: Node, reads_target: bool) -> NodeId {
        self.nodes.push(node);
        self.reads_target.push(reads_target);
        self.nodes.len() as NodeId - 1
    }

    pub fn mark(&self) -> (usize, usize) {
        (self.nodes.len(), self.operands.len())
    }

    /// Forgets the nodes that were made after `mark`.
    pub fn truncate(&mut self, (nodes, operands): (usize, usize)) {
        self.nodes.truncate(nodes);
        self.reads_target.truncate(nodes);
        self.operands.truncate(operands);
    }

    pub fn site(&mut self, span: Span) -> Site {
        self.sites.push(span);
        Site(self.sites.len() as u32 - 1)
    }

    pub fn explain(&self, fault: i64) -> Diagnostic {
        let (code, kinds) = (fault.abs_diff(i64::MIN), FAULT_MESSAGES.len() as u64);
        let message = FAULT_MESSAGES[(code % kinds) as usize];
        Diagnostic::error(self.sites[(code / kinds) as usize], message)
    }

    pub fn bytes(&self) -> usize {
        self.nodes.len() * size_of::<Node>() + self.operands.len() * size_of::<NodeId>()
    }

    /// The variables whose target slots `root` reads, sorted.
    pub fn targets_read(&self, root: NodeId) -> Vec<usize> {
        let (mut variables, mut pending) = (Vec::new(), vec![root]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(id) = pending.pop() {
            if self.reads_target[id as usize] && seen.insert(id) {
                variables.extend(self.target_variable(self.node(id)));
                self.visit_children(self.node(id), |child| pending.push(child));
            }
        }
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    fn target_variable(&self, node: Node) -> Option<usize> {
        match node {
            Node::Slot(slot) | Node::Is(slot, _) => {
                (slot as usize).checked_sub(self.variable_count)
            }
            _ => None,
        }
    }

    fn visit_children(&self, node: Node, mut visit: impl FnMut(NodeId)) {
        match node {
            Node::Constant(_) | Node::Slot(_) | Node::Is(..) => {}
            Node::Not(child) | Node::Shared(_, child) => visit(child),
            Node::Binary(_, left, right, _) | Node::Range(left, right) => {
                [left, right].into_iter().for_each(visit);
            }
            Node::Junction { operands, .. } | Node::Union(operands) => {
                self.operands(operands).iter().copied().for_each(visit);
            }
            Node::Case(arms, otherwise) => {
                self.operands(arms).iter().copied().chain([otherwise]).for_each(visit);
            }
            Node::Switch(switch) => {
                let Switch { branches, otherwise, .. } = &self.switches[switch as usize];
                branches.iter().map(|branch| branch.1).chain([*otherwise]).for_each(visit);
            }
        }
    }
}
