//! A claim as a parity game, on the models as given.
//!
//! The opponent moves in the product of the watched traces with the prophecies, and the prover replies
//! with the played traces. A deterministic automaton reads both, and accepts if the opponent wins. So
//! the prover has a strategy that sees only these prophecies just if it wins this game. The opponent's
//! fairness sets, and the promises of its prophecies, are awaited in turn, and the automaton is told
//! of each whole round.

use super::merging::merge_alike;
use crate::base::{
    Budget, Budgeted, Graph, Idx, IndexVec, Interner, Order, SliceInterner, indices,
};
use crate::engine::games::{Arena, Attractors, Demand, Position};
use crate::engine::safety::ProphecyProduct;
use crate::evidence::{Claim, Determinized, NodeId, Strategy, StrategyNode, TreeId, VertexId};
use crate::{logic::Trace, model::kripke::StateId};
use std::sync::Arc;

indices! {
    struct ReplyId;
}

/// At a position, the prover has replied to `vertex`. At a demand, it has yet to. What has been read
/// stands as the first of its twins: see [`Claim::forget_labels`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    vertex: VertexId,
    /// The opponent's fairness set that comes next. Past the last, a round is complete.
    awaited: u32,
    /// `None` before the first step.
    reply: Option<ReplyId>,
    tree: TreeId,
    /// Of the automaton's last step.
    priority: u32,
}

const UNRANKED: u32 = u32::MAX;

/// `automaton` is [`Determinized::of_opponent`], which games with other prophecies may share.
///
/// A prover who wins with only the likeliest reply to each move has a far smaller game to win, and a
/// plainer strategy, so that is tried first.
pub fn winning_strategy<'c>(
    claim: &'c Claim,
    opponent: &ProphecyProduct,
    automaton: &mut Determinized<'c>,
    budget: &Budget,
) -> Budgeted<Option<Strategy>> {
    for most_replies in [1, usize::MAX] {
        let mut game = StrategyGame::new(claim, opponent, automaton, most_replies);
        game.explore(budget)?;
        let priority = |position| game.positions[position].priority;
        if let Some(choices) =
            Attractors::new(&game.arena).defender_strategy(priority, |_| UNRANKED, budget)?
        {
            return merge_alike(game.strategy(&choices), budget).map(Some);
        }
        if !game.is_narrowed {
            break;
        }
    }
    Ok(None)
}

struct StrategyGame<'g, 'c> {
    claim: &'c Claim,
    opponent: &'g ProphecyProduct,
    automaton: &'g mut Determinized<'c>,
    most_replies: usize,
    /// A reply was left out.
    is_narrowed: bool,
    arena: Arena,
    positions: Interner<Position, Configuration>,
    demands: Interner<Demand, Configuration>,
    tuples: SliceInterner<ReplyId, StateId>,
    /// The states of each of the arena's replies.
    reply_tuples: Graph<Demand, ReplyId>,
}

impl<'g, 'c> StrategyGame<'g, 'c> {
    fn new(
        claim: &'c Claim,
        opponent: &'g ProphecyProduct,
        automaton: &'g mut Determinized<'c>,
        most_replies: usize,
    ) -> Self {
        let (vertex, tree) = (VertexId(0), automaton.start);
        let positions = Interner::starting_with([Configuration {
            vertex,
            awaited: 0,
            reply: None,
            tree,
            priority: UNRANKED,
        }]);
        let (is_narrowed, arena, demands, tuples, reply_tuples) = Default::default();
        Self {
            claim,
            opponent,
            automaton,
            most_replies,
            is_narrowed,
            arena,
            positions,
            demands,
            tuples,
            reply_tuples,
        }
    }

