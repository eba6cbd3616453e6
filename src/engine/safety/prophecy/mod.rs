//! The product of P with a prophecy (the paper's Section 4.3).
//!
//! A simulation must answer each move without knowing the next ones. A prophecy splits P's states
//! by what will happen, so that P gives its future away as it moves. The product is as good as P if
//! it keeps all of P's traces. One with `formulas` does by construction, and one with a `drawn`
//! automaton is refused if it is `lossy`. Read this file first, and then `formulas.rs`.

mod drawn;
mod formulas;
mod lookahead;
mod lossy;

pub use formulas::prophecy_text;
pub use lookahead::GrowingLookahead;
pub use lossy::refuse_lossy_prophecy;

use super::SafetyProblem;
use crate::base::{Budget, Budgeted, Graph, Idx, IndexVec};
use crate::engine::Prophecy;
use crate::evidence::{OuterGraph, Vertex, VertexId};
use crate::logic::{Expr, Question, Slot, print_name};
use crate::model::kripke::{Product, StateId, TupleId, Value};
use std::rc::Rc;

const STEP: &str = "building the prophecy product";

/// The vertices that the outer block moves among: the states of P, split by a prophecy or not at all.
#[derive(Clone, Default)]
pub struct ProphecyProduct {
    /// For each vertex, its state of P.
    pub states: IndexVec<VertexId, TupleId>,
    pub moves: Graph<VertexId>,
    pub initial: Vec<VertexId>,
    /// For each state of P, those of its traces.
    tuples: Rc<Graph<TupleId, StateId>>,
    /// What is foretold, in words, and its value at each vertex.
    foretold: Vec<(String, IndexVec<VertexId, Value>)>,
    /// The formulas that `foretold` is about, unless it comes from a drawn automaton.
    formulas: Vec<Expr>,
    /// A path that visits each of these sets again and again has told the truth.
    promises: Vec<Vec<bool>>,
}

impl ProphecyProduct {
    /// P itself, with the problem's numbers for its states.
    pub fn plain(problem: &mut SafetyProblem, budget: &Budget) -> Budgeted<Self> {
        let listed = Self::listing(|state| problem.outer_moves(state, budget), budget)?;
        Ok(listed.with_tuples_of(&problem.outer.product))
    }

    /// The same, for any body.
    pub fn of_outer_block(question: &Question, budget: &Budget) -> Budgeted<Self> {
        let mut product =
            Product::new(question.outer_block().iter().map(|it| &*it.model).collect());
        let listed = Self::listing(|state| product.successors(state, budget), budget)?;
        Ok(listed.with_tuples_of(&product))
    }

    /// States are numbered without gaps, and all of them are reachable.
    fn listing<M: AsRef<[TupleId]>>(
        mut moves_of: impl FnMut(TupleId) -> Budgeted<M>,
        budget: &Budget,
    ) -> Budgeted<Self> {
        let vertex = |state: &TupleId| VertexId(state.0);
        let initial = Vec::from_iter(moves_of(Product::START)?.as_ref().iter().map(vertex));
        let (mut moves, mut last) = (Graph::default(), initial.iter().copied().max());
        while Some(VertexId::new(moves.state_count())) <= last {
            budget.tick("listing the ∀ states", moves.state_count(), moves.bytes())?;
            let next = moves_of(TupleId::new(moves.state_count()))?;
            moves.push_state(
                next.as_ref().iter().map(vertex).inspect(|&it| last = last.max(Some(it))),
            );
        }
        let states = (0..moves.state_count()).map(TupleId::new).collect();
        Ok(Self { states, moves, initial, ..Self::default() })
    }

    fn with_tuples_of(self, product: &Product) -> Self {
        let mut tuples = Graph::default();
        self.states
            .iter()
            .for_each(|&state| tuples.push_state(product.tuple(state).iter().copied()));
        Self { tuples: tuples.into(), ..self }
    }

    /// With the user's prophecy or with none, and that prophecy as a `prophecy` line would take it.
    pub fn as_given(
        prophecy: &Prophecy,
        problem: &mut SafetyProblem,
        budget: &Budget,
    ) -> Budgeted<(Self, Option<String>)> {
        let (plain, question) = (Self::plain(problem, budget)?, problem.question);
        Ok(match prophecy {
            Prophecy::Auto | Prophecy::None => (plain, None),
            Prophecy::Formulas { formulas, text } => {
                (plain.with_formulas(question, formulas, budget)?, Some(text.clone()))
            }
            Prophecy::Automaton { name, model } => (
                plain.with_automaton(question, name, model, budget)?,
                Some(format!("model {}", print_name(name))),
            ),
        })
    }

