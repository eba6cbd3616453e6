//! All the states of P or of Q.

use crate::base::{Budget, Budgeted, Graph, Idx, IndexVec};
use crate::engine::safety::{ProphecyProduct, SafetyProblem};
use crate::evidence::{Tuple, VertexId};
use crate::model::kripke::{Product, TupleId};
use std::ops::Range;

/// The product of one block's models. That of the outer block may be split by a prophecy.
pub struct BlockGraph {
    /// The block's traces, among those of the question.
    pub traces: Range<usize>,
    pub tuples: IndexVec<VertexId, Tuple>,
    pub names: IndexVec<VertexId, String>,
    pub moves: Graph<VertexId>,
    pub initial: Vec<VertexId>,
}

impl BlockGraph {
    pub fn outer(problem: &SafetyProblem, product: &ProphecyProduct) -> Self {
        let tuple = |&state| problem.outer.product.tuple(state).to_vec();
        Self {
            traces: 0..problem.question.outer_block().len(),
            tuples: product.states.iter().map(tuple).collect(),
            names: product.states.indices().map(|it| product.vertex_name(problem, it)).collect(),
            moves: product.moves.clone(),
            initial: product.initial.clone(),
        }
    }

    pub fn inner(problem: &mut SafetyProblem, budget: &Budget) -> Budgeted<Self> {
        let vertex = |state: &TupleId| VertexId(state.0);
        let initial = problem.inner_moves(Product::START, budget)?.iter().map(vertex).collect();
        let mut moves = Graph::default();
        while moves.state_count() < problem.inner.product.state_count() {
            let state = TupleId::new(moves.state_count());
            budget.tick("listing the inner states", state.index(), moves.bytes())?;
            moves.push_state(problem.inner_moves(state, budget)?.iter().map(vertex));
        }
        let (question, product) = (problem.question, &problem.inner.product);
        let states = (0..product.state_count()).map(TupleId::new);
        Ok(Self {
            traces: question.outer_block().len()..question.traces.len(),
            tuples: states.clone().map(|state| product.tuple(state).to_vec()).collect(),
            names: states.map(|state| product.state_name(state)).collect(),
            moves,
            initial,
        })
    }
}