    fn explore(&mut self, budget: &Budget) -> Budgeted<()> {
        let ProphecyProduct { initial, moves, .. } = self.opponent;
        let (fairness, twins) = (self.opponent.fairness(&self.claim.question), moves.first_twins());
        let (account, mut made) = (budget.open("looking for a strategy"), Vec::new());
        let mut position = Arena::START;
        while let Some(&at) = self.positions.values().get(position.index()) {
            for &vertex in
                if position == Arena::START { initial } else { moves.successors(at.vertex) }
            {
                let missed = (at.awaited as usize..fairness.len())
                    .find(|&set| !fairness[set][vertex.index()]);
                let awaited = missed.unwrap_or(fairness.len()) as u32;
                let demand = self.demands.intern(Configuration {
                    vertex,
                    awaited,
                    priority: UNRANKED,
                    ..at
                });
                made.push(demand);
                if self.arena.is_new(demand) {
                    let after = Configuration {
                        vertex: twins[vertex.index()],
                        awaited: missed.unwrap_or(0) as u32,
                        ..at
                    };
                    self.add_demand(vertex, missed.is_none(), after, budget)?;
                }
                // The position is lost already, so its other demands do not matter.
                if self.arena.replies().successors(demand).is_empty() {
                    break;
                }
            }
            self.arena.demands.expand(position, &made);
            let tables = self.positions.bytes() + self.demands.bytes() + self.automaton.bytes();
            account.record(self.positions.count(), tables + 4 * self.arena.bytes());
            budget.spend(1 + 3 * made.drain(..).len())?;
            position.0 += 1;
        }
        Ok(())
    }

    /// `after` is the position that follows, but for the prover's part.
    fn add_demand(
        &mut self,
        vertex: VertexId,
        ends_round: bool,
        after: Configuration,
        budget: &Budget,
    ) -> Budgeted<()> {
        let (watched, last) =
            (self.opponent.tuple(vertex), after.reply.map(|it| self.tuples[it].to_vec()));
        let (mut states, mut replies) = (watched.to_vec(), Vec::new());
        let (played, traces) = (self.claim.played_traces(), &self.claim.question.traces);
        let is_copy = |own: &Trace, state| {
            traces
                .iter()
                .zip(watched)
                .any(|(it, &at)| at == state && Arc::ptr_eq(&it.model, &own.model))
        };
        played.for_each_move(last.as_deref(), |reply| {
            states.splice(watched.len().., reply.iter().copied());
            let (tree, priority) = self.automaton.step(after.tree, &states, ends_round, budget)?;
            if !self.automaton.is_sure(tree) {
                let copies = played
                    .0
                    .iter()
                    .zip(reply)
                    .filter(|&(trace, &state)| is_copy(trace, state))
                    .count();
                let unlikeliness = (self.automaton.run_count(tree), reply.len() - copies);
                replies.push((unlikeliness, self.tuples.intern(reply), tree, priority));
            }
            budget.spend(4)
        })?;
        replies.order_by_key(|it| it.0);
        // With no run left the opponent has lost, and any reply will do.
        let has_won = replies.first().is_some_and(|it| it.0.0 == 0);
        self.is_narrowed |= !has_won && replies.len() > self.most_replies;
        replies.truncate(if has_won { 1 } else { self.most_replies });
        self.reply_tuples.push_state(replies.iter().map(|it| it.1));
        self.arena.add_demand(replies.into_iter().map(|(_, reply, tree, priority)| {
            let mut twins = self.tuples[reply].to_vec();
            self.claim.forget_labels(watched.len(), &mut twins);
            self.positions.intern(Configuration {
                reply: Some(self.tuples.intern(&twins)),
                tree,
                priority,
                ..after
            })
        }));
        Ok(())
    }

    /// It has a node for each demand that play comes to.
    fn strategy(&self, choices: &IndexVec<Demand, Option<Position>>) -> Strategy {
        let mut reached = Interner::<NodeId, Demand>::default();
        let after = |position, reached: &mut Interner<_, _>| {
            Vec::from_iter(
                self.arena.demands.successors(position).iter().map(|&it| reached.intern(it)),
            )
        };
        let (initial, mut nodes) = (after(Arena::START, &mut reached), IndexVec::default());
        while let Some(&demand) = reached.values().get(nodes.len()) {
            let mut replies = self
                .arena
                .replies()
                .successors(demand)
                .iter()
                .zip(self.reply_tuples.successors(demand));
            let (&chosen, &reply) = replies
                .find(|it| Some(*it.0) == choices[demand])
                .expect("the prover wins each demand that it comes to");
            let Configuration { vertex, tree, .. } = self.demands[demand];
            nodes.push(StrategyNode {
                watched: self.opponent.tuple(vertex).to_vec(),
                foretold: self.opponent.truths_at(vertex),
                reply: self.tuples[reply].to_vec(),
                next: after(chosen, &mut reached),
                is_won: self.automaton.run_count(tree) == 0,
            });
        }
        Strategy { prophecies: self.opponent.formulas().to_vec(), initial, nodes }
    }
}
