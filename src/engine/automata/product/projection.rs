//! The automaton for `∃ traces. body`: the product of the body's automaton with the traces' models,
//! which guesses their states and reads only the others. This is `K ∩ A` in the paper's Theorem 1.

use super::join::{self, Candidates, JoinStage};
use super::quotient::{BEFORE_START, Quotient, QuotientState};
use crate::base::{Account, Budgeted, Interner, SliceInterner, indices, set_of};
use crate::engine::automata::automaton::{
    ANYTHING, Automaton, START, State, SubsumptionKey, Transition,
};
use crate::engine::automata::context::{Context, GuardId};
use crate::engine::automata::{formula::FormulaId, promises::Pending};
use crate::model::kripke::StateId;
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

/// Many tuples of moves can give the same edge. Repeats are dropped once this many may have piled up.
const MOST_REPEATED_EDGES: usize = if cfg!(test) { 4 } else { 1 << 12 };

indices! { struct PlacesId; }

pub struct Projection {
    pub models: Vec<Quotient>,
    pub body: Box<dyn Automaton>,
    /// Where the traces stand, and the state of the body.
    states: Interner<State, (PlacesId, State)>,
    /// A state of each quotient. A lone trace needs no table: its state stands for itself.
    positions: SliceInterner<PlacesId, QuotientState>,
    plans: FxHashMap<GuardId, Vec<JoinStage>>,
    /// For each guard of the body, the part that does not read these traces.
    guards: FxHashMap<GuardId, GuardId>,
    cursors: Vec<TraceCursor>,
    places: Vec<QuotientState>,
    body_edges: Vec<Transition>,
    model_bytes: usize,
    account: Account,
}

/// How far one trace has come in trying its moves.
#[derive(Clone)]
struct TraceCursor {
    from: QuotientState,
    candidates: Candidates,
    /// The fairness sets missed by this trace and those before it.
    pending: Pending,
}

impl Projection {
    pub fn new(
        context: &mut Context,
        traces: &[usize],
        formula: FormulaId,
        body: Box<dyn Automaton>,
    ) -> Budgeted<Self> {
        let models = traces.iter().map(|&trace| Quotient::new(context, trace, formula));
        let models: Vec<_> = models.collect::<Result<_, _>>()?;
        let places = vec![BEFORE_START; traces.len()];
        let before_start = PlacesId(BEFORE_START.0);
        let cursor = TraceCursor {
            from: BEFORE_START,
            candidates: Candidates::default(),
            pending: Pending::NONE,
        };
        let step = format!("building the product with {}", context.names(traces));
        Ok(Self {
            body,
            states: Interner::starting_with([(before_start, ANYTHING), (before_start, START)]),
            positions: SliceInterner::starting_with(&[&places]),
            plans: FxHashMap::default(),
            guards: FxHashMap::default(),
            cursors: vec![cursor; traces.len()],
            places,
            body_edges: Vec::new(),
            model_bytes: models.iter().map(Quotient::bytes).sum(),
            models,
            account: context.budget.open(step),
        })
    }

    /// States of the traces that take `state` along one of its edges.
    pub fn letter_of(
        &mut self,
        context: &mut Context,
        state: State,
        edge: Transition,
    ) -> Budgeted<Vec<StateId>> {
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
        mut visit: impl FnMut(&mut Context, Transition) -> Budgeted<ControlFlow<()>>,
    ) -> Budgeted<()> {
        let (position, body_state) = self.states[state];
        let is_lone = self.models.len() == 1;
        let from = if is_lone { &[QuotientState(position.0)] } else { &self.positions[position] };
        self.cursors.iter_mut().zip(from).for_each(|(cursor, &place)| cursor.from = place);
        let guard = self.body.guard(context, body_state);
        let stages =
            self.plans.entry(guard).or_insert_with(|| join::plan(context, &self.models, guard));
        let (mut level, mut is_fresh) = (0, true);
        // The label of the last trace, if `body_edges` are for it and the others as they stand.
        let mut stepped = None;
        loop {
            let earlier = if level == 0 { Pending::NONE } else { self.cursors[level - 1].pending };
            let (stage, model, cursor) =
                (&mut stages[level], &self.models[level], &mut self.cursors[level]);
            if std::mem::take(&mut is_fresh) {
                stepped = None;
                cursor.candidates =
                    stage.candidates(context, model, cursor.from, &mut self.model_bytes);
                let bytes = self.model_bytes + self.states.bytes() + self.positions.bytes();
                self.account.record(self.states.count(), bytes);
                context.budget.spend(1 + cursor.candidates.count())?;
            }
            let Some(chosen) = stage.choose(context, model, cursor.from, &mut cursor.candidates)
            else {
                let Some(above) = level.checked_sub(1) else { return Ok(()) };
                level = above;
                continue;
            };
            self.places[level] = chosen.to;
            cursor.pending = context.promises.union(earlier, chosen.pending);
            if level + 1 < self.models.len() {
                (level, is_fresh) = (level + 1, true);
                continue;
            }
            if stepped.replace(chosen.label) != Some(chosen.label) {
                self.body_edges.clear();
                self.body.step(context, body_state, &mut self.body_edges)?;
            }
            if self.body_edges.is_empty() {
                continue;
            }
            // Every finite path of a model goes on to a trace, so the places no longer matter.
            if self.body_edges.iter().any(|edge| edge.target == ANYTHING) {
                return visit(context, Transition::TO_ANYTHING).map(drop);
            }
            let position =
                if is_lone { PlacesId(chosen.to.0) } else { self.positions.intern(&self.places) };
            for edge in &self.body_edges {
                let target = self.states.intern((position, edge.target));
                let pending = context.promises.union(cursor.pending, edge.pending);
                if visit(context, Transition { target, pending })?.is_break() {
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
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        self.expand_up_to(context, state, edges, usize::MAX).map(drop)
    }

    fn expand_up_to(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
        mut limit: usize,
    ) -> Budgeted<bool> {
        let first = edges.len();
        let mut next_deduplication = first + MOST_REPEATED_EDGES;
        self.visit_edges(context, state, |_, edge| {
            edges.push(edge);
            if edges.len() == next_deduplication {
                let distinct = set_of(edges.drain(first..));
                next_deduplication = first + MOST_REPEATED_EDGES + 2 * distinct.len();
                edges.extend(distinct);
            }
            limit -= 1;
            Ok(if limit == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(limit > 0)
    }

    fn guard(&mut self, context: &mut Context, state: State) -> GuardId {
        let guard = self.body.guard(context, self.states[state].1);
        *self.guards.entry(guard).or_insert_with(|| {
            let mut predicates = context.guards[guard].to_vec();
            predicates.retain(|&predicate| {
                let read = &context.formulas[predicate].traces;
                self.models.iter().all(|model| !read.contains(&model.trace))
            });
            context.guards.intern(&predicates)
        })
    }

    fn subsumption_key(&self, state: State, key: &mut SubsumptionKey) {
        let (position, body_state) = self.states[state];
        key.rest.push(position.0);
        self.body.subsumption_key(body_state, key);
    }

    fn subsumes(&self, state: State, other: State) -> bool {
        self.body.subsumes(self.states[state].1, self.states[other].1)
    }
}
