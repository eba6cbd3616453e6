//! Makes nodes, folding constants and indexing long lists of alternatives.
//!
//! Generated models list thousands of alternatives such as `x = 3 & y = 7`, in a `case` or a
//! disjunction. Most cannot matter once `x` is known, so a long list is split by the variable that
//! most of its entries pin to one value, and a switch on that variable picks the short list to try.

use super::program::{Node, NodeId, Operation, Program, Site, Switch, is_fault};

/// Shorter lists are tried one by one.
const SHORTEST_INDEXED: usize = 6;
const INDEX_LEVELS: usize = 2;

/// A guard with its value, or an operand of a junction twice.
type Entry = (NodeId, NodeId);

/// What a list of entries stands for.
#[derive(Clone, Copy)]
enum Alternatives {
    Junction { decisive: bool },
    Case { otherwise: NodeId },
}

fn distinct(mut values: Vec<i64>) -> Vec<i64> {
    values.sort_unstable();
    values.dedup();
    values
}

impl Program {
    pub fn constant(&mut self, value: i64) -> NodeId {
        self.push_known(Node::Constant(value), false)
    }

    pub fn as_constant(&self, id: NodeId) -> Option<i64> {
        if let Node::Constant(value) = self.node(id) { Some(value) } else { None }
    }

    pub fn not(&mut self, operand: NodeId) -> NodeId {
        match self.node(operand) {
            Node::Constant(fault) if is_fault(fault) => operand,
            Node::Constant(truth) => self.constant(1 - truth),
            Node::Slot(slot) => self.push(Node::Is(slot, 0)),
            Node::Not(inner) => inner,
            _ => self.push(Node::Not(operand)),
        }
    }

    pub fn binary(&mut self, op: Operation, left: NodeId, right: NodeId, site: Site) -> NodeId {
        match (self.node(left), self.node(right)) {
            (Node::Constant(a), Node::Constant(b)) => self.constant(op.apply(a, b, site)),
            (Node::Slot(slot), Node::Constant(value))
            | (Node::Constant(value), Node::Slot(slot))
                if op == Operation::Equal && !is_fault(value) =>
            {
                self.push(Node::Is(slot, value))
            }
            _ => self.push(Node::Binary(op, left, right, site)),
        }
    }

    pub fn equal(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.binary(Operation::Equal, left, right, Site::default())
    }

    pub fn less(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.binary(Operation::Less, left, right, Site::default())
    }

    /// An associative operation over one or more operands, as a tree of least height.
    pub fn balanced(&mut self, op: Operation, operands: &[NodeId], site: Site) -> NodeId {
        if let [only] = operands {
            return *only;
        }
        let (left, right) = operands.split_at(operands.len().div_ceil(2));
        let (left, right) = (self.balanced(op, left, site), self.balanced(op, right, site));
        self.binary(op, left, right, site)
    }

    /// The same value, fit to be used in several places: it is worked out once for each state.
    pub fn share(&mut self, id: NodeId) -> NodeId {
        if let Node::Constant(_) | Node::Slot(_) | Node::Is(..) | Node::Shared(..) = self.node(id) {
            return id;
        }
        self.shared_count += 1;
        self.push(Node::Shared(self.shared_count - 1, id))
    }

    pub fn all(&mut self, operands: &[NodeId]) -> NodeId {
        self.junction(false, operands)
    }

    pub fn any(&mut self, operands: &[NodeId]) -> NodeId {
        self.junction(true, operands)
    }

    fn junction(&mut self, decisive: bool, operands: &[NodeId]) -> NodeId {
        let mut entries = Vec::new();
        for &operand in operands {
            match self.node(operand) {
                Node::Constant(truth) if truth == i64::from(decisive) => return operand,
                Node::Constant(truth) if truth == i64::from(!decisive) => {}
                Node::Junction { decisive: same, operands } if same == decisive => {
                    entries.extend(self.operands(operands).iter().map(|&inner| (inner, inner)));
                }
                _ => entries.push((operand, operand)),
            }
        }
        self.indexed(Alternatives::Junction { decisive }, &entries, &[])
    }

    pub fn case(&mut self, arms: &[Entry], mut otherwise: NodeId) -> NodeId {
        let mut entries = Vec::new();
        for &(guard, value) in arms {
            match self.as_constant(guard) {
                None => entries.push((guard, value)),
                Some(0) => {}
                Some(truth) => {
                    otherwise = if is_fault(truth) { guard } else { value };
                    break;
                }
            }
        }
        self.indexed(Alternatives::Case { otherwise }, &entries, &[])
    }

