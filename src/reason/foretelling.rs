//! What each vertex of a prophecy product foretells, in words.

use super::words;
use crate::base::joined;
use crate::evidence::{OuterGraph, Vertex, VertexId};
use crate::model::kripke::{StateId, Value};
use rustc_hash::FxHashMap;

pub struct Foretelling<'a> {
    pub graph: &'a OuterGraph,
    /// The name of the prophecy's model, if it was drawn.
    pub drawn: Option<&'a str>,
    /// Such as "○○a". `None` without a prophecy.
    pub name: Option<String>,
    /// For the states of each vertex: what one of their copies foretells, and where others differ.
    splits: FxHashMap<&'a [StateId], (&'a [Value], Vec<bool>)>,
}

impl<'a> Foretelling<'a> {
    /// `prophecy` is as a `prophecy` line would take it.
    pub fn new(graph: &'a OuterGraph, prophecy: Option<&'a str>) -> Self {
        let drawn = prophecy.and_then(|text| text.strip_prefix("model "));
        let mut splits = FxHashMap::default();
        for Vertex { states, foretold } in
            graph.vertices.iter().filter(|at| !at.foretold.is_empty())
        {
            let fresh = || (&foretold[..], vec![drawn.is_some(); foretold.len()]);
            let (first, differs) = splits.entry(&states[..]).or_insert_with(fresh);
            for (index, value) in foretold.iter().enumerate() {
                differs[index] |= first[index] != *value;
            }
        }
        let name = prophecy.filter(|_| !splits.is_empty()).map(words::prophecy_name);
        Self { graph, drawn, name, splits }
    }

    pub fn all_at(&self, vertex: VertexId) -> Vec<String> {
        let describe = |(index, value): (usize, &Value)| match self.graph.foretells.get(index) {
            Some(formula) if self.drawn.is_none() => words::foretelling(formula, value),
            _ => value.to_string(),
        };
        self.graph.vertices[vertex].foretold.iter().enumerate().map(describe).collect()
    }

    /// `None` where the prophecy says nothing that the states themselves do not.
    pub fn news_at(&self, vertex: VertexId) -> Option<String> {
        let (_, differs) = self.splits.get(&self.graph.vertices[vertex].states[..])?;
        let news = self
            .all_at(vertex)
            .into_iter()
            .zip(differs)
            .filter_map(|(it, differs)| differs.then_some(it));
        Some(joined(news, ", ")).filter(|text| !text.is_empty())
    }
}
