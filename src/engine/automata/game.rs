//! Proves `∀A. assumption → ∃B. goal` with no complement, if `B` can answer each step as it comes.
//!
//! This is fair simulation (Henzinger, Kupferman and Rajamani 1997), the paper's idea carried from
//! safety over to liveness. In each round a challenger moves `A` and the assumption's automaton,
//! and a defender moves `B` and the goal's. The defender wins by keeping all promises, or if the
//! challenger does not. A win proves the formula; a loss proves nothing, as `B` may need to see
//! ahead. With a counter over each side's promises, it is a parity game with three priorities.

use super::{
    arena::{Arena, Player},
    assumption,
    automaton::{ANYTHING, Automaton, Edge, START, State},
    build::Builder,
    context::Context,
    formula::Formula,
    projection::Projection,
    tables::make_set,
};
use crate::base::{budget::Exhausted, graph::Graph, old::Interner};
use std::ops::ControlFlow;

const FAILED: State = State::MAX;

pub struct Game {
    challenger: Projection,
    defender: Box<dyn Automaton>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    mover: Player,
    /// The other player's last move completed a round of promises.
    follows_score: bool,
    challenger: State,
    /// A state, or on the defender's turn the number of a list of edges to choose from.
    defender: u32,
    /// The promise that each player waits for.
    awaited: [u32; 2],
}

impl Game {
    /// The game that tries to refute `∃ traces. body` through `opponent`, which it implies.
    pub fn new(
        context: &mut Context,
        traces: &[usize],
        body: Formula,
        opponent: Formula,
    ) -> Result<Self, Exhausted> {
        let assumption = assumption::of(context, body);
        let both = context.formulas.and([assumption, opponent]);
        Ok(Self {
            challenger: assumption::product(context, traces, both)?,
            defender: Builder::default().automaton(context, !opponent)?,
        })
    }

    /// Whether the defender wins.
    pub fn play(self, context: &mut Context) -> Result<bool, Exhausted> {
        let Self { mut challenger, mut defender } = self;
        let account = context.meter.open("looking for a strategy that answers step by step");
        let (mut positions, mut choices) = (Interner::default(), Interner::<Edge>::default());
        // A defender with no move plays on, in case the challenger cannot keep to the assumption.
        let failure = Edge { target: FAILED, pending: context.promises.fresh_set() };
        let start = Position {
            mover: Player::Challenger,
            follows_score: false,
            challenger: START,
            defender: START,
            awaited: [0; 2],
        };
        positions.intern(&[start]);
        let (mut moves, mut targets, mut edges) = (Graph::default(), Vec::new(), Vec::new());
        while moves.state_count() < positions.count() {
            let at = positions.get(moves.state_count() as u32)[0];
            let mut play = |context: &Context, mut next: Position, edge: Edge| {
                let awaited = &mut next.awaited[at.mover as usize];
                (*awaited, next.follows_score) = context.promises.advance(*awaited, edge.pending);
                targets.push(positions.intern(&[next]));
            };
            if at.mover == Player::Defender {
                for &edge in choices.get(at.defender) {
                    play(
                        context,
                        Position { mover: Player::Challenger, defender: edge.target, ..at },
                        edge,
                    );
                }
            } else if at.defender != ANYTHING {
                challenger.visit_edges(context, at.challenger, |context, edge| {
                    edges.clear();
                    if at.defender != FAILED {
                        defender.step(context, at.defender, &mut edges)?;
                    }
                    edges.extend(edges.is_empty().then_some(failure));
                    make_set(&mut edges);
                    let (challenger, defender) = (edge.target, choices.intern(&edges));
                    play(
                        context,
                        Position { mover: Player::Defender, challenger, defender, ..at },
                        edge,
                    );
                    Ok(ControlFlow::Continue(()))
                })?;
            }
            make_set(&mut targets);
            context.meter.spend(1 + 2 * targets.len())?;
            moves.push_state(targets.drain(..));
            context.meter.record(
                &account,
                positions.count(),
                positions.bytes() + choices.bytes() + 2 * moves.bytes(),
            );
        }
        let positions = moves.states().map(|number| positions.get(number)[0]);
        let roles = positions.map(|at| (at.mover, at.follows_score)).collect();
        Arena::new(moves, roles).is_won(&mut context.meter)
    }
}