    pub fn tuple(&self, vertex: VertexId) -> &[StateId] {
        self.tuples.successors(self.states[vertex])
    }

    pub fn formulas(&self) -> &[Expr] {
        &self.formulas
    }

    /// The sets that a fair and truthful path visits again and again.
    pub fn fairness(&self, question: &Question) -> Vec<Vec<bool>> {
        let mut sets = self.promises.clone();
        for (index, trace) in question.outer_block().iter().enumerate() {
            for set in &trace.model.fairness {
                sets.push(
                    self.states.indices().map(|it| set[self.tuple(it)[index] as usize]).collect(),
                );
            }
        }
        sets
    }

    pub fn bytes(&self) -> usize {
        self.moves.bytes() + self.states.len() * Self::vertex_bytes(self.foretold.len())
    }

    /// For people to read: `s1`, or `s1·¬○a` with what it foretells.
    pub fn vertex_name(&self, problem: &SafetyProblem, vertex: VertexId) -> String {
        let name = problem.outer.product.state_name(self.states[vertex]);
        let foretold = self.foretold.iter().map(|(text, values)| match &values[vertex] {
            guess if self.formulas.is_empty() => format!("·{guess}"),
            Value::Bool(truth) => {
                format!("·{}{}", if *truth { "" } else { "¬" }, text.replace("X ", "○"))
            }
            value => format!("·{}={value}", text.replace("X ", "○")),
        });
        name + &foretold.collect::<String>()
    }

    pub fn to_graph(&self, question: &Question) -> OuterGraph {
        let vertices = self.states.indices().map(|vertex| Vertex {
            states: self.tuple(vertex).to_vec(),
            foretold: self.foretold_at(vertex).cloned().collect(),
        });
        OuterGraph {
            vertices: vertices.collect(),
            moves: self.moves.clone(),
            initial: self.initial.clone(),
            foretells: self.foretold.iter().map(|(text, _)| text.clone()).collect(),
            fairness: self.fairness(question),
        }
    }

    /// Of each of [`Self::formulas`], which must be Boolean.
    pub fn truths_at(&self, vertex: VertexId) -> Vec<bool> {
        self.foretold_at(vertex).map(|value| *value == Value::Bool(true)).collect()
    }

    fn vertex_bytes(foretold: usize) -> usize {
        4 + foretold * size_of::<Value>()
    }

    fn foretold_at(&self, vertex: VertexId) -> impl Iterator<Item = &Value> {
        self.foretold.iter().map(move |(_, values)| &values[vertex])
    }

    fn read<'q>(&self, question: &'q Question, vertex: VertexId, slot: Slot) -> &'q Value {
        question.variable(slot).value(self.tuple(vertex)[slot.trace])
    }

    /// Replaces the vertices by copies of these `originals`, with other moves.
    fn copy_vertices(
        &mut self,
        originals: &[VertexId],
        moves: Graph<VertexId>,
        initial: Vec<VertexId>,
    ) {
        (self.moves, self.initial) = (moves, initial);
        self.states = originals.iter().map(|&original| self.states[original]).collect();
        for (_, values) in &mut self.foretold {
            *values = originals.iter().map(|&original| values[original].clone()).collect();
        }
        for set in &mut self.promises {
            *set = originals.iter().map(|original| set[original.index()]).collect();
        }
    }

    /// Drops the vertices that start no endless path through each of these sets again and again.
    fn keep_live(&mut self, fairness: &[Vec<bool>]) {
        let mut numbered = Graph::default();
        self.moves
            .states()
            .for_each(|it| numbered.push_state(self.moves.successors(it).iter().map(|to| to.0)));
        let is_live = numbered.live_states(fairness);
        let kept = Vec::from_iter(self.moves.states().filter(|it| is_live[it.index()]));
        let renumber = |vertices: &[VertexId]| {
            Vec::from_iter(
                vertices.iter().filter_map(|it| kept.binary_search(it).ok().map(VertexId::new)),
            )
        };
        let mut moves = Graph::default();
        kept.iter().for_each(|&vertex| moves.push_state(renumber(self.moves.successors(vertex))));
        self.copy_vertices(&kept, moves, renumber(&self.initial));
    }
}
