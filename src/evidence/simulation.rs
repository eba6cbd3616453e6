//! Checks the paper's SIM_AE, with or without a prophecy.
//!
//! Two things make it a proof: every path of the ∀ block is one of the graph, and the replies
//! satisfy the body along every path of the graph.

use super::checker::{Checker, Visited};
use super::{OuterGraph, PairId, Refusal, Simulation, VertexId, refusal::require};
use crate::base::{Idx, Order, SliceInterner};
use crate::logic::Monitor;

impl Checker<'_> {
    pub fn simulation(&mut self, simulation: &Simulation) -> Result<(), Refusal> {
        require(!self.inner.has_fairness(), "its replies may be unfair")?;
        self.graph_is_well_formed(&simulation.outer)?;
        self.graph_keeps_every_path(&simulation.outer)?;
        self.replies_satisfy_the_body(simulation)
    }

    fn graph_is_well_formed(&self, graph: &OuterGraph) -> Result<(), Refusal> {
        let count = graph.vertices.len();
        let exist = |ids: &[VertexId]| ids.iter().all(|id| id.index() < count);
        require(
            graph.moves.state_count() == count
                && exist(&graph.initial)
                && graph.moves.states().all(|vertex| exist(graph.moves.successors(vertex)))
                && graph.vertices.iter().all(|vertex| self.outer.is_tuple(&vertex.states)),
            "its graph is malformed",
        )
    }

    /// Follows the set of vertices that fit a path so far. By König's lemma, an infinite path is
    /// kept if all its prefixes are.
    fn graph_keeps_every_path(&self, graph: &OuterGraph) -> Result<(), Refusal> {
        let states = |vertex: VertexId| &graph.vertices[vertex].states[..];
        let mut seen = SliceInterner::<u32, _>::default();
        let mut offered = graph.initial.clone();
        let mut from = None;
        for set in 0.. {
            self.tick(seen.bytes() / 64)?;
            offered.order_by_key(|&vertex| (states(vertex), vertex));
            offered.dedup();
            let mut kept_moves = 0_isize;
            for fitting in offered.chunk_by(|&a, &b| states(a) == states(b)) {
                seen.intern(fitting);
                kept_moves += 1;
            }
            self.outer.for_each_move(from, |tuple| {
                let is_kept = offered.binary_search_by(|&vertex| states(vertex).cmp(tuple)).is_ok();
                kept_moves -= 1;
                require(is_kept, "its graph loses a path")
            })?;
            require(kept_moves == 0, "its graph has a move that the models lack")?;
            if set == seen.count() {
                break;
            }
            let fitting = &seen[set as u32];
            from = Some(states(fitting[0]));
            offered.clear();
            offered.extend(fitting.iter().flat_map(|&vertex| graph.moves.successors(vertex)));
        }
        Ok(())
    }

    fn replies_satisfy_the_body(&mut self, simulation: &Simulation) -> Result<(), Refusal> {
        let Simulation { outer: graph, pairs, .. } = simulation;
        let (outer_block, mut visited) = (self.outer, Visited::new(pairs.len()));
        let each_reply = |from: Option<PairId>, monitor| {
            let (replies, from) = (simulation.replies(from), from.map(|pair| &pairs[pair]));
            let moves = from.map_or(&graph.initial[..], |pair| graph.moves.successors(pair.vertex));
            if let Some(&unanswered) = moves.get(replies.len()) {
                let states = |vertex: VertexId| &graph.vertices[vertex].states[..];
                let from = from.map(|pair| states(pair.vertex));
                let place = outer_block.describe_move(from, states(unanswered));
                return Err(Refusal::at("a move has no reply", place));
            }
            require(moves.len() == replies.len(), "a reply is to no move")?;
            let from = from.map(|pair| &pair.states[..]);
            let play =
                move |(&vertex, &reply): (&VertexId, &PairId)| (from, vertex, reply, monitor);
            Ok(moves.iter().zip(replies).rev().map(play))
        };
        let mut pending = Vec::from_iter(each_reply(None, Monitor::START)?);
        while let Some((from, vertex, reply, monitor)) = pending.pop() {
            self.tick(visited.surplus() + pending.len() / 2)?;
            let pair = pairs.get(reply.index()).filter(|pair| pair.vertex == vertex);
            let pair = pair.ok_or_else(|| Refusal::Flawed("a reply is to another move".into()))?;
            let (outer, inner) = (&graph.vertices[vertex].states, &pair.states);
            if !self.inner.is_move(from, inner) {
                let place = self.inner.describe_move(from, inner);
                return Err(Refusal::at("a reply is not a move", place));
            }
            let Some(monitor) = self.step(monitor, outer, inner)? else {
                return Err(Refusal::at("a reply violates the body", self.places(outer, inner)));
            };
            if visited.insert(reply.index(), monitor) {
                pending.extend(each_reply(Some(reply), monitor)?);
            }
        }
        require(visited.has_every_index(), "it has a pair that no play reaches")
    }
}
