//! From LTL to a Büchi automaton, after Couvreur's tableau (1999).
//!
//! A state is the set of formulas that must hold from now on, and its edges are the ways to unfold
//! them. The letter is known by then, so predicates are just true or false, and no alphabet is ever
//! listed. Letters that agree on a state's predicates share its edges.

use super::unfolding::{Expansion, expansions};
use crate::base::{
    Account, Budgeted, Graph, Idx, IndexVec, SliceInterner, indices, intersection, list_bytes,
    set_of,
};
use crate::engine::automata::automaton::{Automaton, State, Transition};
use crate::engine::automata::context::{Context, GuardId};
use crate::engine::automata::formula::{FormulaId, FormulaShape, Formulas, When};
use crate::engine::automata::promises::Promise;
use rustc_hash::FxHashMap;

indices! { struct CaseId; }

pub struct Tableau {
    states: SliceInterner<State, FormulaId>,
    /// For each state, the predicates that its edges depend on, and its guard.
    readings: IndexVec<State, (Vec<FormulaId>, GuardId)>,
    /// A case is a state followed by the truth of those predicates, as bits.
    cases: SliceInterner<CaseId, u32>,
    edges: Graph<CaseId, Transition>,
    promises: FxHashMap<FormulaId, Promise>,
    case: Vec<u32>,
    reading_bytes: usize,
    account: Account,
}

impl Tableau {
    pub fn new(context: &mut Context, formula: FormulaId) -> Self {
        Self {
            states: SliceInterner::starting_with(&[&[], &[formula]]),
            readings: IndexVec::default(),
            cases: SliceInterner::default(),
            edges: Graph::default(),
            promises: FxHashMap::default(),
            case: Vec::new(),
            reading_bytes: 0,
            account: context.budget.open("translating the formula into an automaton"),
        }
    }

    fn read_up_to(&mut self, context: &mut Context, state: State) {
        while self.readings.len() <= state.index() {
            let obligations = &self.states[State::new(self.readings.len())];
            let mut known = FxHashMap::default();
            let needed =
                obligations.iter().flat_map(|&each| needed(&context.formulas, each, &mut known));
            let guard = context.guards.intern(&set_of(needed));
            let mut read = context.formulas.predicates(obligations);
            read.retain(|&(_, when)| when != When::Later);
            let predicates = set_of(read.into_iter().map(|(each, _)| each.min(!each)));
            self.reading_bytes += list_bytes(&predicates);
            self.readings.push((predicates, guard));
        }
    }

    fn add_case(&mut self, context: &mut Context, state: State) -> Budgeted<()> {
        let mut edges = Vec::new();
        for Expansion { next, put_off } in expansions(context, &self.states[state])? {
            let implied =
                set_of(next.iter().flat_map(|&each| match context.formulas[each].shape {
                    FormulaShape::Release(_, kept) => context.formulas.conjuncts(kept),
                    _ => Vec::new(),
                }));
            let kept = next.iter().filter(|each| implied.binary_search(each).is_err());
            let target = self.states.intern(&kept.copied().collect::<Vec<_>>());
            let promises: Vec<_> = (put_off.into_iter())
                .map(|until| {
                    *self.promises.entry(until).or_insert_with(|| context.promises.fresh())
                })
                .collect();
            edges.push(Transition { target, pending: context.promises.set(promises) });
        }
        self.edges.push_state(edges);
        let lists = self.edges.bytes() + list_bytes(&self.readings);
        let bytes = self.states.bytes() + self.cases.bytes() + lists + self.reading_bytes;
        self.account.record(self.states.count(), bytes);
        Ok(())
    }
}

impl Automaton for Tableau {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        self.read_up_to(context, state);
        self.case.clear();
        self.case.push(state.0);
        for predicates in self.readings[state].0.chunks(32) {
            let push_bit = |bits, &predicate| bits << 1 | u32::from(context.holds(predicate));
            self.case.push(predicates.iter().fold(0, push_bit));
        }
        let case = self.cases.intern(&self.case);
        if case.index() == self.edges.state_count() {
            self.add_case(context, state)?;
        }
        edges.extend_from_slice(self.edges.successors(case));
        Ok(())
    }

    fn guard(&mut self, context: &mut Context, state: State) -> GuardId {
        self.read_up_to(context, state);
        self.readings[state].1
    }
}

/// Predicates that hold now wherever `formula` does.
fn needed(
    formulas: &Formulas,
    formula: FormulaId,
    known: &mut FxHashMap<FormulaId, Vec<FormulaId>>,
) -> Vec<FormulaId> {
    if let Some(predicates) = known.get(&formula) {
        return predicates.clone();
    }
    let mut of = |part| needed(formulas, part, known);
    let predicates = match &formulas[formula].shape {
        _ if formulas[formula].is_predicate => formulas.conjuncts(formula),
        FormulaShape::And(parts) => set_of(parts.iter().copied().flat_map(of)),
        FormulaShape::Release(_, kept) => of(*kept),
        shape @ (FormulaShape::Or(_) | FormulaShape::Until(..)) => {
            let each = shape.parts().into_iter().map(of);
            each.reduce(|left, right| intersection(&left, &right)).unwrap_or_default()
        }
        _ => Vec::new(),
    };
    known.insert(formula, predicates.clone());
    predicates
}
