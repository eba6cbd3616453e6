//! The predicates of a body as relations between an outer and an inner block of traces.
//!
//! Each largest subterm that reads one block only is evaluated once for each state, and coded.
//! What is left to do for a pair of states is mostly to compare those codes. Equalities that the
//! body demands at every step, or that every violation needs, give each state a key. So the pairs
//! that matter can be found by a join.

use crate::base::{IndexVec, indices};
use crate::logic::{
    BinaryOp, ChainOp, Expr, Node, PredicateId, SafetyFormula, UnaryOp, ValueCode, ValueCodes,
};
use crate::model::kripke::Value;
use rustc_hash::FxHashMap;

indices! {
    /// A hash of the terms that the equalities compare.
    pub struct JoinKey;
}

pub const OUTER: usize = 0;
pub const INNER: usize = 1;

/// One of a block's terms.
#[derive(Clone, Copy, Debug)]
struct BlockTerm {
    block: usize,
    index: usize,
}

pub struct SplitPredicates {
    /// For each block, the terms that read it alone.
    pub terms: [Vec<Expr>; 2],
    predicates: IndexVec<PredicateId, Expr<BlockTerm>>,
    /// For each equality of the keys, the index of its term in each block.
    joined: Vec<[usize; 2]>,
    /// Whether states whose keys differ satisfy the body together, rather than violate it.
    pub suits_if_keys_differ: bool,
    pub codes: ValueCodes,
}

impl SplitPredicates {
    pub fn new(formula: &SafetyFormula, outer_traces: usize) -> Self {
        let (terms, predicates, joined) = Default::default();
        let mut split = Self {
            terms,
            predicates,
            joined,
            suits_if_keys_differ: false,
            codes: ValueCodes::new(),
        };
        let mut known = FxHashMap::default();
        for predicate in formula.predicates.iter() {
            let predicate = split.split(predicate, outer_traces, &mut known);
            split.predicates.push(predicate);
        }
        for (index, truth) in formula.invariants() {
            find_equalities(&split.predicates[index], truth, &mut split.joined);
        }
        if let Some((index, truth)) = formula.sole_invariant().filter(|_| split.joined.is_empty()) {
            find_equalities(&split.predicates[index], !truth, &mut split.joined);
            split.suits_if_keys_differ = true;
        }
        split
    }

    /// `codes` are those of a block's terms.
    pub fn key(&self, block: usize, codes: &[ValueCode]) -> JoinKey {
        let mix = |key: u32, terms: &[usize; 2]| {
            (key.rotate_left(13) ^ codes[terms[block]].0).wrapping_mul(0x9e37_79b9)
        };
        JoinKey(self.joined.iter().fold(0, mix))
    }

    #[inline]
    pub fn holds(&self, predicate: PredicateId, codes: &[&[ValueCode]; 2]) -> bool {
        self.truth(&self.predicates[predicate], codes)
    }

    fn truth(&self, expr: &Expr<BlockTerm>, codes: &[&[ValueCode]; 2]) -> bool {
        use BinaryOp::*;
        let read = |term: &BlockTerm| codes[term.block][term.index];
        let truth = |operand| self.truth(operand, codes);
        match &expr.node {
            Node::Variable(term) => return read(term) == ValueCode::TRUE,
            Node::Unary(UnaryOp::Not, operand) => return !truth(operand),
            Node::Chain(ChainOp::And, operands) => return operands.iter().all(truth),
            Node::Chain(ChainOp::Or, operands) => return operands.iter().any(truth),
            Node::Binary(op, left, right) => match (op, &left.node, &right.node) {
                (Equal | Iff, Node::Variable(a), Node::Variable(b)) => return read(a) == read(b),
                (NotEqual | Xor, Node::Variable(a), Node::Variable(b)) => {
                    return read(a) != read(b);
                }
                (Iff, ..) => return truth(left) == truth(right),
                (Xor, ..) => return truth(left) != truth(right),
                (Implies, ..) => return !truth(left) || truth(right),
                _ => {}
            },
            _ => {}
        }
        expr.value(&|term| self.codes.value(read(term))) == Value::Bool(true)
    }

    fn split<'a>(
        &mut self,
        expr: &'a Expr,
        outer_traces: usize,
        known: &mut FxHashMap<&'a Expr, BlockTerm>,
    ) -> Expr<BlockTerm> {
        let mut is_read = [false; 2];
        for slot in expr.variables() {
            is_read[usize::from(slot.trace >= outer_traces)] = true;
        }
        let mut split = |operand| self.split(operand, outer_traces, known);
        match &expr.node {
            Node::Unary(op, operand) if is_read == [true; 2] => Expr::unary(*op, split(operand)),
            Node::Binary(op, left, right) if is_read == [true; 2] => {
                Expr::binary(*op, split(left), split(right))
            }
            Node::Chain(op, operands) if is_read == [true; 2] => {
                Expr::chain(*op, operands.iter().map(split).collect())
            }
            _ => {
                let block = if is_read[INNER] { INNER } else { OUTER };
                let term = *known.entry(expr).or_insert_with(|| {
                    self.terms[block].push(expr.clone());
                    BlockTerm { block, index: self.terms[block].len() - 1 }
                });
                Node::Variable(term).into()
            }
        }
    }
}

/// Collects equalities between the blocks that follow from `expr` having the given truth.
fn find_equalities(expr: &Expr<BlockTerm>, truth: bool, found: &mut Vec<[usize; 2]>) {
    use BinaryOp::*;
    match (&expr.node, truth) {
        (Node::Unary(UnaryOp::Not, operand), _) => find_equalities(operand, !truth, found),
        (Node::Chain(ChainOp::And, operands), true)
        | (Node::Chain(ChainOp::Or, operands), false) => {
            operands.iter().for_each(|operand| find_equalities(operand, truth, found));
        }
        (Node::Binary(Implies, left, right), false) => {
            find_equalities(left, true, found);
            find_equalities(right, false, found);
        }
        (Node::Binary(Equal | Iff, left, right), true)
        | (Node::Binary(NotEqual | Xor, left, right), false) => {
            // Had both read the same block, they would be one term.
            if let (Node::Variable(a), Node::Variable(b)) = (&left.node, &right.node) {
                found.push(if a.block == OUTER { [a.index, b.index] } else { [b.index, a.index] });
            }
        }
        _ => {}
    }
}
