//! From LTL to a Büchi automaton, after Couvreur's tableau (1999).
//!
//! A state is the set of formulas that must hold from now on, and its edges are the ways to unfold
//! them. The letter is known by then, so predicates are just true or false, and no alphabet is ever
//! listed. Letters that agree on a state's predicates share its edges.

use super::{
    automaton::{Automaton, Edge, State},
    context::Context,
    formula::{Formula, Formulas, Shape},
    meter::Account,
    promises::Promise,
    reading::When,
    tables::{Lists, intersection, list_bytes, set_of},
    unfolding::{Choice, choices},
};
use crate::base::budget::Exhausted;
use rustc_hash::FxHashMap;

pub struct Tableau {
    states: Lists,
    /// For each state, the predicates that its edges depend on, and its guard.
    readings: Vec<(Vec<Formula>, u32)>,
    /// A case is a state followed by the truth of those predicates, as bits.
    cases: Lists,
    /// The edges in case `c` are `edges[offsets[c]..offsets[c + 1]]`.
    offsets: Vec<usize>,
    edges: Vec<Edge>,
    promises: FxHashMap<Formula, Promise>,
    case: Vec<u32>,
    reading_bytes: usize,
    account: Account,
}

impl Tableau {
    pub fn new(context: &mut Context, formula: Formula) -> Self {
        Self {
            states: Lists::starting_with(&[formula.0]),
            readings: Vec::new(),
            cases: Lists::default(),
            offsets: vec![0, 0],
            edges: Vec::new(),
            promises: FxHashMap::default(),
            case: Vec::new(),
            reading_bytes: 0,
            account: context.meter.open("translating the formula into an automaton"),
        }
    }

    fn obligations(&self, state: State) -> Vec<Formula> {
        self.states.get(state).iter().copied().map(Formula).collect()
    }

    fn read_up_to(&mut self, context: &mut Context, state: State) {
        while self.readings.len() <= state as usize {
            let obligations = self.obligations(self.readings.len() as State);
            let mut known = FxHashMap::default();
            let needed =
                obligations.iter().flat_map(|&each| needed(&context.formulas, each, &mut known));
            let guard = context.guards.number(&set_of(needed.map(|predicate| predicate.0)));
            let mut read = context.formulas.predicates(&obligations);
            read.retain(|&(_, when)| when != When::Later);
            let predicates = set_of(read.into_iter().map(|(each, _)| each.min(!each)));
            self.reading_bytes += list_bytes(&predicates);
            self.readings.push((predicates, guard));
        }
    }

    fn add_case(&mut self, context: &mut Context, state: State) -> Result<(), Exhausted> {
        for Choice { next, put_off } in choices(context, &self.obligations(state))? {
            let implied =
                set_of(next.iter().flat_map(|&each| match context.formulas[each].shape {
                    Shape::Release(_, kept) => context.formulas.conjuncts(kept),
                    _ => Vec::new(),
                }));
            let kept = next.iter().filter(|each| implied.binary_search(each).is_err());
            let target = self.states.number(&kept.map(|each| each.0).collect::<Vec<_>>());
            let promises: Vec<_> = (put_off.into_iter())
                .map(|until| {
                    *self.promises.entry(until).or_insert_with(|| context.promises.fresh())
                })
                .collect();
            self.edges.push(Edge { target, pending: context.promises.set(promises) });
        }
        self.offsets.push(self.edges.len());
        let lists =
            list_bytes(&self.edges) + list_bytes(&self.offsets) + list_bytes(&self.readings);
        let bytes = self.states.bytes() + self.cases.bytes() + lists + self.reading_bytes;
        context.meter.record(&self.account, self.states.count(), bytes);
        Ok(())
    }
}

impl Automaton for Tableau {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Exhausted> {
        self.read_up_to(context, state);
        self.case.clear();
        self.case.push(state);
        for predicates in self.readings[state as usize].0.chunks(32) {
            let push_bit = |bits, &predicate| bits << 1 | u32::from(context.holds(predicate));
            self.case.push(predicates.iter().fold(0, push_bit));
        }
        let case = self.cases.number(&self.case) as usize;
        if case + 1 == self.offsets.len() {
            self.add_case(context, state)?;
        }
        edges.extend_from_slice(&self.edges[self.offsets[case]..self.offsets[case + 1]]);
        Ok(())
    }

    fn guard(&mut self, context: &mut Context, state: State) -> u32 {
        self.read_up_to(context, state);
        self.readings[state as usize].1
    }
}

/// Predicates that hold now wherever `formula` does.
fn needed(
    formulas: &Formulas,
    formula: Formula,
    known: &mut FxHashMap<Formula, Vec<Formula>>,
) -> Vec<Formula> {
    if let Some(predicates) = known.get(&formula) {
        return predicates.clone();
    }
    let mut of = |part| needed(formulas, part, known);
    let predicates = match &formulas[formula].shape {
        _ if formulas[formula].is_predicate => formulas.conjuncts(formula),
        Shape::And(parts) => set_of(parts.iter().copied().flat_map(of)),
        Shape::Release(_, kept) => of(*kept),
        shape @ (Shape::Or(_) | Shape::Until(..)) => {
            let each = shape.parts().into_iter().map(of);
            each.reduce(|left, right| intersection(&left, &right)).unwrap_or_default()
        }
        _ => Vec::new(),
    };
    known.insert(formula, predicates.clone());
    predicates
}