    /// `known` lists the slots that the switches above have already looked at.
    fn indexed(&mut self, kind: Alternatives, entries: &[Entry], known: &[u32]) -> NodeId {
        let matters_if = !matches!(kind, Alternatives::Junction { decisive: false });
        let Some((slot, pinned)) = self.best_split(entries, matters_if, known) else {
            return self.plain(kind, entries);
        };
        let values = distinct(pinned.iter().flatten().copied().collect());
        let mut groups = vec![Vec::new(); values.len()];
        let mut unpinned = Vec::new();
        for (&entry, value) in entries.iter().zip(pinned) {
            match value {
                Some(value) => groups[values.partition_point(|&other| other < value)].push(entry),
                None => groups.iter_mut().chain([&mut unpinned]).for_each(|list| list.push(entry)),
            }
        }
        let known = [known, &[slot]].concat();
        let branches = (values.into_iter().zip(groups))
            .map(|(value, group)| (value, self.indexed(kind, &group, &known)))
            .collect();
        let otherwise = self.indexed(kind, &unpinned, &known);
        self.switch(Switch { slot, branches, otherwise })
    }

    pub fn switch(&mut self, switch: Switch) -> NodeId {
        self.switches.push(switch);
        self.push(Node::Switch(self.switches.len() as u32 - 1))
    }

    fn plain(&mut self, kind: Alternatives, entries: &[Entry]) -> NodeId {
        match (kind, entries) {
            (Alternatives::Junction { decisive }, []) => self.constant(i64::from(!decisive)),
            (Alternatives::Junction { .. }, [(only, _)]) => *only,
            (Alternatives::Junction { decisive }, _) => {
                let operands = self.list(entries.iter().map(|entry| entry.0));
                self.push(Node::Junction { decisive, operands })
            }
            (Alternatives::Case { otherwise }, []) => otherwise,
            (Alternatives::Case { otherwise }, _) => {
                let arms = self.list(entries.iter().flat_map(|&(guard, value)| [guard, value]));
                self.push(Node::Case(arms, otherwise))
            }
        }
    }

    /// The slot to switch on, and the value that each entry pins it to.
    fn best_split(
        &self,
        entries: &[Entry],
        matters_if: bool,
        known: &[u32],
    ) -> Option<(u32, Vec<Option<i64>>)> {
        if entries.len() < SHORTEST_INDEXED || known.len() == INDEX_LEVELS {
            return None;
        }
        let mut pins = Vec::new();
        for (position, entry) in entries.iter().enumerate() {
            self.visit_pins(entry.0, matters_if, &mut |slot, value| {
                if (slot as usize) < self.variable_count && !known.contains(&slot) {
                    pins.push((slot, position, value));
                }
            });
        }
        pins.sort();
        pins.dedup_by_key(|&mut (slot, position, _)| (slot, position));
        let candidates = pins.chunk_by(|a, b| a.0 == b.0).filter_map(|pins| {
            let values = distinct(pins.iter().map(|pin| pin.2).collect());
            // An entry that pins nothing is copied into every branch.
            let unpinned = entries.len() - pins.len();
            let tried = unpinned + pins.len() / values.len();
            let affordable = unpinned.saturating_mul(values.len()) <= 4 * entries.len();
            (affordable && tried <= entries.len() / 2).then_some((tried, pins))
        });
        let (_, pins) = candidates.min_by_key(|candidate| candidate.0)?;
        let mut pinned = vec![None; entries.len()];
        for &(_, position, value) in pins {
            pinned[position] = Some(value);
        }
        Some((pins[0].0, pinned))
    }

    /// Values that slots must have, or else `id` surely differs from `truth`.
    fn visit_pins(&self, id: NodeId, truth: bool, visit: &mut impl FnMut(u32, i64)) {
        match self.node(id) {
            Node::Is(slot, value) if truth => visit(slot, value),
            Node::Not(inner) => self.visit_pins(inner, !truth, visit),
            Node::Junction { decisive, operands } if decisive != truth => {
                for &operand in self.operands(operands) {
                    self.visit_pins(operand, truth, visit);
                }
            }
            _ => {}
        }
    }
}
