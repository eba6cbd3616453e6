//! Proves `∀A. assumption → ∃B. goal` with no complement, if `B` can answer each step as it comes.
//!
//! This is fair simulation (Henzinger, Kupferman and Rajamani 1997), the paper's idea carried from
//! safety over to liveness. In each round a challenger moves `A` and the assumption's automaton,
//! and a defender moves `B` and the goal's. The defender wins by keeping all promises, or if the
//! challenger does not. A win proves the formula; a loss proves nothing, as `B` may need to see
//! ahead. With a counter over each side's promises, it is a parity game with three priorities.
//!
//! A defender who beats a challenger with more moves beats this one too. So where a coarse model of
//! `A` is far smaller, the game is played on that first.

use crate::base::{Budgeted, Idx, Interner, SliceInterner, indices, make_set};
use crate::engine::automata::automaton::{ANYTHING, START, State, Transition};
use crate::engine::automata::product::{Quotient, assumption};
use crate::engine::automata::{
    build::AutomatonBuilder, context::Context, formula::FormulaId, promises::Promise,
};
use crate::engine::games::{Arena, Attractors, Demand, Position};
use std::ops::ControlFlow;

/// Where a defender with no move goes. Play goes on, as the challenger may yet break the assumption.
const FAILED: State = State(u32::MAX);

/// Coarse models are tried if one of them has this many times fewer moves.
const LEAST_SAVING: usize = if cfg!(test) { 1 } else { 16 };

indices! { struct EdgeListId; }

/// Where the two players stand. On the defender's turn, `D` is the edges that it may take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration<D> {
    /// The last move completed a round of its player's promises.
    has_scored: bool,
    challenger: State,
    defender: D,
    /// The promise that the challenger waits for, and that the defender does.
    awaited: [Promise; 2],
}

pub fn coarsening_pays(models: &[Quotient]) -> bool {
    models.iter().any(|model| model.coarsened().move_count() * LEAST_SAVING < model.move_count())
}

/// Whether the defender refutes `universal`, a consequence of `body`, and so `∃ traces. body`.
pub fn refutes(
    context: &mut Context,
    traces: &[usize],
    body: FormulaId,
    universal: FormulaId,
    is_coarse: bool,
) -> Budgeted<bool> {
    let assumption = assumption::of(context, body);
    let both = context.formulas.and([assumption, universal]);
    let mut challenger = assumption::product(context, traces, both)?;
    if is_coarse {
        challenger.models.iter_mut().for_each(|model| *model = model.coarsened());
    }
    let mut defender = AutomatonBuilder::default().automaton(context, !universal)?;
    let account = context.budget.open("looking for a strategy that answers step by step");
    let failure = Transition { target: FAILED, pending: context.promises.fresh_set() };
    let start = Configuration {
        has_scored: false,
        challenger: START,
        defender: START,
        awaited: Default::default(),
    };
    let mut positions = Interner::<Position, _>::starting_with([start]);
    let mut demands = Interner::<Demand, _>::default();
    let mut edge_lists = SliceInterner::<EdgeListId, _>::default();
    let (mut arena, mut made, mut edges) = (Arena::default(), Vec::new(), Vec::new());
    let mut position = Arena::START;
    while let Some(&at) = positions.values().get(position.index()) {
        if at.defender != ANYTHING {
            challenger.visit_edges(context, at.challenger, |context, edge| {
                edges.clear();
                if at.defender != FAILED {
                    defender.step(context, at.defender, &mut edges)?;
                }
                edges.extend(edges.is_empty().then_some(failure));
                make_set(&mut edges);
                let (awaited, has_scored) = context.promises.advance(at.awaited[0], edge.pending);
                let (challenger, defender) = (edge.target, edge_lists.intern(&edges));
                let demand = demands.intern(Configuration {
                    has_scored,
                    challenger,
                    defender,
                    awaited: [awaited, at.awaited[1]],
                });
                if arena.is_new(demand) {
                    context.budget.charge(1 + 2 * edges.len());
                    arena.add_demand(edges.iter().map(|reply| {
                        let (next, has_scored) =
                            context.promises.advance(at.awaited[1], reply.pending);
                        positions.intern(Configuration {
                            has_scored,
                            challenger,
                            defender: reply.target,
                            awaited: [awaited, next],
                        })
                    }));
                }
                made.push(demand);
                Ok(ControlFlow::Continue(()))
            })?;
        }
        make_set(&mut made);
        arena.demands.expand(position, &made);
        let tables = positions.bytes() + demands.bytes() + edge_lists.bytes();
        account.record(positions.count(), tables + 3 * arena.bytes());
        context.budget.spend(1 + 2 * made.drain(..).len())?;
        position.0 += 1;
    }
    let of_position = |it| if positions[it].has_scored { 1 } else { 3 };
    let of_demand = |it| if demands[it].has_scored { 2 } else { 3 };
    Ok(Attractors::new(&arena)
        .defender_strategy(of_position, of_demand, &context.budget)?
        .is_some())
}
