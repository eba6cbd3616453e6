//! A strategy in the form of a simulation, so that one set of sentences, runs and games serves both.

use super::Example;
use super::conjuncts::LONGEST_LASSO;
use crate::base::{Graph, Idx, IndexVec, Interner};
use crate::engine::prophecy_text;
use crate::evidence::{
    Evidence, NodeId, OuterGraph, PairId, RelatedPair, Simulation, Strategy, StrategyNode, Vertex,
    VertexId,
};
use crate::logic::{Expr, JointLasso, Notation, Question};
use crate::model::kripke::{Path, Value};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// How the winner answers move by move, if the evidence says so. For a strategy, the vertices are of
/// its watched traces, and a pair's replies need not be in the order of its vertex's moves.
pub fn replies_of<'e>(question: &Question, evidence: &'e Evidence) -> Option<Cow<'e, Simulation>> {
    if let Evidence::Simulation(simulation) = evidence {
        return Some(Cow::Borrowed(simulation));
    }
    Some(Cow::Owned(as_replies(question, evidence.strategy()?, evidence.outer_paths())))
}

pub fn as_replies<'s>(question: &Question, strategy: &'s Strategy, lassos: &[Path]) -> Simulation {
    let pairs_of = |nodes: &[NodeId]| Vec::from_iter(nodes.iter().map(|node| PairId(node.0)));
    let mut vertices = Interner::<VertexId, _>::default();
    let pair = |node: &'s StrategyNode| {
        // A trace that is fixed to a lasso stands on a position of it.
        let state = |(trace, &state): (usize, &u32)| {
            lassos.get(trace).map_or(state, |it| it.states[state as usize])
        };
        let vertex = vertices
            .intern((Vec::from_iter(node.watched.iter().enumerate().map(state)), &node.foretold));
        RelatedPair { vertex, states: node.reply.clone(), replies: pairs_of(&node.next) }
    };
    let pairs: IndexVec<PairId, _> = strategy.nodes.iter().map(pair).collect();
    let openings = pairs_of(&strategy.initial);
    let moves = pairs
        .iter()
        .flat_map(|pair| pair.replies.iter().map(|&next| (pair.vertex, pairs[next].vertex)));
    let vertex = |(states, foretold): &(Vec<_>, &Vec<bool>)| Vertex {
        states: states.clone(),
        foretold: foretold.iter().copied().map(Value::Bool).collect(),
    };
    let print = |it: &Expr| match lassos {
        [] => prophecy_text(question, std::slice::from_ref(it)),
        _ => question.print(it, Notation::Ascii),
    };
    let outer = OuterGraph {
        vertices: vertices.values().iter().map(vertex).collect(),
        moves: Graph::from_edges(vertices.count(), moves),
        initial: openings.iter().map(|&pair| pairs[pair].vertex).collect(),
        foretells: strategy.prophecies.iter().map(print).collect(),
        fairness: Vec::new(),
    };
    Simulation { outer, pairs, openings }
}

/// The run in which the watched traces keep to these lassos, and tell the truth.
pub fn respond(
    question: &Question,
    replies: &Simulation,
    prophecies: &[Expr],
    watched: &[Path],
) -> Option<Example> {
    let lasso = JointLasso::new(watched, LONGEST_LASSO)?;
    let truths = Vec::from_iter(prophecies.iter().map(|it| lasso.truth(question, it)));
    let (mut pairs, mut seen, mut position) = (Vec::new(), FxHashMap::default(), 0);
    let loop_start = loop {
        let foretold = truths.iter().map(|it| Value::Bool(it[position])).collect();
        let asked = Vertex { states: lasso.states_at(position), foretold };
        let mut offered = replies.replies(pairs.last().copied()).iter();
        let &pair = offered
            .find(|&&it| replies.outer.vertices[replies.pairs[it].vertex] == asked)
            .filter(|_| pairs.len() < LONGEST_LASSO)?;
        if let Some(earlier) = seen.insert((position, pair.index()), pairs.len()) {
            break Some(earlier);
        }
        pairs.push(pair);
        position = if position + 1 < lasso.length { position + 1 } else { lasso.loop_start };
    };
    let steps = Vec::from_iter(pairs.iter().map(|&pair| replies.states_at(pair)));
    Some(Example { lassos: Path::of_each_trace(&steps, loop_start), pairs, ..Example::default() })
}
