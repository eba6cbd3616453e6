//! The intersection and the union of two automata.

use super::{
    automaton::{ANYTHING, Automaton, Edge, Outline, START, State},
    context::Context,
    meter::Account,
    tables::{Pairs, set_of},
};
use crate::base::budget::Exhausted;
use rustc_hash::FxHashMap;

pub type Sides = [Box<dyn Automaton>; 2];

/// Runs both sides at once. They share no promise, so an edge simply carries those of both.
pub struct Intersection {
    sides: Sides,
    states: Pairs,
    side_edges: [Vec<Edge>; 2],
    guards: FxHashMap<[u32; 2], u32>,
    account: Account,
}

impl Intersection {
    pub fn new(context: &mut Context, sides: Sides) -> Self {
        Self {
            sides,
            states: Pairs::starting_with((ANYTHING, ANYTHING), (START, START)),
            side_edges: Default::default(),
            guards: FxHashMap::default(),
            account: context.meter.open("intersecting two automata"),
        }
    }

    fn parts(&self, state: State) -> [State; 2] {
        self.states.get(state).into()
    }
}

impl Automaton for Intersection {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Exhausted> {
        for (side, part) in self.parts(state).into_iter().enumerate() {
            self.side_edges[side].clear();
            self.sides[side].step(context, part, &mut self.side_edges[side])?;
            if self.side_edges[side].is_empty() {
                return Ok(());
            }
        }
        for left in &self.side_edges[0] {
            for right in &self.side_edges[1] {
                let target = self.states.number((left.target, right.target));
                let pending = context.promises.union(left.pending, right.pending);
                edges.push(Edge { target, pending });
            }
            context.meter.record(&self.account, self.states.count(), self.states.bytes());
            context.meter.spend(self.side_edges[1].len())?;
        }
        Ok(())
    }

    fn guard(&mut self, context: &mut Context, state: State) -> u32 {
        let parts = self.parts(state);
        let guards = [0, 1].map(|side| self.sides[side].guard(context, parts[side]));
        *self.guards.entry(guards).or_insert_with(|| {
            let both = set_of(guards.iter().flat_map(|&guard| context.guards.get(guard)).copied());
            context.guards.number(&both)
        })
    }

    fn outline(&self, state: State, outline: &mut Outline) {
        for (side, part) in self.sides.iter().zip(self.parts(state)) {
            side.outline(part, outline);
        }
    }

    fn owes_no_more(&self, state: State, other: State) -> bool {
        let (own, others) = (self.parts(state), self.parts(other));
        (0..2).all(|side| self.sides[side].owes_no_more(own[side], others[side]))
    }
}

/// Picks a side at the start, and stays there.
pub struct Union {
    sides: Sides,
    /// A side and its state.
    states: Pairs,
    account: Account,
}

/// The side of the two states that belong to neither.
const NO_SIDE: u32 = 2;

impl Union {
    pub fn new(context: &mut Context, sides: Sides) -> Self {
        let states = Pairs::starting_with((NO_SIDE, ANYTHING), (NO_SIDE, START));
        Self { sides, states, account: context.meter.open("uniting two automata") }
    }
}

impl Automaton for Union {
    fn expand(
        &mut self,
        context: &mut Context,
        state: State,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Exhausted> {
        let (own_side, part) = self.states.get(state);
        for side in (0..2).filter(|&side| own_side == side || own_side == NO_SIDE) {
            let first = edges.len();
            self.sides[side as usize].step(context, part, edges)?;
            for edge in edges[first..].iter_mut().filter(|edge| edge.target != ANYTHING) {
                edge.target = self.states.number((side, edge.target));
            }
        }
        context.meter.record(&self.account, self.states.count(), self.states.bytes());
        Ok(())
    }

    fn guard(&mut self, context: &mut Context, state: State) -> u32 {
        let (side, part) = self.states.get(state);
        self.sides.get_mut(side as usize).map_or(0, |side| side.guard(context, part))
    }

    fn outline(&self, state: State, outline: &mut Outline) {
        let (side, part) = self.states.get(state);
        outline.key.push(side);
        match self.sides.get(side as usize) {
            Some(side) => side.outline(part, outline),
            None => outline.key.push(part),
        }
    }

    fn owes_no_more(&self, state: State, other: State) -> bool {
        let ((side, own), (_, other)) = (self.states.get(state), self.states.get(other));
        self.sides.get(side as usize).is_none_or(|side| side.owes_no_more(own, other))
    }
}
