//! A prophecy made visible: what each vertex foretells, the product, and the prophecy's automaton.

use super::outline::OutlineStep;
use crate::base::{Idx, IndexVec, make_set};

use crate::evidence::{OuterGraph, PairId, Simulation, VertexId};
use crate::figure::{Figure, FigureState};
use crate::logic::{Question, Trace};
use crate::page::playback::{overlay::state_key, run::Foretold};
use crate::reason::{Foretelling, words};
use rustc_hash::FxHashMap;

const MOST_PRODUCT_STATES: usize = 40;
const MOST_AUTOMATON_STATES: usize = 16;

pub struct ProphecyView<'a> {
    graph: &'a OuterGraph,
    pub outer: &'a [Trace],
    pub words: Foretelling<'a>,
}

impl<'a> ProphecyView<'a> {
    /// `prophecy` is as a `prophecy` line would take it.
    pub fn new(
        question: &'a Question,
        prophecy: Option<&'a str>,
        simulation: &'a Simulation,
    ) -> Self {
        let (graph, outer) = (&simulation.outer, &question.traces[..simulation.watched_traces()]);
        Self { graph, outer, words: Foretelling::new(graph, prophecy) }
    }

    /// `None` without a prophecy.
    pub fn foretold(&self, vertex: VertexId) -> Option<Foretold> {
        let (all, text) = (
            Some(self.words.all_at(vertex)).filter(|it| !it.is_empty())?,
            self.words.news_at(vertex),
        );
        let product_state = state_key(
            &words::unmarked(&words::tuple(self.outer, &self.graph.vertices[vertex].states)),
            text.as_deref(),
        );
        Some(Foretold { product_state, automaton_state: all.join(", "), text })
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
                name: words::unmarked(&words::tuple(self.outer, states)),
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
        if self.words.drawn.is_some() {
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
    let (fixed, pair) = (simulation.states_at(pair), &simulation.pairs[pair]);
    let inner = &inner[..pair.states.len()];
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
    OutlineStep { fixed, caption, foretold, ..OutlineStep::default() }
}
