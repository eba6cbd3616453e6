//! What each kind of evidence consists of.

use super::{Proof, Strategy, StutteringProof, SymbolicEvidence, Tuple};
use crate::base::{Graph, IndexVec, indices};
use crate::logic::{Monitor, MonitorState};
use crate::model::kripke::{Path, Value};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, PartialEq)]
pub enum Evidence {
    /// `∀*∃*` with a safety body holds: the ∃ traces can answer move by move.
    Simulation(Simulation),
    /// `∀*∃*` with a safety body holds: some states of the ∃ block always still match.
    Invariant(Box<Invariant>),
    /// `∃*∀*` with a safety body holds: these lassos of the ∃ block suit all that the ∀ block does.
    Plan(Plan),
    /// `∀*∃*` with a safety body is violated: finite paths of the ∀ block, all of one length,
    /// that no paths of the ∃ block match to the end.
    Counterexample(Vec<Path>),
    /// `∃*∀*` with a safety body is violated: no attempt of the ∃ block gets past a certain step.
    Refutation(Refutation),
    /// Lassos for the outer block, where it decides: ∃ holds, or ∀ is violated.
    Lassos(Vec<Path>),
    /// Any body: lassos or a strategy where the prefix calls for them, and an invariant with ranks.
    Proof(Box<Proof>),
    /// For every verdict that is not in lockstep, and for no other.
    Stuttering(Box<StutteringProof>),
    /// Found on circuits, and about all the traces of a model that may be too large to list.
    Symbolic(Box<SymbolicEvidence>),
    None(Absence),
}

/// Why an answer has no evidence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Absence {
    NoVerdict,
    /// The complete procedure ruled out every trace of the outer block, and no proof of that was found.
    AllTracesRuledOut,
}

impl Evidence {
    /// Whether [`super::confirm`] proves the whole verdict by it, for a question of so many traces.
    pub fn is_whole(&self, traces: usize) -> bool {
        match self {
            Self::Lassos(lassos) => lassos.len() == traces,
            Self::Stuttering(proof) => proof.argument.is_whole(traces),
            Self::Symbolic(evidence) => evidence.is_confirmed,
            other => !matches!(other, Self::None(_)),
        }
    }

    /// Whether it is a witness: evidence that people can watch.
    #[cfg(any(test, not(target_arch = "wasm32")))]
    pub fn is_witness(&self) -> bool {
        !self.outer_paths().is_empty()
            || self.strategy().is_some()
            || matches!(self, Self::Simulation(_))
    }

    pub fn strategy(&self) -> Option<&Strategy> {
        if let Self::Proof(proof) = self { proof.strategy.as_ref() } else { None }
    }

    /// The paths that it gives the outer block.
    pub fn outer_paths(&self) -> &[Path] {
        match self {
            Self::Plan(plan) => &plan.lassos,
            Self::Counterexample(paths) | Self::Lassos(paths) => paths,
            Self::Proof(proof) => &proof.lassos,
            Self::Stuttering(proof) => &proof.lassos,
            Self::Symbolic(evidence) => &evidence.paths,
            Self::Refutation(refutation) => &refutation.best_attempt,
            Self::Simulation(_) | Self::Invariant(_) | Self::None(_) => &[],
        }
    }
}

indices! {
    pub struct VertexId;
    pub struct PairId;
}

#[derive(Clone, Debug, PartialEq)]
pub struct Simulation {
    pub outer: OuterGraph,
    /// Where the body needs a monitor, several may have the same vertex and states.
    pub pairs: IndexVec<PairId, RelatedPair>,
    /// The pair that answers each initial vertex, in their order.
    pub openings: Vec<PairId>,
}

impl Simulation {
    /// The pair that answers each move of the ∀ block from a pair, or from the start.
    pub fn replies(&self, from: Option<PairId>) -> &[PairId] {
        from.map_or(&self.openings, |pair| &self.pairs[pair].replies)
    }

    /// Those of its vertex, and then its own.
    pub fn states_at(&self, pair: PairId) -> Tuple {
        let pair = &self.pairs[pair];
        [&self.outer.vertices[pair.vertex].states[..], &pair.states].concat()
    }

    /// How many traces a vertex has states for.
    pub fn watched_traces(&self) -> usize {
        self.outer.vertices[VertexId(0)].states.len()
    }

    /// How many states of the ∃ model occur in the relation; for a block, how many tuples.
    pub fn states_used(&self) -> usize {
        let tuples = self.pairs.iter().map(|pair| &pair.states).filter(|tuple| !tuple.is_empty());
        tuples.collect::<FxHashSet<_>>().len()
    }
}

/// What the ∀ block can do: the product of its models and of the prophecy, if there is one.
#[derive(Clone, Debug, PartialEq)]
pub struct OuterGraph {
    pub vertices: IndexVec<VertexId, Vertex>,
    pub moves: Graph<VertexId>,
    pub initial: Vec<VertexId>,
    /// What each entry of a vertex's `foretold` is the value of, such as `X a` and `X X a`.
    pub foretells: Vec<String>,
    /// A fair path that keeps its promises visits each of these sets again and again. No checker needs that.
    pub fairness: Vec<Vec<bool>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub states: Tuple,
    /// Empty without a prophecy. For a drawn one, the name of its state.
    pub foretold: Vec<Value>,
}

/// One element of a simulation relation.
#[derive(Clone, Debug, PartialEq)]
pub struct RelatedPair {
    pub vertex: VertexId,
    /// Of the ∃ block.
    pub states: Tuple,
    /// The pair that answers each move from the vertex, in their order.
    pub replies: Vec<PairId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Invariant {
    /// Sets of tuples of the ∃ block, each with a state of `monitor`.
    pub sets: Vec<Vec<(Tuple, MonitorState)>>,
    /// A tuple of the ∀ block, and the index of a set.
    pub entries: Vec<(Tuple, usize)>,
    /// The search's own, since a monitor numbers its states as it meets them.
    pub monitor: Monitor,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// All of one length, and with one loop start.
    pub lassos: Vec<Path>,
    /// For each position of the lassos, the tuples of the ∀ block that are related to it, sorted.
    pub related: Vec<Vec<Tuple>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Refutation {
    /// Every attempt has been defeated by this step, counted from 0, and some attempt only then.
    pub depth: usize,
    /// Finite paths of the ∃ block with `depth + 1` states: an attempt that lasts as long as any.
    pub best_attempt: Vec<Path>,
}
