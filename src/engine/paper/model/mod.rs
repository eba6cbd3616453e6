//! What the constraints may ask of the model whose states the solver chooses. Read this file first.
//! `listed` answers for a model whose states are listed, in a `block_graph`, and `circuit` for one whose are not.

mod block_graph;
mod circuit;
mod clauses;
mod listed;

pub use block_graph::BlockGraph;
pub use circuit::{CircuitSlots, MetStates};
pub use clauses::{Clauses, slot_name};
pub use listed::ListedSlots;

use crate::base::{Budget, Budgeted, IndexVec, SliceInterner, indices};
use crate::engine::sat::{Cnf, Literal, SatAssignment};
use crate::evidence::{Tuple, VertexId};

/// The paper's `x_i` or `y_j`: variables that together hold one state.
pub struct StateSlot {
    /// Such as `y₃`.
    pub name: String,
    /// Only the model that made them knows what they mean.
    bits: Vec<Literal>,
}

indices! {
    /// A condition on the labels of a state.
    pub struct LabelTest;
    /// The truths of all the body's predicates in one moment.
    pub struct Letter;
}

pub type Letters = SliceInterner<Letter, bool>;

/// A model as clauses over slots. Where a method takes `given`, its clauses say "if all of `given`
/// are true, then …".
pub trait SlotModel {
    fn new_slot(&self, cnf: &mut Cnf, name: String) -> StateSlot;

    /// K(x)
    fn legal(&self, out: &mut Clauses, slot: &StateSlot);

    /// I(x)
    fn initial(&self, out: &mut Clauses, given: &[Literal], slot: &StateSlot);

    /// δ(x, x′)
    fn transition(&self, out: &mut Clauses, given: &[Literal], from: &StateSlot, to: &StateSlot);

    /// L(x) passes a test.
    fn passes(&self, out: &mut Clauses, given: &[Literal], slot: &StateSlot, test: LabelTest);

    /// x < x′, in any strict order of the legal states.
    fn precedes(&self, out: &mut Clauses, first: &StateSlot, second: &StateSlot);

    /// The letters that can occur while the other block stands on one of `beside`.
    fn letters(&mut self, beside: &IndexVec<VertexId, Tuple>, budget: &Budget)
    -> Budgeted<Letters>;

    /// The test that the letter is one that `passes`, where the other block stands on this vertex.
    fn label_test(&mut self, beside: VertexId, passes: &dyn Fn(Letter) -> bool) -> LabelTest;

    /// A test for each fairness set.
    fn fairness_tests(&self) -> Vec<LabelTest>;

    /// The states that a slot has variables for. A vector of bits counts as one.
    fn listed_states(&self) -> usize;

    /// The states in a slot: exactly one, if it was required to be legal.
    fn contents(&self, slot: &StateSlot, assignment: &SatAssignment) -> Vec<Tuple>;
}
