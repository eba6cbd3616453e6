//! The automaton for `∃ traces. body`: the product of the body's automaton with the traces' models,
//! which guesses their states and reads only the others. This is `K ∩ A` in the paper's Theorem 1.

use super::{
    automaton::{ANYTHING, Automaton, Edge, Outline, START, State},
    context::Context,
    formula::Formula,
    join::{self, Candidates, Turn},
    meter::Account,
    promises::Pending,
    quotient::{ENTRANCE, Place, Quotient},
    tables::{Lists, Pairs, set_of},
};
use crate::{base::budget::Exhausted, model::kripke::StateId};
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

/// Many tuples of moves can give the same edge. Repeats are dropped once this many may have piled up.
const UNTIDY_EDGES: usize = if cfg!(test) { 4 } else { 1 << 12 };

pub struct Projection {
    pub models: Vec<Quotient>,
    pub body: Box<dyn Automaton>,
    /// Where the traces stand, and the state of the body.
    states: Pairs,
    /// A place for each trace. A lone trace needs no table: its place stands for itself.
    positions: Lists,
    plans: FxHashMap<u32, Vec<Turn>>,
    /// For each guard of the body, the part that does not read these traces.
    guards: FxHashMap<u32, u32>,
    choices: Vec<Choice>,
    places: Vec<Place>,
    body_edges: Vec<Edge>,
    model_bytes: usize,
    account: Account,
}

/// How far one trace has come in trying its moves.
#[derive(Clone)]
struct Choice {
    from: Place,
    candidates: Candidates,
    /// The fairness sets missed by this trace and those before it.
    pending: Pending,
}

impl Projection {
    pub fn new(
        context: &mut Context,
        traces: &[usize],
        formula: Formula,
        body: Box<dyn Automaton>,
    ) -> Result<Self, Exhausted> {
        let models = traces.iter().map(|&trace| Quotient::new(context, trace, formula));
        let models: Vec<_> = models.collect::<Result<_, _>>()?;
        let places = vec![ENTRANCE; traces.len()];
        let entrance = if traces.len() == 1 { ENTRANCE } else { 1 };
        let choice =
            Choice { from: ENTRANCE, candidates: Candidates::default(), pending: Pending::NONE };
        let step = format!("building the product with {}", context.names(traces));
        Ok(Self {
            body,
            states: Pairs::starting_with((entrance, ANYTHING), (entrance, START)),
            positions: Lists::starting_with(&places),
            plans: FxHashMap::default(),
            guards: FxHashMap::default(),
            choices: vec![choice; traces.len()],
            places,
            body_edges: Vec::new(),
            model_bytes: models.iter().map(Quotient::bytes).sum(),
            models,
            account: context.meter.open(step),
        })
    }

    /// States of the traces that take `state` along one of its edges.
    pub fn letter_of(
        &mut self,
        context: &mut Context,
        state: State,
        edge: Edge,
    ) -> Result<Vec<StateId>, Exhausted> {
        self.visit_edges(context, state, |_, other| {
            Ok(if other == edge { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(self.models.iter().map(|model| context.letter[model.trace]).collect())
    }

    /// Each is visited with its states in the context's letter.
    /// An edge to [`ANYTHING`] makes all others needless, so it is the last.
    pub fn visit_edges(
        &mut self,
        context: &mut Context,
        state: State,
        mut visit: impl FnMut(&mut Context, Edge) -> Result<ControlFlow<()>, Exhausted>,
    ) -> Result<(), Exhausted> {
        let (position, body_state) = self.states.get(state);
        let is_lone = self.models.len() == 1;
        let from = if is_lone { &[position] } else { self.positions.get(position) };
        self.choices.iter_mut().zip(from).for_each(|(choice, &place)| choice.from = place);
        let guard = self.body.guard(context, body_state);
        let turns =
            self.plans.entry(guard).or_insert_with(|| join::plan(context, &self.models, guard));
        let (mut level, mut is_fresh) = (0, true);
        loop {
            let earlier = if level == 0 { Pending::NONE } else { self.choices[level - 1].pending };
            let (turn, model, choice) =
                (&mut turns[level], &self.models[level], &mut self.choices[level]);
            if std::mem::take(&mut is_fresh) {
                choice.candidates =
                    turn.candidates(context, model, choice.from, &mut self.model_bytes);
                let bytes = self.model_bytes + self.states.bytes() + self.positions.bytes();
                context.meter.record(&self.account, self.states.count(), bytes);
                context.meter.spend(1 + choice.candidates.count())?;
            }
            let Some(chosen) = turn.choose(context, model, choice.from, &mut choice.candidates)
            else {
                let Some(above) = level.checked_sub(1) else { return Ok(()) };
                level = above;
                continue;
            };
            self.places[level] = chosen.to;
            choice.pending = context.promises.union(earlier, chosen.pending);
            if level + 1 < self.models.len() {
                (level, is_fresh) = (level + 1, true);
                continue;
            }
            self.body_edges.clear();
            self.body.step(context, body_state, &mut self.body_edges)?;
            if self.body_edges.is_empty() {
                continue;
            }
            // Every finite path of a model goes on to a trace, so the places no longer matter.
            if self.body_edges.iter().any(|edge| edge.target == ANYTHING) {
                return visit(context, Edge::TO_ANYTHING).map(drop);
            }
            let position = if is_lone { chosen.to } else { self.positions.number(&self.places) };
            for edge in &self.body_edges {
                let target = self.states.number((position, edge.target));
                let pending = context.promises.union(choice.pending, edge.pending);
                if visit(context, Edge { target, pending })?.is_break() {
                    return Ok(());
                }
            }
        }
    }
}

impl Automaton for Projection {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Exhausted> {
        self.expand_up_to(context, state, edges, usize::MAX).map(drop)
    }

    fn expand_up_to(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
        mut limit: usize,
    ) -> Result<bool, Exhausted> {
        let first = edges.len();
        let mut next_tidying = first + UNTIDY_EDGES;
        self.visit_edges(context, state, |_, edge| {
            edges.push(edge);
            if edges.len() == next_tidying {
                let distinct = set_of(edges.drain(first..));
                next_tidying = first + UNTIDY_EDGES + 2 * distinct.len();
                edges.extend(distinct);
            }
            limit -= 1;
            Ok(if limit == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(limit > 0)
    }

    fn guard(&mut self, context: &mut Context, state: State) -> u32 {
        let guard = self.body.guard(context, self.states.get(state).1);
        *self.guards.entry(guard).or_insert_with(|| {
            let mut predicates = context.guards.get(guard).to_vec();
            predicates.retain(|&predicate| {
                let read = &context.formulas[Formula(predicate)].traces;
                self.models.iter().all(|model| !read.contains(&model.trace))
            });
            context.guards.number(&predicates)
        })
    }

    fn outline(&self, state: State, outline: &mut Outline) {
        let (position, body_state) = self.states.get(state);
        outline.key.push(position);
        self.body.outline(body_state, outline);
    }

    fn owes_no_more(&self, state: State, other: State) -> bool {
        self.body.owes_no_more(self.states.get(state).1, self.states.get(other).1)
    }
}
