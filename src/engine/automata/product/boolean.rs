//! The intersection and the union of two automata.

use crate::base::{Account, Budgeted, Interner, set_of};
use crate::engine::automata::automaton::{
    ANYTHING, Automaton, START, State, SubsumptionKey, Transition,
};
use crate::engine::automata::context::{Context, GuardId, NO_GUARD};
use rustc_hash::FxHashMap;

pub type Operands = [Box<dyn Automaton>; 2];

/// Runs both sides at once. They share no promise, so an edge simply carries those of both.
pub struct Intersection {
    sides: Operands,
    states: Interner<State, (State, State)>,
    side_edges: [Vec<Transition>; 2],
    guards: FxHashMap<[GuardId; 2], GuardId>,
    account: Account,
}

impl Intersection {
    pub fn new(context: &mut Context, sides: Operands) -> Self {
        Self {
            sides,
            states: Interner::starting_with([(ANYTHING, ANYTHING), (START, START)]),
            side_edges: Default::default(),
            guards: FxHashMap::default(),
            account: context.budget.open("intersecting two automata"),
        }
    }

    fn parts(&self, state: State) -> [State; 2] {
        self.states[state].into()
    }
}

impl Automaton for Intersection {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        for (side, part) in self.parts(state).into_iter().enumerate() {
            self.side_edges[side].clear();
            self.sides[side].step(context, part, &mut self.side_edges[side])?;
            if self.side_edges[side].is_empty() {
                return Ok(());
            }
        }
        for left in &self.side_edges[0] {
            for right in &self.side_edges[1] {
                let target = self.states.intern((left.target, right.target));
                let pending = context.promises.union(left.pending, right.pending);
                edges.push(Transition { target, pending });
            }
            self.account.record(self.states.count(), self.states.bytes());
            context.budget.spend(self.side_edges[1].len())?;
        }
        Ok(())
    }

    fn guard(&mut self, context: &mut Context, state: State) -> GuardId {
        let parts = self.parts(state);
        let guards = [0, 1].map(|side| self.sides[side].guard(context, parts[side]));
        *self.guards.entry(guards).or_insert_with(|| {
            let both = set_of(guards.iter().flat_map(|&guard| &context.guards[guard]).copied());
            context.guards.intern(&both)
        })
    }

    fn subsumption_key(&self, state: State, key: &mut SubsumptionKey) {
        for (side, part) in self.sides.iter().zip(self.parts(state)) {
            side.subsumption_key(part, key);
        }
    }

    fn subsumes(&self, state: State, other: State) -> bool {
        let (own, others) = (self.parts(state), self.parts(other));
        (0..2).all(|side| self.sides[side].subsumes(own[side], others[side]))
    }
}

/// Picks a side at the start, and stays there.
pub struct Union {
    sides: Operands,
    /// A side and its state.
    states: Interner<State, (u32, State)>,
    account: Account,
}

/// The side of the two states that belong to neither.
const NO_SIDE: u32 = 2;

impl Union {
    pub fn new(context: &mut Context, sides: Operands) -> Self {
        let states = Interner::starting_with([(NO_SIDE, ANYTHING), (NO_SIDE, START)]);
        Self { sides, states, account: context.budget.open("uniting two automata") }
    }
}

impl Automaton for Union {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Transition>,
    ) -> Budgeted<()> {
        let (own_side, part) = self.states[state];
        for side in (0..2).filter(|&side| own_side == side || own_side == NO_SIDE) {
            let first = edges.len();
            self.sides[side as usize].step(context, part, edges)?;
            for edge in edges[first..].iter_mut().filter(|edge| edge.target != ANYTHING) {
                edge.target = self.states.intern((side, edge.target));
            }
        }
        self.account.record(self.states.count(), self.states.bytes());
        Ok(())
    }

    fn guard(&mut self, context: &mut Context, state: State) -> GuardId {
        let (side, part) = self.states[state];
        self.sides.get_mut(side as usize).map_or(NO_GUARD, |side| side.guard(context, part))
    }

    fn subsumption_key(&self, state: State, key: &mut SubsumptionKey) {
        let (side, part) = self.states[state];
        key.rest.push(side);
        match self.sides.get(side as usize) {
            Some(side) => side.subsumption_key(part, key),
            None => key.rest.push(part.0),
        }
    }

    fn subsumes(&self, state: State, other: State) -> bool {
        let ((side, own), (_, other)) = (self.states[state], self.states[other]);
        self.sides.get(side as usize).is_none_or(|side| side.subsumes(own, other))
    }
}
