//! What each vertex of a prophecy product foretells, in words.

use super::words;
use crate::base::{are_disjoint, joined, set_of};
use crate::evidence::{OuterGraph, Vertex, VertexId};
use crate::logic::Trace;
use crate::model::kripke::{StateId, Value};
use rustc_hash::FxHashMap;

const MOST_STEPS: usize = 8;
const MOST_VERTICES: usize = 200;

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

    /// For each set of vertices, what it promises of one watched trace that the other sets do not.
    /// The sets are the first vertices, or else are one move from where the reader stands.
    pub fn futures(
        &self,
        watched: &[Trace],
        sets: &[&Vec<VertexId>],
        are_first: bool,
    ) -> Option<Vec<String>> {
        let [trace] = watched else { return None };
        self.name.as_ref().filter(|_| self.graph.vertices.len() <= MOST_VERTICES)?;
        self.destinations(trace, sets, are_first).or_else(|| self.exclusions(trace, sets))
    }

    /// "A will be at s3 in 2 steps".
    fn destinations(
        &self,
        trace: &Trace,
        sets: &[&Vec<VertexId>],
        are_first: bool,
    ) -> Option<Vec<String>> {
        let mut now = Vec::from_iter(sets.iter().map(|&it| it.clone()));
        (1..=MOST_STEPS).find_map(|step| {
            now = now.iter().map(|it| self.graph.moves.image(it)).collect();
            let places = Vec::from_iter(now.iter().map(|it| self.states(it)));
            let when = if are_first {
                format!("at step {step}")
            } else {
                format!("in {} steps", step + 1)
            };
            let promise = |it: &Vec<_>| {
                format!("{} will be at {} {when}", trace.name, words::states(trace, it, "or"))
            };
            are_disjoint(&places).then(|| places.iter().map(promise).collect())
        })
    }

    /// "told may_b (A will never be at s4)".
    fn exclusions(&self, trace: &Trace, sets: &[&Vec<VertexId>]) -> Option<Vec<String>> {
        let news = |set: &&Vec<VertexId>| {
            set.iter().map(|&it| self.news_at(it)).collect::<Option<Vec<_>>>().map(set_of)
        };
        let news =
            sets.iter().map(news).collect::<Option<Vec<_>>>().filter(|it| are_disjoint(it))?;
        let ever = |set: &&Vec<VertexId>| {
            let mut reached = set_of(set.to_vec());
            loop {
                let more = set_of([self.graph.moves.image(&reached), reached.clone()].concat());
                if more == reached {
                    return self.states(&reached);
                }
                reached = more;
            }
        };
        let each = Vec::from_iter(sets.iter().map(ever));
        let all = set_of(each.concat());
        let promise = |(own, news): (&Vec<StateId>, &Vec<String>)| {
            let never = Vec::from_iter(all.iter().copied().filter(|it| !own.contains(it)));
            (!never.is_empty()).then(|| {
                let (news, never) = (words::list(news, "or"), words::states(trace, &never, "or"));
                format!("told {news} ({} will never be at {never})", trace.name)
            })
        };
        each.iter().zip(&news).map(promise).collect()
    }

    /// Of the first trace.
    fn states(&self, set: &[VertexId]) -> Vec<StateId> {
        set_of(set.iter().map(|&it| self.graph.vertices[it].states[0]))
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
