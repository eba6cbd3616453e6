//! A prophecy made visible: what each vertex foretells, the product, and the prophecy's automaton.

use super::outline::OutlineStep;
use crate::base::{Idx, IndexVec, joined, make_set};

use crate::evidence::{OuterGraph, PairId, Simulation, Vertex, VertexId};
use crate::figure::{Figure, FigureState};
use crate::logic::{Question, Trace};
use crate::model::kripke::{StateId, Value};
use crate::page::playback::{overlay::state_key, story::Foretold, words};
use rustc_hash::FxHashMap;

const MOST_PRODUCT_STATES: usize = 40;
const MOST_AUTOMATON_STATES: usize = 16;

pub struct ProphecyView<'a> {
    graph: &'a OuterGraph,
    pub outer: &'a [Trace],
    /// The name of the prophecy's model, if it was drawn.
    pub drawn: Option<&'a str>,
    /// For the states of each vertex: what one of their copies foretells, and where others differ.
    splits: FxHashMap<&'a [StateId], (&'a [Value], Vec<bool>)>,
}

impl<'a> ProphecyView<'a> {
    /// `prophecy` is as a `prophecy` line would take it.
    pub fn new(
        question: &'a Question,
        prophecy: Option<&'a str>,
        simulation: &'a Simulation,
    ) -> Self {
        let graph = &simulation.outer;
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
        Self { graph, outer: question.outer_block(), drawn, splits }
    }

    /// `None` without a prophecy.
    pub fn foretold(&self, vertex: VertexId) -> Option<Foretold> {
        let vertex = &self.graph.vertices[vertex];
        let describe = |(index, value): (usize, &Value)| match self.graph.foretells.get(index) {
            Some(lookahead) if self.drawn.is_none() => words::foretelling(lookahead, value),
            _ => value.to_string(),
        };
        let parts: Vec<String> = vertex.foretold.iter().enumerate().map(describe).collect();
        let (_, differs) = self.splits.get(&vertex.states[..])?;
        let explanation =
            parts.iter().zip(differs).filter_map(|(part, differs)| differs.then_some(&**part));
        let text = Some(joined(explanation, ", ")).filter(|text| !text.is_empty());
        let product_state = state_key(&words::tuple(self.outer, &vertex.states), text.as_deref());
        Some(Foretold { product_state, automaton_state: parts.join(", "), text })
    }

    pub fn product(&self) -> Option<Figure> {
        let OuterGraph { vertices, moves, initial, .. } = self.graph;
        if vertices.len() > MOST_PRODUCT_STATES {
            return None;
        }
        let state = |id: VertexId| {
            let states = &vertices[id].states;
            let labels = match self.outer {
                [trace] => Figure::from_kripke(&trace.model, "", states).states.remove(0).labels,
                _ => Vec::new(),
            };
            FigureState {
                name: words::tuple(self.outer, states),
                labels,
                remark: self.foretold(id).and_then(|foretold| foretold.text),
                initial: initial.contains(&id),
                successors: moves.successors(id).iter().map(|&next| next.index()).collect(),
                position: None,
            }
        };
        Some(Figure { name: "product".into(), states: moves.states().map(state).collect() })
    }

    /// The part of a lookahead's automaton that the model uses: a state for each thing foretold.
    pub fn automaton(&self) -> Option<Figure> {
        if self.drawn.is_some() {
            return None;
        }
        let mut figure = Figure { name: "automaton".into(), states: Vec::new() };
        let mut indices = FxHashMap::default();
        let mut index_of = IndexVec::default();
        for id in self.graph.moves.states() {
            let name = self.foretold(id)?.automaton_state;
            index_of.push(*indices.entry(name.clone()).or_insert_with(|| {
                figure.states.push(FigureState { name, ..FigureState::default() });
                figure.states.len() - 1
            }));
            if figure.states.len() > MOST_AUTOMATON_STATES {
                return None;
            }
        }
        for &id in &self.graph.initial {
            figure.states[index_of[id]].initial = true;
        }
        for id in self.graph.moves.states() {
            let successors = &mut figure.states[index_of[id]].successors;
            successors.extend(self.graph.moves.successors(id).iter().map(|&to| index_of[to]));
            make_set(successors);
        }
        Some(figure)
    }
}

/// The step at which the traces stand on this pair.
pub fn step_at_pair(
    question: &Question,
    simulation: &Simulation,
    view: &ProphecyView,
    pair: PairId,
) -> OutlineStep {
    let (outer, inner) = question.traces.split_at(view.outer.len());
    let pair = &simulation.pairs[pair];
    let states = &simulation.outer.vertices[pair.vertex].states;
    let foretold = view.foretold(pair.vertex);
    let mut caption = format!("With {}", words::places(outer, states));
    if let Some(text) = foretold.as_ref().and_then(|foretold| foretold.text.as_ref()) {
        caption += &format!(", foretelling {text}");
    }
    if inner.is_empty() {
        caption += ", nothing goes wrong.";
    } else {
        caption += &format!(
            ", {} can answer with {}.",
            words::side(inner),
            words::tuple(inner, &pair.states)
        );
    }
    OutlineStep { fixed: [&states[..], &pair.states].concat(), reached: None, caption, foretold }
}
