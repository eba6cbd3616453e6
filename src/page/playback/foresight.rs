//! A prophecy made visible: what each position foretells, the product, and the prophecy's automaton.

use super::{overlay::state_key, story::Foretold, words};
use crate::{
    engine::check::Answer,
    evidence::{Arena, Position, Simulation},
    figure::{Figure, FigureState},
    logic::{Question, Trace},
    model::kripke::{StateId, Value},
};
use rustc_hash::FxHashMap;

const MOST_PRODUCT_STATES: usize = 40;
const MOST_AUTOMATON_STATES: usize = 16;

pub struct Seer<'a> {
    arena: &'a Arena,
    pub outer: &'a [Trace],
    /// The name of the prophecy's model, if it was drawn.
    pub drawn: Option<&'a str>,
    /// For the states of each position: what one of their copies foretells, and where others differ.
    splits: FxHashMap<&'a [StateId], (&'a [Value], Vec<bool>)>,
}

impl<'a> Seer<'a> {
    pub fn new(question: &'a Question, answer: &'a Answer, simulation: &'a Simulation) -> Self {
        let arena = &simulation.arena;
        let drawn = answer.prophecy.as_deref().and_then(|text| text.strip_prefix("model "));
        let mut splits = FxHashMap::default();
        for Position { states, foretold } in
            arena.positions.iter().filter(|at| !at.foretold.is_empty())
        {
            let fresh = || (&foretold[..], vec![drawn.is_some(); foretold.len()]);
            let (first, differs) = splits.entry(&states[..]).or_insert_with(fresh);
            for (index, value) in foretold.iter().enumerate() {
                differs[index] |= first[index] != *value;
            }
        }
        Self { arena, outer: question.outer_block(), drawn, splits }
    }

    /// `None` without a prophecy.
    pub fn foretold(&self, position: u32) -> Option<Foretold> {
        let position = &self.arena.positions[position as usize];
        let describe = |(index, value): (usize, &Value)| match self.arena.foretells.get(index) {
            Some(lookahead) if self.drawn.is_none() => words::foretelling(lookahead, value),
            _ => value.to_string(),
        };
        let parts: Vec<String> = position.foretold.iter().enumerate().map(describe).collect();
        let (_, differs) = self.splits.get(&position.states[..])?;
        let telling =
            parts.iter().zip(differs).filter_map(|(part, differs)| differs.then_some(&**part));
        let text = Some(telling.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty());
        let product_state = state_key(&words::tuple(self.outer, &position.states), text.as_deref());
        Some(Foretold { product_state, automaton_state: parts.join(", "), text })
    }

    pub fn product(&self) -> Option<Figure> {
        let Arena { positions, moves, initial, .. } = self.arena;
        if positions.len() > MOST_PRODUCT_STATES {
            return None;
        }
        let state = |id: u32| {
            let states = &positions[id as usize].states;
            let labels = match self.outer {
                [trace] => Figure::from_kripke(&trace.model, "", states).states.remove(0).labels,
                _ => Vec::new(),
            };
            FigureState {
                name: words::tuple(self.outer, states),
                labels,
                remark: self.foretold(id).and_then(|foretold| foretold.text),
                initial: initial.contains(&id),
                successors: moves.successors(id).iter().map(|&next| next as usize).collect(),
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
        let mut index_of = Vec::new();
        for id in self.arena.moves.states() {
            let name = self.foretold(id)?.automaton_state;
            index_of.push(*indices.entry(name.clone()).or_insert_with(|| {
                figure.states.push(FigureState { name, ..FigureState::default() });
                figure.states.len() - 1
            }));
            if figure.states.len() > MOST_AUTOMATON_STATES {
                return None;
            }
        }
        for &id in &self.arena.initial {
            figure.states[index_of[id as usize]].initial = true;
        }
        for id in self.arena.moves.states() {
            let successors = &mut figure.states[index_of[id as usize]].successors;
            successors
                .extend(self.arena.moves.successors(id).iter().map(|&to| index_of[to as usize]));
            successors.sort_unstable();
            successors.dedup();
        }
        Some(figure)
    }
}
